package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

// Under noise the best raw values are mostly the luckiest. So a result waits for a model's estimate of
// its means before it may join the global front, and the members are estimated anew along with it.

// admit offers a result to the global front, and reports whether it looks like an improvement.
func (s *search) admit(d *front.Design) bool {
	if !s.noisy || s.without.Has(tuned.Estimates) || s.told <= s.plan.startup || !d.Feasible() || !s.global.front.Feasible() {
		return s.global.front.Add(d)
	}
	promising := s.global.front.Admits(d)
	if s.unestimated = append(s.unestimated, d); len(s.unestimated) >= min(2+s.told/tuned.ServedPerPoint, s.plan.rows/4) {
		s.estimate()
	}
	return promising
}

// estimate replaces the objectives of the designs around the global front by their expected values.
func (s *search) estimate() {
	b := s.breeder(s.global)
	rows := union(s.unestimated, s.global.front.Members, s.focus(s.global, &b, s.plan.rows-len(s.unestimated)))
	s.unestimated = nil
	if models := s.fit(s.global, rows); models != nil {
		rows = slices.DeleteFunc(s.fitter().Valued(rows), func(d *front.Design) bool { return !d.Feasible() })
		points := make([]problems.Point, len(rows))
		for i, d := range rows {
			points[i] = d.Point
		}
		for i, forecast := range models.Forecast(points) {
			rows[i].Raw, rows[i].Objectives = rows[i].Observed(), forecast.Objectives
		}
	}
	s.refill(s.global, rows)
	for _, n := range s.niches {
		s.refill(n, nil)
	}
}

// refill makes a line's front anew from its members, whose objectives have changed, and from other designs.
func (s *search) refill(l *line, others []*front.Design) {
	designs := union(l.front.Members, others)
	l.front = front.Front{}
	l.front.Limit(s.plan.capacity, s.frame.Span)
	for _, d := range designs {
		l.front.Add(d)
	}
}

// repeat returns the next design to evaluate again, or nil.
func (s *search) repeat() (x problems.Point) {
	if len(s.repeats) > 0 {
		x, s.repeats = s.repeats[0], s.repeats[1:]
	}
	return x
}
