package auto

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/pareto"
	"github.com/manyfront/manyfront/internal/variation"
)

const (
	// leastRidge is the height of a ridge that parts two fronts, as a share of the objectives' ranges.
	leastRidge = 0.03
	// ripple raises it with each variable, since the small ripples of many add up.
	ripple = 0.007
)

// counterpart returns the design to try d against: the nearest of the others or, if
// it is not much further, one on the same front that dominates d. It is nil if there are no others.
func (s *search) counterpart(d *front.Design, others []*front.Design) *front.Design {
	nearest := front.Nearest(others, d.Place)
	if nearest == nil {
		return nil
	}
	members := cmp.Or(s.nicheOf(nearest), s.global).front.Members
	better := slices.DeleteFunc(slices.Clone(members), func(m *front.Design) bool {
		return !pareto.Dominates(m.Objectives, d.Objectives) || s.adjacent(m, d) || !s.geometry.SameChoices(m.Point, nearest.Point) ||
			front.Apart(m.Place, d.Place) > 2*front.Apart(nearest.Place, d.Place)
	})
	return cmp.Or(front.Nearest(better, d.Place), nearest)
}

// layTrial queues the points between the quest's two designs. Different choices need no trial.
func (s *search) layTrial(q *quest) {
	if !s.geometry.SameChoices(q.best.Point, q.other.Point) {
		return
	}
	// Uneven shares, since a regular landscape has basins at the even ones.
	shares := []float64{0.45, 0.22, 0.73}
	if q.stage == screening {
		shares = []float64{0.3, 0.62}
	}
	for _, share := range shares {
		x := variation.Between(s.geometry.Space, q.best.Point, q.other.Point, share+0.04*s.rng.Float64())
		s.geometry.Canonicalize(x)
		q.queue = append(q.queue, x)
	}
}

// parted reports whether a trial found a ridge: a point that is worse than both
// ends in some objective, and further from the global front. Points that are
// infeasible or fail make a ridge too, if they are most of those tried.
func (s *search) parted(q *quest) bool {
	if !s.geometry.SameChoices(q.best.Point, q.other.Point) {
		return true
	}
	least, global := max(leastRidge, ripple*float64(min(len(s.geometry.Free), 30))), s.global.front.Members
	if q.stage == screening {
		least = 0
	}
	ends := max(s.frame.Height(q.best, global), s.frame.Height(q.other, global))
	// On the way to a design that is better in everything, any setback is a ridge.
	if q.stage != parting && pareto.Dominates(q.other.Objectives, q.best.Objectives) {
		ends = math.Inf(-1)
	}
	worst := slices.Clone(q.best.Objectives)
	for j, value := range q.other.Objectives {
		worst[j] = max(worst[j], value)
	}
	barred := 0
	for _, d := range q.results {
		switch {
		case !d.Feasible():
			barred++
		case s.frame.Excess(d.Objectives, worst) > least && s.frame.Height(d, global) > ends+least:
			return true
		}
	}
	return 2*barred > len(q.results)
}
