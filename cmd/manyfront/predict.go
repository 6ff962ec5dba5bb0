package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/evaluator/check"
	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/internal/text/human"
)

func predictCommand() *cobra.Command {
	options := export.Options{Format: export.CSV}
	cmd := &cobra.Command{
		Use:   "predict DIR",
		Short: "Predict the outputs of designs from a run's evaluations",
		Long: "Predict every output of the designs on standard input, without running the model. Give them\n" +
			"as 'eval' takes them, or as CSV with a header.\n\n" +
			"Each prediction has a 90% interval, and the cross-validated fit r2 of its model. Where that is\n" +
			"too poor to trust, standard error says so.",
		Example: "  echo 0.5 0.1 | manyfront predict runs/first\n" +
			"  manyfront predict runs/first --format json < ideas.csv",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			return withRun(args[0], func(reader *store.Reader) error { return predict(cmd, reader, options) })
		},
	}
	addWordFlag(cmd, "format", "file format", &options.Format, export.CSV, export.JSON)
	return cmd
}

func predict(cmd *cobra.Command, reader *store.Reader, options export.Options) error {
	answer, err := result.Read(reader)
	if err != nil {
		return err
	}
	points, err := check.ReadPoints(&answer.Spec, cmd.InOrStdin())
	if err != nil {
		return usageError(err)
	}
	if len(answer.Fronts) == 0 {
		return errors.New("no evaluation has succeeded, so there is nothing to predict from")
	}
	models := cautiousModels(cmd, answer)
	for _, notice := range insight.Misgivings(answer, points) {
		fmt.Fprintln(cmd.ErrOrStderr(), "manyfront:", human.Line(notice))
	}
	options.Terminal = writesToTerminal(cmd)
	return export.WritePredictions(cmd.OutOrStdout(), &answer.Spec, models, points, options)
}

// cautiousModels fits every output, and says which fits are not to be trusted.
func cautiousModels(cmd *cobra.Command, answer *result.Answer) []*surrogate.Model {
	models := insight.Models(answer, nil)
	if caution := insight.Caution(models); caution != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "manyfront:", human.Line(caution))
	}
	return models
}
