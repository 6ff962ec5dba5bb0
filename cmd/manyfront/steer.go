package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator"
	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/text/human"
)

func retryCommand() *cobra.Command {
	var model string
	cmd := steerCommand(&cobra.Command{
		Use:   "retry DIR [ID...]",
		Short: "Evaluate failed or bad points again, at no cost to the budget",
		Long: "Reopen the evaluations with those ids, or all that failed. Each keeps its id and costs no budget.\n" +
			"A live run evaluates them next, and a stopped or finished one when it is resumed.",
		Example: "  manyfront retry runs/first\n" +
			"  manyfront retry runs/first 7 12\n" +
			"  manyfront retry runs/first --model m3fa1",
		Args: cobra.MinimumNArgs(1),
	}, func(request *steering.Request, args []string, _ *zap.Logger) (err error) {
		request.Model = model
		request.IDs, err = parseIDs(args[1:])
		return err
	})
	cmd.Flags().StringVar(&model, "model", "", "reopen every result of the model's `VERSION`, as 'manyfront status' names it")
	return cmd
}

func discardCommand() *cobra.Command {
	return steerCommand(&cobra.Command{
		Use:   "discard DIR ID...",
		Short: "Take bad results out of the fronts and the search",
		Long: "Take the results with those ids out of the fronts, the algorithm's models and later warm starts.\n" +
			"They stay in 'export --what evaluations' with the status discarded, and 'retry' evaluates them again.",
		Example: "  manyfront discard runs/first 7",
		Args:    cobra.MinimumNArgs(2),
	}, func(request *steering.Request, args []string, _ *zap.Logger) (err error) {
		request.IDs, err = parseIDs(args[1:])
		return err
	})
}

func addCommand() *cobra.Command {
	return steerCommand(&cobra.Command{
		Use:   "add DIR FILE",
		Short: "Put your own designs next in line, or give a run outcomes that you have",
		Long: "Add the designs in FILE, which is CSV, .xlsx or JSON, or - for standard input. It has a column for each variable.\n" +
			"A design without an outcome is evaluated next, from the budget; one with its outcome is free.\n" +
			"If any row is refused, none is added.",
		Example:           "  manyfront add runs/first ideas.csv",
		Args:              cobra.ExactArgs(2),
		ValidArgsFunction: completeRunAndFile,
	}, func(request *steering.Request, args []string, logger *zap.Logger) error {
		file, err := coordinator.OpenDesignFile(args[1], os.Stdin)
		if err != nil {
			return err
		}
		return file.Fill(request, args[0], logger)
	})
}

func setCommand() *cobra.Command {
	return steerCommand(&cobra.Command{
		Use:   "set DIR KEY=VALUE...",
		Short: "Change the limits at which a run stops",
		Long:  "Change keys below stop, in a live or a stopped run. They last across resumes. The value null removes a limit.",
		Example: "  manyfront set runs/first stop.evaluations=500\n" +
			"  manyfront set runs/first stop.time=48h stop.stalled=null",
		Args: cobra.MinimumNArgs(2),
	}, func(request *steering.Request, args []string, _ *zap.Logger) error {
		request.Limits = args[1:]
		return nil
	})
}

func stopCommand() *cobra.Command {
	return steerCommand(&cobra.Command{
		Use:     "stop DIR",
		Short:   "Stop a run once its running evaluations have ended",
		Long:    "Stop a run as a first Ctrl-C does, from any host that sees its folder. 'manyfront resume DIR' carries on.",
		Example: "  manyfront stop runs/first",
		Args:    cobra.ExactArgs(1),
	}, func(*steering.Request, []string, *zap.Logger) error { return nil })
}

// steerCommand makes cmd send the request that fill makes of the arguments, the first of which is the folder.
func steerCommand(cmd *cobra.Command, fill func(request *steering.Request, args []string, logger *zap.Logger) error) *cobra.Command {
	var asJSON bool
	var log logFlags
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the result as one JSON object")
	log.register(cmd)
	if cmd.ValidArgsFunction == nil {
		cmd.ValidArgsFunction = completeRunFolder
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		logger, err := log.logger(cmd.ErrOrStderr())
		if err != nil {
			return usageError(err)
		}
		request := steering.NewRequest(cmd.Name())
		if err := fill(request, args, logger); err != nil {
			return err
		}
		answer, err := coordinator.Steer(cmd.Context(), args[0], request, logger)
		if err != nil {
			return err
		}
		if asJSON {
			return printJSON(cmd.OutOrStdout(), answer)
		}
		_, err = io.WriteString(cmd.OutOrStdout(), answer.Text())
		return err
	}
	return cmd
}

func printJSON(w io.Writer, value any) error {
	text, err := json.Marshal(value)
	if err == nil {
		_, err = io.WriteString(w, human.Text(string(text))+"\n")
	}
	return err
}

func parseIDs(args []string) ([]uint64, error) {
	ids := make([]uint64, len(args))
	for i, arg := range args {
		var err error
		if ids[i], err = strconv.ParseUint(arg, 10, 64); err != nil {
			return nil, usageError(fmt.Errorf("%q is not an id; give whole numbers from the column id of an export, with spaces between them", arg))
		}
	}
	return ids, nil
}
