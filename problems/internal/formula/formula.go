// Package formula turns closed-form test functions into problems, with the
// variables x1…, the minimised objectives f1… and the constraints g1… ≤ 0.
package formula

import (
	"context"
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// The limits on the size of a problem that scales.
const (
	MaxVariables  = 10_000
	MaxObjectives = 100
)

// A Range bounds one variable.
type Range = [2]float64

// A Definition is a test function with its shape.
type Definition struct {
	Box []Range
	// Bits makes every variable a boolean.
	Bits                    bool
	Objectives, Constraints int
	// Identity holds the options that the shape does not reveal.
	Identity map[string]string
	// Evaluate fills y with the objectives and then the constraints of x.
	Evaluate func(x, y []float64)
}

// Cube gives n variables the same range.
func Cube(n int, lower, upper float64) []Range { return slices.Repeat([]Range{{lower, upper}}, n) }

// Pair defines a problem with two objectives and no constraints.
func Pair(box []Range, objectives func(x []float64) (f1, f2 float64)) Definition {
	return Definition{Box: box, Objectives: 2, Evaluate: func(x, y []float64) { y[0], y[1] = objectives(x) }}
}

// Problem makes the problem.
func (d Definition) Problem(name string) problems.Problem {
	spec := problems.Spec{Name: name, Identity: d.Identity}
	for i, bounds := range d.Box {
		variable := problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Boolean}
		if !d.Bits {
			variable.Kind, variable.Min, variable.Max = problems.Real, bounds[0], bounds[1]
		}
		spec.Variables = append(spec.Variables, variable)
	}
	for i := range d.Objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: fmt.Sprint("f", i+1)})
	}
	for i := range d.Constraints {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: fmt.Sprint("g", i+1), Max: new(0.0)})
	}
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		if len(x) != len(d.Box) {
			return problems.Outcome{}, fmt.Errorf("%s takes %d variables, not %d", name, len(d.Box), len(x))
		}
		y := make([]float64, d.Objectives+d.Constraints)
		d.Evaluate(x, y)
		outcome := problems.Outcome{Objectives: y[:d.Objectives:d.Objectives]}
		if d.Constraints > 0 {
			outcome.Constraints = y[d.Objectives:]
		}
		return outcome, nil
	})
}

// Lookup makes the problem of that name from a family without options.
func Lookup[Name ~string](family map[Name]Definition, name Name) (problems.Problem, error) {
	definition, ok := family[name]
	if !ok {
		return nil, Unknown(name)
	}
	return definition.Problem(string(name)), nil
}

// Unknown is the error for a name that a family does not have.
func Unknown[Name ~string](name Name) error {
	return fmt.Errorf("there is no problem %q in this package; use one of its constants", name)
}

// Square returns v².
func Square(v float64) float64 { return v * v }

// Sum adds in order, so that the result is the same on every processor.
func Sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

// Mean returns the arithmetic mean.
func Mean(values []float64) float64 { return Sum(values) / float64(len(values)) }
