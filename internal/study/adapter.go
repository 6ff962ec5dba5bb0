package study

import (
	"context"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

type inProcess struct{ problems.Problem }

func (m inProcess) Evaluate(ctx context.Context, _ int, task work.Task) (problems.Outcome, error) {
	return m.Problem.Evaluate(ctx, task.Point)
}

func (inProcess) Close() error { return nil }
