package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/evaluator/check"
	"github.com/manyfront/manyfront/internal/logging"
	"github.com/manyfront/manyfront/internal/study"
)

func evalCommand() *cobra.Command {
	var studyFlags studyFlags
	cmd := &cobra.Command{
		Use:   "eval [STUDY]",
		Short: "Evaluate points from standard input",
		Long: "Evaluate points from standard input, one a line: the variables in their order, separated\n" +
			"by spaces or commas. Put a choice that holds either in double quotes.\n\n" +
			"Each point is answered at once with one line: its objectives, then its constraints.",
		Example: "  echo 0.5 0 | manyfront eval --problem zdt1 --set problem.options.variables=2\n" +
			"  manyfront eval study.yaml < points.txt",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			parsed, err := studyFlags.load(args)
			if err != nil {
				return err
			}
			logger, err := logging.New(cmd.ErrOrStderr(), "text", "info")
			if err != nil {
				return err
			}
			warnOfUnusedKeys(parsed, study.InEval, logger)
			model, err := openModel(parsed, logger)
			if err != nil {
				return err
			}
			err = check.Eval(model, parsed.Evaluator.Timeout, cmd.InOrStdin(), cmd.OutOrStdout())
			if errors.Is(err, check.ErrInput) {
				err = usageError(err)
			}
			return errors.Join(err, model.Close())
		},
	}
	studyFlags.register(cmd)
	return cmd
}
