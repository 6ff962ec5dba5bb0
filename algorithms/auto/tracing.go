package auto

import (
	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/descent"
	"github.com/manyfront/manyfront/problems"
)

// traceEnds follows a new niche's front from the bottom that a descent found to each objective's end. Among
// many variables, nearly every random step leaves a front, but the descent's slopes and curvature point along it.
func (s *search) traceEnds(from *task) {
	// The descent has done what a niche's first points would have to.
	s.nicheOf(from.best).served = s.maturity() / 2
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
		t := &task{stage: tracing, best: from.best, other: from.best, descent: next}
		t.lay(points)
		s.addTask(t)
	}
}

// proceedTracing ends a round of the descent to an end, and then lays the points that link it to the niche.
func (s *search) proceedTracing(t *task) bool {
	status := s.advanceDescent(t, tracingTolerance/3)
	if status == descent.Searching {
		return true
	}
	home, reached := s.nicheOf(t.other), s.nicheOf(t.best)
	if home == nil || reached != nil && reached != home {
		return false
	}
	behind := s.frame.Excess(t.best.Objectives, t.descent.Aim.Target) - tracingOvershoot - s.frame.Shortfall(t.other, s.global.front.Members)
	if status == descent.Moved && behind > tracingTolerance && t.descent.Iterations < mostTracingIterations {
		s.layStencil(t)
		return true
	}
	// Steps of the reach leave no gap in the niche's territory.
	count := int(s.stride(t.other, t.best)/reach) + 2
	var points []problems.Point
	for k := range count {
		points = append(points, s.between(t.other, t.best, float64(k+1)/float64(count+1)))
	}
	t.stage, t.descent = linking, nil
	t.lay(points)
	return true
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
