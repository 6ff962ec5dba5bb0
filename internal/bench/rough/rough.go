// Package rough holds synthetic models that behave as simulators do: noisy, rough, large or tightly
// constrained. Each has a known front. Optimisers are developed on one set, and reported on the other.
package rough

import (
	"context"
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// A Case is a model with a budget. Its variables run from 0 to 1, and both objectives are minimised.
type Case struct {
	// Kind names the trouble, and Name the case.
	Kind, Name  string
	Evaluations int
	// Noisy says that the study would declare noise.
	Noisy bool
	model
	// spoil, if set, changes the true objectives into those that the optimiser is given.
	spoil func(x, objectives []float64, rng *random.Generator)
}

type model struct {
	name                        string
	reals, choices, constraints int
	// truth returns the two objectives, then the constraints, which hold at or below zero.
	truth func(x []float64) []float64
	// optimum returns a design for each t from 0 to 1. The front lies among them.
	optimum func(t float64) []float64
}

// Problem returns the case as an optimiser sees it. The seed is that of the noise, so calls must not overlap.
func (c Case) Problem(seed uint64) problems.Problem {
	spec := problems.Spec{Name: c.Name, Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}}}
	for i := range c.reals {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Real, Max: 1})
	}
	if c.choices > 0 {
		choice := problems.Variable{Name: "kind", Kind: problems.Choice}
		for i := range c.choices {
			choice.Values = append(choice.Values, fmt.Sprint("v", i+1))
		}
		spec.Variables = append(spec.Variables, choice)
	}
	for i := range c.constraints {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: fmt.Sprint("g", i+1), Max: new(0.0)})
	}
	rng := random.New(^seed)
	return problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		values := c.truth(x)
		if c.spoil != nil {
			c.spoil(x, values[:2], rng)
		}
		return problems.Outcome{Objectives: values[:2], Constraints: values[2:]}, nil
	})
}

// Score returns the true hypervolume of the feasible points as a share of the best possible, with the
// true front scaled to run from 0 to 1 and the reference point at 1.1.
func (c Case) Score(points [][]float64) float64 {
	var optima [][]float64
	for i := range 2001 {
		optima = append(optima, c.optimum(float64(i)/2000))
	}
	best := c.front(optima)
	ideal, nadir := indicators.Bounds(best)
	volume := func(front [][]float64) float64 {
		return indicators.Hypervolume(indicators.Normalize(front, ideal, nadir), []float64{1.1, 1.1}).Value
	}
	return volume(c.front(points)) / volume(best)
}

func (m model) front(points [][]float64) [][]float64 {
	var feasible [][]float64
	for _, x := range points {
		if values := m.truth(x); !slices.ContainsFunc(values[2:], func(excess float64) bool { return excess > 0 }) {
			feasible = append(feasible, values[:2])
		}
	}
	return indicators.Front(feasible)
}

// Development returns the cases that an optimiser may be tuned on.
func Development() []Case {
	return slices.Concat(
		troubled(ridge(8, 1), twins(8, 2, squares), winding(8, 41), twins(8, 42, softened), funnel(8, 43)),
		cases("ripples", 200, rippled(8, 3, 45, 0.02), twins(8, 4, withRipples(squares)), corrugated(8, 31), rippled(7, 35, 80, 0.015)),
		cases("maximum", 200, peaks(8, 5), twins(8, 6, largest), widest(8, 32, 1), widest(8, 33, 2), sizing(8, 34, 1), worstLoad(7, 36)),
		cases("choice", 200, families(6, 7, false), families(5, 8, true), families(9, 23, false)),
		cases("40-variables", 200, ridge(40, 9), twins(40, 10, squares), winding(40, 11), twins(40, 37, softened)),
		cases("idle-variables", 200, padded(winding(6, 39), 40), padded(twins(7, 40, softened), 40)),
		cases("120-variables", 1000, ridge(120, 12), twins(120, 38, squares)),
		cases("300-variables", 1000, ridge(300, 13)),
		cases("structure", 1000, wing(30, 4, 14), mast(40, 15)),
		cases("pieces", 100, pieces(2, 4, 0), pieces(4, 3, 16)),
		cases("far-feasible", 100, pond(60, false)),
		cases("steep", 100, steep(ridge(6, 17)), steep(winding(6, 18))),
		cases("bottomed", 100, bottomed(ridge(5, 21)), bottomed(winding(4, 22))),
		cases("shortage", 100, shortage(6, 19), shortage(8, 20)),
	)
}

// Report returns the cases that optimisers are reported on, and never tuned on.
func Report() []Case {
	return slices.Concat(
		troubled(funnel(8, 101), winding(8, 102), twins(8, 103, softened)),
		cases("ripples", 200, rippled(8, 104, 70, 0.012), rippled(6, 105, 30, 0.03), twins(7, 106, withRipples(softened)), remeshed(8, 124)),
		cases("maximum", 200, peaks(9, 107), worstLoad(8, 108), twins(6, 109, largest), worstFit(8, 125), sizing(8, 126, 2)),
		cases("choice", 200, families(8, 110, false), families(7, 111, true), families(4, 112, true)),
		cases("40-variables", 200, funnel(40, 113), ridge(40, 114), twins(40, 115, softened)),
		cases("120-variables", 1000, funnel(120, 116), twins(120, 117, softened)),
		cases("300-variables", 1000, funnel(300, 118)),
		cases("structure", 1000, mast(30, 119), wing(60, 6, 120), wing(110, 5, 121)),
		cases("pieces", 100, pieces(2, 5, 122), pieces(3, 4, 123)),
		cases("far-feasible", 100, pond(100, true)),
	)
}

func cases(kind string, evaluations int, models ...model) (all []Case) {
	for _, m := range models {
		all = append(all, Case{Kind: kind, Name: kind + "/" + m.name, Evaluations: evaluations, model: m})
	}
	return all
}

// troubled returns models whose fronts run from 0 to 1: clean, and with each way to spoil their results.
func troubled(models ...model) []Case {
	all := cases("clean", 200, models...)
	add := func(kind string, noisy bool, spoil func(m model, x, f []float64, rng *random.Generator)) {
		for _, c := range cases(kind, 200, models...) {
			c.Noisy, c.spoil = noisy, func(x, f []float64, rng *random.Generator) { spoil(c.model, x, f, rng) }
			all = append(all, c)
		}
	}
	for _, percent := range []float64{2, 10} {
		add(fmt.Sprint("noise-", percent), true, func(_ model, _, f []float64, rng *random.Generator) {
			f[0], f[1] = f[0]+percent/100*rng.NormFloat64(), f[1]+percent/100*rng.NormFloat64()
		})
	}
	add("penalty", false, func(m model, x, f []float64, _ *random.Generator) {
		// The edge passes close by the front.
		edge := 0.0
		for i := range 21 {
			best := m.optimum(float64(i) / 20)
			edge = max(edge, best[1]+best[2]+0.05)
		}
		if x[1]+x[2] > edge || x[3] > 0.9 {
			f[0], f[1] = 1e10, 1e10
		}
	})
	add("outliers", false, func(_ model, _, f []float64, rng *random.Generator) {
		if rng.IntN(20) == 0 {
			f[0], f[1] = f[0]+1+9*rng.Float64(), f[1]+1+9*rng.Float64()
		}
	})
	return all
}
