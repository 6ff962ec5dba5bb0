package work

import (
	"context"

	"github.com/manyfront/manyfront/problems"
)

// FromProblem makes a Model of a problem that is evaluated in this process.
func FromProblem(problem problems.Problem) Model { return problemModel{problem} }

type problemModel struct{ problem problems.Problem }

func (m problemModel) Spec() problems.Spec { return m.problem.Spec() }

func (m problemModel) Evaluate(ctx context.Context, _ int, task Task) (problems.Outcome, error) {
	return m.problem.Evaluate(ctx, task.Point)
}

func (problemModel) Close() error { return nil }
