package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// Valued returns the designs whose values mean something. The others failed, or have a penalty such
// as 1e10, which stands for failure and would flatten all else in a model.
func (f Fitter) Valued(designs []*front.Design) []*front.Design {
	designs = slices.DeleteFunc(slices.Clone(designs), func(d *front.Design) bool { return d.Failed })
	if f.Without.Has(tuned.Penalties) {
		return designs
	}
	drop := func(output func(*front.Design) float64, hopeless func(*front.Design) bool) {
		bar, huge := penaltyBar(column(designs, output))
		above := func(d *front.Design) bool { return output(d) >= bar }
		if huge || !slices.ContainsFunc(designs, func(d *front.Design) bool { return above(d) && !hopeless(d) }) {
			designs = slices.DeleteFunc(designs, above)
		}
	}
	for j := range f.Geometry.Spec.Objectives {
		// A high value that buys something in another objective is a true one.
		drop(func(d *front.Design) float64 { return d.Observed()[j] }, func(d *front.Design) bool {
			return !d.Partial && slices.ContainsFunc(designs, func(other *front.Design) bool {
				return other.Violation <= d.Violation && other.Observed()[j] < d.Observed()[j] && pareto.Dominates(other.Observed(), d.Observed())
			})
		})
	}
	for k := range f.Geometry.Spec.Constraints {
		drop(func(d *front.Design) float64 { return d.Constraints[k] }, func(*front.Design) bool { return false })
	}
	return designs
}

// penaltyBar returns the least value that looks like a penalty, or +∞, and whether its gap is huge.
func penaltyBar(values []float64) (bar float64, huge bool) {
	slices.Sort(values)
	n, distinct := len(values), 1
	for i := 1; i < n; i++ {
		gap, spread := values[i]-values[i-1], values[i-1]-values[0]
		repeated := i < n-1 && values[i] == values[n-1]
		switch {
		case distinct < 3:
		// The best values of a converged search also lie close together, far below the rest.
		case gap > tuned.HugeGap*spread && (repeated || gap > tuned.HugeGap*math.Abs(values[i-1]) && 2*i >= n):
			return values[i], true
		case gap > tuned.ClearGap*spread && repeated:
			return values[i], false
		}
		if gap > 0 {
			distinct++
		}
	}
	return math.Inf(1), true
}
