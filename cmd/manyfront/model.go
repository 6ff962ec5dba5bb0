package main

import (
	"errors"

	"go.uber.org/zap"

	"github.com/spf13/cobra"

	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
)

// openModel tells a model that cannot start, which is a failure, from a bad study.
func openModel(parsed *study.Study, logger *zap.Logger) (work.Model, error) {
	parsed.Evaluator.Host.Logger = logger
	opened, err := model.Open(parsed)
	if errors.Is(err, work.ErrCannotStart) {
		return nil, err
	}
	return opened, usageError(err)
}

// describeData prints what a built-in problem has read, if it reads anything.
func describeData(cmd *cobra.Command, opened work.Model) error {
	describer, ok := model.ProblemOf(opened).(appendix.Describer)
	if !ok {
		return nil
	}
	read := appendix.Appendix{Sections: []appendix.Section{describer.DescribeData()}}
	return read.WriteText(cmd.OutOrStdout(), "")
}
