package auto

import (
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
)

// startSurvey measures, around the global front, which variables matter and how rough the objectives are.
// It is repeated as the results grow, since the front may have moved.
func (s *search) startSurvey() {
	if len(s.tasks) < mostTasks {
		s.nextSurvey = surveyGrowth * s.told
		t := &task{stage: surveying, best: s.middleOf(s.global.front.Members)}
		t.lay(append(landscape.Transects(s.geometry, s.rng, t.best), s.metric.Screening(s.rng, t.best)...))
		s.addTask(t)
	}
}

func (s *search) endSurvey(t *task) {
	const split = landscape.TransectPoints
	results := t.measured()
	s.metric.Screen(t.best, t.points[split:], results[split:], s.frame, !s.surveyed())
	s.roughness = landscape.Measure(results[:split], len(s.usual))
}

// surveyed reports whether the first survey has ended. No ridge can be judged before.
func (s *search) surveyed() bool { return len(s.roughness.Noise) > 0 }

// middleOf returns the design whose worst objective is best.
func (s *search) middleOf(designs []*front.Design) *front.Design {
	return closest(designs, 1, func(d *front.Design) float64 { return s.frame.Excess(d.Objectives, s.frame.Low) })[0]
}
