package auto

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/descent"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
	"github.com/manyfront/manyfront/problems"
)

// startDescent starts a descent on finite differences from the task's best design.
func (s *search) startDescent(t *task) {
	t.stage, t.start = descending, t.best
	// With one aim for all, descents in one basin meet.
	aim := descent.Aim{Target: s.middleOf(s.global.front.Members).Objectives, Span: s.frame.Span}
	t.descent = descent.New(t.best, aim, landscape.Greatest(s.roughness.Ripples, s.usual), landscape.Greatest(s.roughness.Noise, s.usual))
	// The first stencil has every variable, since one that is idle elsewhere may matter here.
	t.lay(t.descent.Stencil(s.geometry, func(int) bool { return false }))
	s.addTask(t)
}

func (s *search) layStencil(t *task) {
	t.lay(t.descent.Stencil(s.geometry, func(axis int) bool { return s.metric.Idle(s.geometry.Axes[axis].Variable) }))
}

// advanceDescent ends a round. While the status is Searching, it has laid the next.
func (s *search) advanceDescent(t *task, tolerance float64) descent.Status {
	for _, d := range t.received() {
		d.Visited = s.told
	}
	probed := t.descent.Probing()
	points, status := t.descent.Advance(s.geometry, t.measured(), tolerance)
	t.best = t.descent.Best
	t.lay(points)
	if probed {
		for i, axis := range s.geometry.Axes {
			s.metric.Observe(axis, t.descent.Slope(i))
		}
	}
	return status
}

// proceedDescent ends a round of a descent, and reports whether the task goes on.
func (s *search) proceedDescent(t *task) bool {
	lacking := max(0, s.frame.Shortfall(t.best, s.global.front.Members)-s.plan.within)
	status := s.advanceDescent(t, descentStallShare*lacking+leastDescentGain+s.noise())
	if status == descent.Searching {
		return true
	}
	nearest := s.metric.Nearest(s.destinations(t), t.best)
	switch {
	case nearest != nil && t.best.Feasible() && s.adjacent(nearest, t.best):
		s.count(t, atKnownFront)
		return false
	case status == descent.Converged:
		return s.confirm(t, s.knownTo(t))
	case t.descent.Iterations >= mostIterations:
		// It may be anywhere along a curved valley, from where a straight line crosses a ridge.
		s.count(t, inVain)
		return false
	case nearest != nil && !t.crested && s.mayApproach(t, nearest):
		t.stage, t.other = approaching, nearest
		t.lay([]problems.Point{s.between(t.best, nearest, 0.5)})
	default:
		s.layStencil(t)
	}
	return true
}

// knownTo returns the members of the fronts that owe nothing to a descent: the niches, and the global front as it was.
func (s *search) knownTo(t *task) []*front.Design {
	known := slices.Clone(t.known)
	for _, n := range s.niches {
		known = append(known, n.front.Members...)
	}
	return known
}

// destinations returns the designs at which a descent may stop: those known to it, and other descents that are ahead of it.
func (s *search) destinations(t *task) []*front.Design {
	designs, aim := s.knownTo(t), t.descent.Aim
	for _, other := range s.tasks {
		if t.counts && other.descent != nil && other.best.Feasible() && aim.Miss(other.best.Objectives) < aim.Miss(t.best.Objectives) {
			designs = append(designs, other.best)
		}
	}
	return designs
}

// above returns by how much d is worse than the base, summed over the objectives.
func (s *search) above(d, base *front.Design) float64 {
	return floats.Sum(s.frame.Scaled(d.Objectives)) - floats.Sum(s.frame.Scaled(base.Objectives))
}

// mayApproach reports whether a descent has come most of the way to a design. From higher up, a line to any basin looks the same.
func (s *search) mayApproach(t *task, d *front.Design) bool {
	left := s.above(t.best, d)
	return left > 0 && s.metric.SameChoices(t.best, d) &&
		(left < approachShare*s.above(t.start, d) || s.metric.Squared(t.best, d) < approachShare*s.metric.Squared(t.start, d))
}

// proceedApproach stops a descent if the ground halfway to a known design falls as in one bowl. That takes one
// evaluation, however the bowl is stretched or turned, where the rest of the descent would take several for each variable.
func (s *search) proceedApproach(t *task) bool {
	if d := t.results[0]; d != nil && d.Feasible() {
		left := s.above(d, t.other) / s.above(t.best, t.other)
		if left < halfwayHeight {
			s.count(t, atKnownFront)
			return false
		}
		t.crested = left > 1
	}
	t.stage = descending
	s.layStencil(t)
	return true
}

// settle follows a descent that has founded a niche at least as good as the global front was. It gives
// that front's basin a niche too, by a descent of its own, or the basin would be forgotten once it is beaten.
func (s *search) settle(founder *task) {
	homeless := slices.DeleteFunc(slices.Clone(founder.known), func(d *front.Design) bool { return s.nicheOf(d) != nil })
	if 2*len(homeless) > len(founder.known) && s.frame.Shortfall(founder.best, founder.known) == 0 &&
		!slices.ContainsFunc(s.tasks, func(t *task) bool { return t.stage != tracing && t.descent != nil && !t.counts }) {
		s.startDescent(&task{best: s.middleOf(homeless)})
	}
}
