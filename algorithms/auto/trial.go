package auto

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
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
	// A stray may be the tip of d's own front, where that touches the global one.
	if s.stray(nearest) {
		if rest := slices.DeleteFunc(slices.Clone(others), s.stray); 10*len(rest) >= 9*len(others) {
			nearest = front.Nearest(rest, d.Place)
		}
	}
	members := cmp.Or(s.nicheOf(nearest), s.global).front.Members
	better := slices.DeleteFunc(slices.Clone(members), func(m *front.Design) bool {
		return !pareto.Dominates(m.Objectives, d.Objectives) || s.adjacent(m, d) || !s.geometry.SameChoices(m.Point, nearest.Point) ||
			clustering.SquaredDistance(m.Place, d.Place) > 2*clustering.SquaredDistance(nearest.Place, d.Place)
	})
	return cmp.Or(front.Nearest(better, d.Place), nearest)
}

// counterpartBeyond is the counterpart among all members of fronts that are out of d's reach.
func (s *search) counterpartBeyond(d *front.Design) *front.Design {
	return s.counterpart(d, slices.DeleteFunc(s.landmarks(), func(m *front.Design) bool { return s.adjacent(m, d) }))
}

// stray reports whether a design is in no niche, and has hardly any of the global front beside it.
func (s *search) stray(d *front.Design) bool {
	company := 0
	for _, m := range s.global.front.Members {
		if s.adjacent(m, d) {
			if company++; company > 3 {
				return false
			}
		}
	}
	return s.nicheOf(d) == nil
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
	} else if q.repeated {
		shares = []float64{0.05, 0.33, 0.58, 0.88}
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
	// On the way to a design that is better in everything, a large setback is a ridge whatever its height.
	improving := q.stage != parting && pareto.Dominates(q.other.Objectives, q.best.Objectives)
	worst := slices.Clone(q.best.Objectives)
	for j, value := range q.other.Objectives {
		worst[j] = max(worst[j], value)
	}
	barred := 0
	for _, d := range q.results {
		if !d.Feasible() {
			barred++
			continue
		}
		setback := s.frame.Excess(d.Objectives, worst)
		if setback > least && s.frame.Height(d, global) > ends+least || improving && setback > 3*least {
			return true
		}
	}
	return 2*barred > len(q.results)
}
