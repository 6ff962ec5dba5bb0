package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/gp"
)

const (
	// Constraints beyond this number share models, each of the worst in its group.
	mostConstraintModels = 16
	// addedRisk is how much likelier to fail than those that succeeded a new point may be.
	addedRisk = 0.1
)

// A limit is a model that must stay at or below a level, in its warped units.
type limit struct {
	*gp.Model
	level float64
	// caution is the number of standard deviations to keep from the level.
	caution float64
}

// limitConstraints models each group of constraints that has been violated.
func (m *Models) limitConstraints(settings []gp.Settings, valued sample) {
	for k := range settings {
		excesses := valued.column(func(d *front.Design) float64 { return worstOfGroup(d.Constraints, k) })
		switch sorted := slices.Sorted(slices.Values(excesses)); {
		case sorted[len(sorted)-1] <= 0:
		case sorted[0] <= 0 && sorted[0] == sorted[min(len(sorted)-1, 2+len(sorted)/10)]:
			m.limits = append(m.limits, clippedLimit(&settings[k], valued, excesses, sorted[0]))
		default:
			model := valued.fit(&settings[k], excesses)
			m.limits = append(m.limits, limit{model, model.Warp.Apply(0), 1})
		}
	}
}

// clippedLimit models a constraint that has one value wherever it is easily met,
// as unmet demand has. A smooth model of such values blurs the edge, so this is
// one of how far past the edge a design lies, on either side.
func clippedLimit(settings *gp.Settings, valued sample, excesses []float64, least float64) limit {
	// A shortage tends to grow in both depth and duration, so its root is nearer to linear.
	roots := make([]float64, len(excesses))
	for i, excess := range excesses {
		roots[i] = math.Sqrt(excess - least)
	}
	model := valued.fit(settings, settings.Unclip(valued.places(), roots))
	return limit{model, model.Warp.Apply(math.Sqrt(-least)), 2}
}

// limitFailures models the risk that an evaluation fails.
func (m *Models) limitFailures(settings *gp.Settings, all, valued sample) {
	model := all.fit(settings, all.column(failure))
	// The bar is set by the places that succeeded, so that failures at random rule out nowhere.
	level := addedRisk
	for _, d := range valued.designs {
		risk, _ := model.Warp.Undo(model.Mean(d.Place))
		level += risk / float64(len(valued.designs))
	}
	m.limits = append(m.limits, limit{model, model.Warp.Apply(level), 0.3})
}

func failure(d *front.Design) float64 {
	if d.Failed {
		return 1
	}
	return 0
}

func worstOfGroup(constraints []float64, group int) float64 {
	worst := constraints[group]
	for k := group; k < len(constraints); k += mostConstraintModels {
		worst = max(worst, constraints[k])
	}
	return worst
}

// chance returns the probability that a place meets every limit.
func (m *Models) chance(place []float64) float64 {
	chance := 1.0
	for _, l := range m.limits {
		mean, deviation := l.Predict(place)
		chance *= math.Erfc((mean-l.level)/deviation/math.Sqrt2) / 2
	}
	return chance
}
