package main

import (
	"fmt"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
)

// openModel opens a study's model, and logs what a built-in problem found amiss in its data.
func openModel(parsed *study.Study, logger *zap.Logger) (work.Model, error) {
	parsed.Evaluator.Host.Logger = logger
	model, err := parsed.Open()
	if err != nil {
		return nil, openError(err)
	}
	if warner, ok := study.ProblemOf(model).(appendix.Warner); ok {
		for _, warning := range warner.Warnings() {
			logger.Warn(warning)
		}
	}
	return model, nil
}

// writeAppendix saves and prints the problem's comments on the fronts, if it makes any.
func (c *coordinator) writeAppendix(answer *result.Answer) error {
	if c.author == nil || len(answer.Fronts) == 0 {
		return nil
	}
	var designs []appendix.Design
	for _, front := range answer.Fronts {
		for _, design := range front.Designs {
			designs = append(designs, appendix.Design{ID: design.ID, Point: design.Point, Objectives: design.Outcome.Objectives})
		}
	}
	written, err := c.author.Appendix(c.cmd.Context(), designs)
	if err == nil {
		err = written.Save(c.dir)
	}
	if err != nil {
		return fmt.Errorf("the evaluations are stored, but the appendix could not be made: %w", err)
	}
	return written.WriteText(c.cmd.OutOrStdout(), c.dir)
}
