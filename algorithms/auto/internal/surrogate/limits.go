package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/gp"
)

// A limit is a model that must stay at or below a level, in its warped units. The zero value is none.
type limit struct {
	*gp.Model
	level float64
	// caution is the number of standard deviations to keep from the level.
	caution float64
}

// constraint models a group of constraints, if it has been violated.
func (s sample) constraint(settings *gp.Settings, group int) limit {
	excesses := column(s.designs, func(d *front.Design) float64 { return worstOfGroup(d.Constraints, group) })
	switch sorted := slices.Sorted(slices.Values(excesses)); {
	case sorted[len(sorted)-1] <= 0:
		return limit{}
	case sorted[0] <= 0 && sorted[0] == sorted[min(len(sorted)-1, 2+len(sorted)/10)] && !s.Without.Has(tuned.Unclipping):
		return s.clipped(settings, excesses, sorted[0])
	}
	model := s.fit(settings, s.places(), excesses)
	return limit{model, model.Warp.Apply(0), tuned.Caution}
}

// clipped models a constraint that has one value wherever it is easily met,
// as unmet demand has. A smooth model of such values blurs the edge, so this is
// one of how far past the edge a design lies, on either side.
func (s sample) clipped(settings *gp.Settings, excesses []float64, least float64) limit {
	// A shortage tends to grow in both depth and duration, so its root is nearer to linear.
	x, roots := s.places(), make([]float64, len(excesses))
	for i, excess := range excesses {
		roots[i] = math.Sqrt(excess - least)
	}
	var model *gp.Model
	if s.steps == 0 && len(settings.Logs) > 0 {
		model = gp.NewUnclipped(settings, x, roots)
	} else {
		model = s.fit(settings, x, settings.Unclip(x, roots))
	}
	return limit{model, model.Warp.Apply(math.Sqrt(-least)), tuned.ClippedCaution}
}

// failure models the risk that an evaluation gives no values.
func (s sample) failure(settings *gp.Settings, valued []*front.Design) limit {
	model := s.fit(settings, s.places(), column(s.designs, func(d *front.Design) float64 {
		if slices.Contains(valued, d) {
			return 0
		}
		return 1
	}))
	// The bar is set by the places that succeeded, so that failures at random rule out nowhere.
	level := tuned.AddedRisk
	for _, d := range valued {
		risk, _ := model.Warp.Undo(model.Mean(d.Place))
		level += risk / float64(len(valued))
	}
	return limit{model, model.Warp.Apply(level), tuned.FailureCaution}
}

// worstOfGroup returns the greatest of a run of constraints. Neighbours in a list, such as the stresses
// of neighbouring parts, tend to move together.
func worstOfGroup(constraints []float64, group int) float64 {
	n := len(constraints)
	groups := min(n, tuned.MostConstraintModels)
	return slices.Max(constraints[group*n/groups : (group+1)*n/groups])
}
