// Package madeup holds the synthetic problems on which auto is developed and tested.
package madeup

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// A function returns the objectives, then the constraints, which hold at or below zero.
type function func(x []float64) []float64

// define makes a problem of reals from 0 to 1, followed by the extra variables.
func define(name string, reals, objectives, constraints int, f function, extra ...problems.Variable) problems.Problem {
	spec := problems.Spec{Name: name}
	for i := range reals {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Real, Max: 1})
	}
	spec.Variables = append(spec.Variables, extra...)
	for i := range objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: fmt.Sprint("f", i+1)})
	}
	for i := range constraints {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: fmt.Sprint("g", i+1), Max: new(0.0)})
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		values := f(x)
		return problems.Outcome{Objectives: values[:objectives], Constraints: values[objectives:]}, nil
	})
}

// inner returns a point that is at least 0.2 from the bounds.
func inner(rng *random.Generator, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 0.2 + 0.6*rng.Float64()
	}
	return x
}

// rotatedAxes returns random axes at right angles, whose squared lengths run from 1 to condition.
func rotatedAxes(rng *random.Generator, n int, condition float64) [][]float64 {
	axes := make([][]float64, n)
	for i := range axes {
		axis := make([]float64, n)
		for k := range axis {
			axis[k] = rng.NormFloat64()
		}
		for _, earlier := range axes[:i] {
			floats.AddScaled(axis, -floats.Dot(axis, earlier), earlier)
		}
		floats.Scale(1/floats.Norm(axis, 2), axis)
		axes[i] = axis
	}
	for i, axis := range axes {
		floats.Scale(math.Pow(condition, float64(i)/float64(2*n-2)), axis)
	}
	return axes
}

// bowl returns a rotated quadratic around an inner point, whose curvatures run from 1 to condition.
func bowl(rng *random.Generator, n int, condition float64) func(x []float64) float64 {
	centre := inner(rng, n)
	axes := rotatedAxes(rng, n, condition)
	return func(x []float64) (sum float64) {
		for _, axis := range axes {
			along := floats.Dot(axis, x[:n]) - floats.Dot(axis, centre)
			sum += along * along
		}
		return sum
	}
}

// Bowls has a rotated quadratic for each objective, and one front.
func Bowls(variables, objectives int, condition float64) problems.Problem {
	rng := random.New(uint64(variables))
	var bowls []func([]float64) float64
	for range objectives {
		bowls = append(bowls, bowl(rng, variables, condition))
	}
	return define(fmt.Sprintf("bowls-%dx%d", variables, objectives), variables, objectives, 0, func(x []float64) (f []float64) {
		for _, b := range bowls {
			f = append(f, b(x))
		}
		return f
	})
}

// Smooth returns problems with one front whose optima lie off the bounds and axes.
func Smooth() []problems.Problem {
	rng := random.New(1)
	g7, g5, a6, b6, a5, b5 := bowl(rng, 7, 5), bowl(rng, 5, 3), bowl(rng, 6, 8), bowl(rng, 6, 8), bowl(rng, 5, 4), bowl(rng, 5, 4)
	centre := inner(rng, 9)
	return []problems.Problem{
		Bowls(4, 2, 4), Bowls(11, 2, 50), Bowls(8, 3, 5),
		define("shifted-zdt1", 8, 2, 0, func(x []float64) []float64 {
			g := 1 + 2*g7(x[1:])
			return []float64{x[0], g - math.Sqrt(x[0]*g)}
		}),
		define("shifted-zdt2", 10, 2, 0, func(x []float64) []float64 {
			g := 1 + 4*math.Pow(floats.Distance(x[1:], centre, 2), 2)
			return []float64{x[0], g - x[0]*x[0]/g}
		}),
		define("shifted-zdt3", 6, 2, 0, func(x []float64) []float64 {
			g := 1 + 3*g5(x[1:])
			return []float64{x[0], g - math.Sqrt(x[0]*g) - x[0]*math.Sin(10*math.Pi*x[0])}
		}),
		define("shifted-dtlz2", 7, 3, 0, func(x []float64) []float64 {
			g, u, v := 1+g5(x[2:]), x[0]*math.Pi/2, x[1]*math.Pi/2
			return []float64{g * math.Cos(u) * math.Cos(v), g * math.Cos(u) * math.Sin(v), g * math.Sin(u)}
		}),
		define("bent", 6, 2, 0, func(x []float64) []float64 {
			g := 0.0
			for i, value := range x[1:] {
				gap := value - 0.5 - 0.3*math.Sin(3*x[0]+float64(i))
				g += gap * gap
			}
			return []float64{x[0] + g, 1 - math.Sqrt(x[0]) + 2*g}
		}),
		define("plateau", 5, 2, 0, func(x []float64) []float64 {
			return []float64{1 - math.Exp(-2*a5(x)), 1 - math.Exp(-2*b5(x))}
		}),
		define("fenced", 6, 2, 2, func(x []float64) []float64 {
			return []float64{a6(x), b6(x), 3.4 - floats.Sum(x), x[0]*x[1] + math.Sin(2*x[2]) - 0.9}
		}),
		define("mixed", 5, 2, 1, func(x []float64) []float64 {
			count, alloy := x[5]/9, x[6]
			return []float64{
				a5(x) + (count-0.2)*(count-0.2) + 0.15*alloy, b5(x) + (count-0.8)*(count-0.8) + 0.1*(2-alloy)*(1+x[0]),
				x[1] + count - 1.2,
			}
		}, problems.Variable{Name: "count", Kind: problems.Integer, Max: 9},
			problems.Variable{Name: "alloy", Kind: problems.Choice, Values: []string{"a", "b", "c"}}),
	}
}
