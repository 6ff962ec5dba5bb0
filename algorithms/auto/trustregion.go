package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// A trustRegion is the state of a descent on Gaussian processes, which suits few variables and any shape of basin.
type trustRegion struct {
	aim            surrogate.Aim
	tuning         surrogate.Tuning
	radius         float64
	rounds, stalls int
	// trail holds the two designs that were best before this one, oldest first.
	trail []*front.Design
}

// targetFor aims a descent at the part of the global front that its start is nearest
// to, though not at its very end, where an objective may hide any basin.
func (s *search) targetFor(start *front.Design) []float64 {
	members := s.global.front.Members
	nearest := closest(members, 1, func(d *front.Design) float64 { return s.frame.Height(start, []*front.Design{d}) })[0]
	target := floats.AddTo(make([]float64, len(s.usual)), nearest.Objectives, s.middleOf(members).Objectives)
	floats.Scale(0.5, target)
	return target
}

// beginOnModels turns a start that has passed its test into a descent.
func (s *search) beginOnModels(t *task) {
	t.stage, t.counts = modelling, true
	t.trust = &trustRegion{
		aim:    surrogate.Aim{Frame: s.frame, Target: s.targetFor(t.best)},
		radius: min(math.Sqrt(s.metric.Squared(t.best, t.other))/3, mostTrustRadius),
	}
	s.layOnModels(t)
}

// proceedOnModels ends a round of the descent, and reports whether the task goes on.
func (s *search) proceedOnModels(t *task) bool {
	r, before := t.trust, t.best
	for _, d := range t.received() {
		d.Visited = s.told
		if d.Feasible() && r.aim.Miss(d.Objectives) < r.aim.Miss(t.best.Objectives) {
			t.best = d
		}
	}
	gain := r.aim.Miss(before.Objectives) - r.aim.Miss(t.best.Objectives)
	height := s.frame.Height(t.best, s.global.front.Members)
	// Moving along a local front is no progress.
	if height > 0 {
		gain = min(gain, 2*(s.frame.Height(before, s.global.front.Members)-height))
	}
	if r.stalls++; gain > stallShare*height+leastGain {
		r.stalls = 0
	}
	stride := s.stride(before, t.best)
	// A step well beyond the radius has found the way along a valley.
	if stride > 2*r.radius {
		r.stalls = min(r.stalls, 2)
	}
	if t.best != before {
		r.trail = appendLatest(r.trail, before, 2)
	}
	r.radius = min(max(2*stride, 0.4*r.radius), mostTrustRadius)
	r.rounds++
	if s.arrived(t) {
		s.count(t, atKnownFront)
		return false
	}
	// A descent that is not yet good enough looks closer before it gives up, since its basin may be narrow.
	patient := !s.promising(t.best) && r.stalls < 5
	if (r.stalls < 3 || patient) && r.radius > leastTrustRadius && r.rounds < mostRounds {
		s.layOnModels(t)
		return true
	}
	t.trust = nil
	return s.confirm(t, s.landmarks())
}

// arrived reports whether a descent has come to a front that is known, or to a descent that is ahead of it.
func (s *search) arrived(t *task) bool {
	if s.nicheOf(t.best) != nil || slices.ContainsFunc(s.tasks, func(other *task) bool {
		return other.stage == modelling && s.adjacent(other.best, t.best) &&
			t.trust.aim.Miss(other.best.Objectives) < t.trust.aim.Miss(t.best.Objectives)
	}) {
		return true
	}
	// A few members of the global front may be the descent's own finds.
	nearby := 0
	for _, d := range s.global.front.Members {
		if d.Visited == 0 && s.adjacent(d, t.best) {
			nearby++
		}
	}
	return nearby >= min(3, len(s.global.front.Members))
}

// layOnModels lays the models' best point within the radius, and random ones that keep the models honest.
func (s *search) layOnModels(t *task) {
	g, r := s.geometry, t.trust
	rows := closest(union([]*front.Design{t.best}, s.history), s.localRows()*2/3, func(d *front.Design) float64 {
		return s.metric.Squared(d, t.best)
	})
	steps := 0
	if r.rounds%2 == 0 {
		steps = 5
	}
	var points []problems.Point
	if models := surrogate.Fit(g, rows, &r.tuning, steps); models != nil {
		points = append(points, models.Descend(t.best, r.aim, r.radius, nil).Point)
		// The radius shrinks to the width of a narrow valley, whose floor may still fall a long way.
		if wide := 15 * r.radius; wide < mostTrustRadius {
			if x := models.Descend(t.best, r.aim, wide, nil); !breed.Within(x, t.best, g.Axes, 2*r.radius) {
				points = append(points, x.Point)
			}
		}
	}
	// The pattern move of Hooke and Jeeves (1961).
	if len(r.trail) > 1 && r.radius < creepingRadius {
		points = append(points, s.between(t.best, r.trail[0], -patternLength))
	}
	for range 1 + len(g.Axes)/4 {
		points = append(points, s.near(t.best, r.radius/2))
	}
	t.lay(points)
}

// stride returns the greatest difference between two designs along any axis.
func (s *search) stride(a, b *front.Design) (stride float64) {
	for _, axis := range s.geometry.Axes {
		stride = max(stride, s.metric.Gap(a, b, axis))
	}
	return stride
}

// near returns a random point at about that distance from a design.
func (s *search) near(d *front.Design, distance float64) problems.Point {
	g := s.geometry
	x := slices.Clone(d.Point)
	for _, axis := range g.Axes {
		size := max(distance/math.Sqrt(float64(len(g.Axes))), axis.Step/3)
		x[axis.Variable] = g.Value(axis, d.Place[axis.Column]+size*s.rng.NormFloat64())
	}
	g.Canonicalize(x)
	return x
}
