// Package problems is the vocabulary of an optimisation problem: variables,
// objectives, constraints, points and outcomes. The built-in problems live in
// the packages below it.
//
// Every value here is in the user's own units and signs.
package problems

import "context"

// A Point holds one value per variable, in the order of [Spec.Variables]. A
// choice is the index of its value, and a boolean is 0 or 1.
type Point []float64

// An Outcome holds the objectives and constraints of one point, in the order
// of the [Spec]. Where a constraint is violated, the other values may be NaN,
// which means that the model did not compute them.
type Outcome struct {
	Objectives  []float64
	Constraints []float64
	// Outputs holds any further numbers that the model gives, and the derived values, by name.
	Outputs map[string]float64 `json:",omitempty"`
}

// A Problem is a model to optimise.
type Problem interface {
	// Spec describes the problem. Callers do not change the result.
	Spec() Spec
	// Evaluate computes the outcome of x, which it must not change. The caller
	// keeps the outcome's slices. It is called from as many goroutines at once as
	// there are slots. An error fails that attempt only.
	Evaluate(ctx context.Context, x Point) (Outcome, error)
}

// New makes a Problem from a description and a function.
func New(spec Spec, evaluate func(ctx context.Context, x Point) (Outcome, error)) Problem {
	return &function{spec: spec, evaluate: evaluate}
}

type function struct {
	spec     Spec
	evaluate func(context.Context, Point) (Outcome, error)
}

func (f *function) Spec() Spec { return f.spec }

func (f *function) Evaluate(ctx context.Context, x Point) (Outcome, error) {
	return f.evaluate(ctx, x)
}
