package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
)

func exportCommand() *cobra.Command {
	options := export.Options{What: export.Front, Format: export.CSV}
	var pick string
	cmd := &cobra.Command{
		Use:   "export DIR",
		Short: "Write a run's fronts or evaluations as CSV or JSON",
		Long: "Write a run's results to standard output. It works during a run.\n\n" +
			"  front        the feasible non-dominated evaluations, and the local fronts kept\n" +
			"  archive      the algorithm's own result\n" +
			"  evaluations  every evaluation that has ended\n" +
			"  regions      the ranges of variables that the fronts span\n" +
			"  importance   each variable's share in the variance of each output, by a fitted model\n" +
			"  options      each number's range over the near-optimal designs, and the price of each choice",
		Example: "  manyfront export runs/first > front.csv\n" +
			"  manyfront export runs/first --what evaluations --format json\n" +
			"  manyfront export runs/first --pick knee\n" +
			"  manyfront export runs/heat --pick cost=0.7,co2=0.3",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Pick = cmd.Flags().Changed("pick"); options.Pick && options.What != export.Front {
				return usageError(errors.New("--pick chooses from the front; leave out --what"))
			}
			return withRun(args[0], func(reader *store.Reader) error { return exportRun(cmd, reader, options, pick) })
		},
	}
	addWordFlag(cmd, "what", "what to write", &options.What, export.Front, export.Archive, export.Evaluations, export.Regions,
		export.Importance, export.NearOptimal)
	addWordFlag(cmd, "format", "file format", &options.Format, export.CSV, export.JSON)
	cmd.Flags().StringVar(&pick, "pick", "", "one design per alternative: knee, or weights such as cost=0.7,co2=0.3")
	return cmd
}

func exportRun(cmd *cobra.Command, reader *store.Reader, options export.Options, pick string) error {
	run, err := reader.Run()
	if err != nil {
		return err
	}
	if options.Pick {
		if options.Preference, err = result.ParsePreference(&run.Spec, pick); err != nil {
			return usageError(fmt.Errorf("--pick: %w", err))
		}
	}
	answer, err := result.Read(reader)
	if err != nil {
		return err
	}
	if notice := exportNotice(answer, options.What); notice != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "manyfront:", notice)
	}
	options.Terminal = writesToTerminal(cmd)
	if options.What == export.Importance {
		return export.WriteImportance(cmd.OutOrStdout(), answer, cautiousModels(cmd, answer), options)
	}
	if options.What == export.NearOptimal {
		found, err := answer.Options(reader)
		if err != nil {
			return err
		}
		return export.WriteOptions(cmd.OutOrStdout(), &answer.Spec, found, options)
	}
	return export.Write(cmd.OutOrStdout(), reader, answer, options)
}

func writesToTerminal(cmd *cobra.Command) bool {
	file, isFile := cmd.OutOrStdout().(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

// exportNotice explains an export that is empty, or not what its name suggests.
func exportNotice(answer *result.Answer, what export.What) string {
	switch {
	case what == export.Evaluations, what == export.Importance:
		return ""
	case len(answer.Fronts) == 0:
		return "no evaluation has succeeded, so there is no front"
	case !answer.Feasible && what == export.Front:
		return "no feasible design was found; these violate the constraints least, and have feasible=false"
	case !answer.Feasible:
		return "no feasible design was found"
	case what == export.NearOptimal && !answer.Goal.HasSlack():
		return "the study has no alternatives.slack, so these are the options on the fronts that were kept"
	case what == export.Archive && len(answer.Archive()) == 0:
		return "the algorithm has not stored an archive yet; --what front needs none"
	}
	return ""
}
