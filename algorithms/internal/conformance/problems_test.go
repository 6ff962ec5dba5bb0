package conformance

import (
	"context"
	"errors"
	"math"

	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/problems"
)

type namedProblem struct {
	name string
	problems.Problem
}

var errModel = errors.New("the model failed")

func testProblems() []namedProblem {
	return []namedProblem{
		{"line", line()},
		{"one objective", spheres(2, 1)},
		{"three objectives", spheres(3, 3)},
		{"ten objectives", spheres(4, 10)},
		{"flat", drive.Box(1, 0, 1, 2, func(problems.Point) []float64 { return []float64{1, 1} })},
		{"huge values", drive.Box(1, -1, 1, 2, func(x problems.Point) []float64 { return []float64{1.7e308 * x[0], -1.7e308 * x[0]} })},
		{"one point", drive.Box(1, 3, 3, 2, func(x problems.Point) []float64 { return []float64{x[0], 0} })},
		{"mixed", mixed(5)},
		{"never feasible", mixed(-1)},
		{"finite", finite()},
		{"partly failing", failing(line(), func(x problems.Point) bool { return math.Sin(40*x[0]) > 0 })},
		{"always failing", failing(line(), func(problems.Point) bool { return true })},
	}
}

func line() problems.Problem {
	return drive.Box(1, -10, 13, 2, func(x problems.Point) []float64 { return []float64{math.Sin(x[0]), math.Sin(x[0] + 0.7)} })
}

func spheres(variables, objectives int) problems.Problem {
	return drive.Box(variables, -2, 2, objectives, func(x problems.Point) []float64 {
		f := make([]float64, objectives)
		for j := range f {
			for i, value := range x {
				gap := value - math.Sin(float64(i+3*j))
				f[j] += gap * gap
			}
		}
		return f
	})
}

// mixed has every kind of variable. Its stress is never negative.
func mixed(maxStress float64) problems.Problem {
	spec := problems.Spec{
		Variables: []problems.Variable{
			{Name: "width", Kind: problems.Real, Min: 0.01, Max: 10, Log: true},
			{Name: "ribs", Kind: problems.Integer, Min: -3, Max: 8},
			{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", "brass", "titanium"}},
			{Name: "coated", Kind: problems.Boolean},
			{Name: "coat", Kind: problems.Real, Min: 1, Max: 2, When: []problems.Condition{{Variable: 3, Values: []float64{1}}}},
			{Name: "layers", Kind: problems.Integer, Min: 1, Max: 1000, Log: true, When: []problems.Condition{{Variable: 4, Min: new(1.5)}}},
			{Name: "gravity", Kind: problems.Real, Min: 9.81, Max: 9.81},
			{Name: "maker", Kind: problems.Choice, Values: []string{"only"}},
		},
		Objectives:    []problems.Objective{{Name: "cost"}, {Name: "life", Maximize: true}},
		Constraints:   []problems.Constraint{{Name: "stress", Max: &maxStress}},
		Configuration: []string{"alloy", "coated"},
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{
			Objectives:  []float64{x[0]*(1+x[2]) + x[1]*x[1]/10 + x[3]*x[4], math.Sqrt(x[0]) + x[2] + x[3]*math.Log(x[5])},
			Constraints: []float64{x[6] / x[0] / (4 + x[1])},
		}, nil
	})
}

// finite has 24 points, so most proposals are repeats.
func finite() problems.Problem {
	spec := problems.Spec{
		Variables: []problems.Variable{
			{Name: "count", Kind: problems.Integer, Min: 0, Max: 11},
			{Name: "spare", Kind: problems.Boolean},
		},
		Objectives: []problems.Objective{{Name: "cost"}, {Name: "risk"}},
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{Objectives: []float64{x[0] + 3*x[1], 1 / (1 + x[0] + x[1])}}, nil
	})
}

func failing(problem problems.Problem, fails func(problems.Point) bool) problems.Problem {
	return problems.New(problem.Spec(), func(ctx context.Context, x problems.Point) (problems.Outcome, error) {
		if fails(x) {
			return problems.Outcome{}, errModel
		}
		return problem.Evaluate(ctx, x)
	})
}
