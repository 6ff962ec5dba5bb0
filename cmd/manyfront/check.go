package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/coordinator"
	"github.com/manyfront/manyfront/internal/evaluator/check"
	"github.com/manyfront/manyfront/internal/study"
)

const maxCheckPoints = 1000

type checkFlags struct {
	points int
	full   bool
	study  studyFlags
	log    logFlags
}

func checkCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check [STUDY]",
		Short: "Validate a study, and try its model on a few points",
		Long: "Validate a study, evaluate a few points without retries, and show what went in and came out.\n" +
			"A gRPC plug-in is also tried on each rule of its protocol, which takes six more evaluations.\n\n" +
			"The exit status is 0 if all is well, 1 if a point or a rule failed, and 2 for a bad study.",
		Example: "  manyfront check study.yaml\n" +
			"  manyfront check study.yaml --points 1 --full --set evaluator.keep=all",
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	cmd.Flags().IntVar(&f.points, "points", 3, "evaluate `N` points; 0 only validates")
	cmd.Flags().BoolVar(&f.full, "full", false, "do not abridge the model's input and output")
	f.study.register(cmd)
	f.log.register(cmd)
	return cmd
}

// checkWithoutModel validates a study whose model is with its nodes or its user.
func checkWithoutModel(cmd *cobra.Command, parsed *study.Study) error {
	if err := coordinator.CheckStudy(parsed, parsed.Spec); err != nil {
		return err
	}
	check.New(parsed, cmd.OutOrStdout()).Warn(&parsed.Spec)
	how := "It has no evaluator, so it runs on nodes that bring the model."
	if parsed.Manual() {
		how = "It is manual, so 'manyfront ask' hands out its designs."
	}
	_, err := fmt.Fprintln(cmd.OutOrStdout(), "The study is valid.", how)
	return err
}

func (f *checkFlags) run(cmd *cobra.Command, args []string) error {
	if f.points < 0 || f.points > maxCheckPoints {
		return usageError(fmt.Errorf("--points is %d; give from 0 to %d", f.points, maxCheckPoints))
	}
	logger, err := f.log.logger(cmd.ErrOrStderr())
	if err != nil {
		return usageError(err)
	}
	parsed, err := f.study.load(args)
	if err != nil {
		return err
	}
	warnOfUnusedKeys(parsed, study.InCheck, logger)
	if (parsed.OnNodesAlone || parsed.Manual()) && f.points == 0 {
		return checkWithoutModel(cmd, parsed)
	}
	checker := check.New(parsed, cmd.OutOrStdout())
	checker.Full = f.full
	model, err := openModel(parsed, logger)
	if err != nil {
		return err
	}
	defer model.Close()
	if err := coordinator.CheckStudy(parsed, model.Spec()); err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	err = checker.Run(ctx, model, f.points)
	if ctx.Err() != nil {
		return exitError{errors.New("interrupted"), exitInterrupted}
	}
	return cmp.Or(err, describeData(cmd, model))
}
