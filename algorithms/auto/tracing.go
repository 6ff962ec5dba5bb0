package auto

import (
	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/descent"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/problems"
)

// traceEnds follows a new niche's front from the bottom that a descent found to each objective's end. Among
// many variables, nearly every random step leaves a front, but the descent's slopes and curvature point along it.
func (s *search) traceEnds(from *task) {
	objectives := len(s.usual)
	if objectives == 1 {
		return
	}
	first := s.rng.IntN(objectives)
	for k := range min(objectives, mostTracedEnds) {
		j := (first + k) % objectives
		corner := floats.AddTo(make([]float64, objectives), s.frame.Low, s.frame.Span)
		corner[j] = s.frame.Low[j] - tracingOvershoot*s.frame.Span[j]
		next, points := from.descent.Towards(s.geometry, corner)
		t := &task{stage: tracing, best: from.best, other: from.best, start: from.best, descent: next}
		t.lay(points)
		s.addTask(t)
	}
}

// proceedTracing ends a round of the descent to an end. It is a predictor and a corrector (Hillermeier 2001): the
// first line search gives the front its extent at once, and the stencils after it give way while the search is finding more.
func (s *search) proceedTracing(t *task) bool {
	status := s.advanceDescent(t, tracingTolerance)
	if status == descent.Searching {
		return true
	}
	home, reached := s.nicheOf(t.other), s.nicheOf(t.best)
	if home == nil || reached != nil && reached != home {
		return false
	}
	goesOn := status == descent.Moved && t.descent.Iterations < mostTracingIterations
	if t.best != t.start && (t.descent.Iterations == 1 || !goesOn) {
		s.startLink(t.other, t.best)
		t.start = t.best
	}
	if goesOn {
		s.layStencil(t)
	}
	return goesOn
}

// startLink lays points from a niche's founder to a traced end, close enough to leave no gap in its territory.
func (s *search) startLink(founder, end *front.Design) {
	count := int(s.stride(founder, end)/(2*reach)) + 2
	var points []problems.Point
	for k := range count {
		points = append(points, s.between(founder, end, (float64(k)+s.rng.Float64()/2+0.5)/(float64(count)+0.5)))
	}
	t := &task{stage: linking, best: end, other: founder}
	t.lay(points)
	s.addTask(t)
}

// link adds a traced end, and the points on the way to it, to the niche that it was traced from.
func (s *search) link(t *task) {
	if n := s.nicheOf(t.other); n != nil {
		for _, d := range append(t.received(), t.best) {
			if d.Feasible() {
				n.front.Add(d)
				n.served++
			}
		}
	}
}
