package insight

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

const (
	// Pairs of points are taken in rounds. The first has firstPairs, and each adds half as many again.
	firstPairs, mostPairs = 24, 8192
	// settled is the standard error at which a share needs no more pairs.
	settled = 0.003
	// mostProjections bounds the points that a report moves onto the rules.
	mostProjections = 12_000
)

// Importance returns, for each model, each variable's total share of the output's variance
// over the search space. They are NaN for an output that has no model.
func Importance(s *space.Space, models []*surrogate.Model) [][]float64 {
	shares, designs := make([][]float64, len(models)), admissionOf(s)
	measure := func(i int) {
		switch m := models[i]; {
		case math.IsNaN(m.Fit):
			shares[i] = slices.Repeat([]float64{math.NaN()}, len(s.Dimensions))
		case m.Constant:
			shares[i] = make([]float64, len(s.Dimensions))
		case designs.projects:
			calls := min(m.Affordable(), mostProjections/min(len(models), surrogate.ReportedOutputs))
			shares[i] = sobolTotals(s, designs.admit, m.Uses(), m.Mean, calls)
		default:
			shares[i] = sobolTotals(s, designs.admit, m.Uses(), m.Mean, m.Affordable())
		}
	}
	if !designs.projects {
		surrogate.InParallel(len(models), measure)
		return shares
	}
	for i := range models {
		measure(i)
	}
	return shares
}

// sobolTotals uses Jansen's (1999) estimator: half the mean squared change when one variable alone is
// drawn again. It calls f about that many times, mostly for the variables whose shares are least settled.
// Only pairs of allowed points count.
func sobolTotals(s *space.Space, allowed func(problems.Point) bool, variables []int, f func(problems.Point) float64, calls int) []float64 {
	pairs := newPairs(len(s.Dimensions), variables)
	var values []float64
	changes := make([][]float64, len(s.Dimensions))
	open := slices.Clone(variables)
	// A few pairs can miss a variable that matters only now and then, so all get more if that is affordable.
	leastPairs := min(4*firstPairs, calls/(4*len(variables)+1))
	for done, goal := 0, firstPairs; len(open) > 0 && done < goal; {
		for ; done < goal; done++ {
			unit, again := pairs.next()
			point := pointAt(s, unit)
			for !allowed(point) {
				unit, again = pairs.next()
				point = pointAt(s, unit)
			}
			value, active := f(point), s.Spec.Active(point)
			values, calls = append(values, value), calls-1
			for _, i := range open {
				if !active[i] {
					changes[i] = append(changes[i], 0)
					continue
				}
				kept := unit[i]
				unit[i] = again[i]
				if other := pointAt(s, unit); allowed(other) {
					change := f(other) - value
					changes[i], calls = append(changes[i], change*change/2), calls-1
				}
				unit[i] = kept
			}
		}
		variance := stat.Variance(values, nil)
		open = slices.DeleteFunc(open, func(i int) bool {
			return done >= leastPairs && stat.StdErr(stat.StdDev(changes[i], nil), float64(len(changes[i]))) <= settled*variance
		})
		goal = min(done+done/2, done+calls/(len(open)+1), mostPairs)
	}
	shares, variance := make([]float64, len(s.Dimensions)), stat.Variance(values, nil)
	for _, i := range variables {
		if share := stat.Mean(changes[i], nil) / variance; share > 0 {
			shares[i] = min(share, 1)
		}
	}
	return shares
}
