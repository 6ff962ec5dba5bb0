package drive

import (
	"context"
	"fmt"
	"math"

	"github.com/manyfront/manyfront/problems"
)

// Box makes a problem of real variables x1… with the same bounds, and objectives f1….
func Box(variables int, lower, upper float64, objectives int, f func(x problems.Point) []float64) problems.Problem {
	var spec problems.Spec
	for i := range variables {
		spec.Variables = append(spec.Variables,
			problems.Variable{Name: fmt.Sprintf("x%d", i+1), Kind: problems.Real, Min: lower, Max: upper})
	}
	for i := range objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: fmt.Sprintf("f%d", i+1)})
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{Objectives: f(x)}, nil
	})
}

// Excess returns g-1 of ZDT1 to ZDT3, which is 0 on their fronts.
func Excess(x problems.Point) float64 {
	sum := 0.0
	for _, value := range x[1:] {
		sum += value
	}
	return 9 * sum / float64(len(x)-1)
}

// ZDT1 has 30 variables and one convex front (Zitzler, Deb and Thiele 2000).
func ZDT1() problems.Problem {
	return Box(30, 0, 1, 2, func(x problems.Point) []float64 {
		g := 1 + Excess(x)
		return []float64{x[0], g - math.Sqrt(x[0]*g)}
	})
}

// ZDT3 has 30 variables and a front in five pieces.
func ZDT3() problems.Problem {
	return Box(30, 0, 1, 2, func(x problems.Point) []float64 {
		g := 1 + Excess(x)
		return []float64{x[0], g - math.Sqrt(x[0]*g) - x[0]*math.Sin(10*math.Pi*x[0])}
	})
}
