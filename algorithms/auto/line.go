package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

// A line is the work of improving one front: the global one, or that of a niche.
type line struct {
	id    int
	front front.Front
	// queue holds the rest of the points from the last search of the models.
	queue  []problems.Point
	tuning surrogate.Tuning
	// served counts the points proposed. The models are tuned again when it
	// reaches nextTuning, searched again at nextSearch, and a niche tried again at nextTrial.
	served, nextTuning, nextSearch, nextTrial int
	// radius is how far the models are trusted.
	radius float64
	// step is how far from its members a niche that a descent found takes new ones.
	step float64
	// anchors are the designs that founded it and the niches it has absorbed.
	anchors []*front.Design
}

func (s *search) newLine() *line {
	l := &line{id: s.newID(), radius: tuned.FirstRadius}
	l.front.Limit(s.plan.capacity, s.frame.Span)
	return l
}

func (s *search) newID() int {
	s.lastID++
	return s.lastID
}

// adapt widens or narrows the trust in the models after one of their points.
func (l *line) adapt(improved bool) {
	if improved {
		l.radius = min(tuned.Growth*l.radius, 1)
	} else {
		l.radius = max(tuned.Shrinkage*l.radius, tuned.LeastRadius)
	}
}

// advance proposes the line's next point.
func (s *search) advance(l *line) proposal {
	l.served++
	if s.rng.Float64() < s.modelShare(l) {
		l.queue = slices.DeleteFunc(l.queue, s.seen.has)
		if len(l.queue) == 0 && l.served >= l.nextSearch {
			s.searchModels(l)
		}
		if len(l.queue) > 0 {
			x := l.queue[0]
			l.queue = l.queue[1:]
			return proposal{x, l.id, true}
		}
	}
	b := s.breeder(l)
	for range attempts {
		if x := b.Child(); s.fresh(x) {
			return proposal{point: x, owner: l.id}
		}
	}
	return proposal{}
}

func (s *search) breeder(l *line) breed.Breeder {
	b := breed.Breeder{Geometry: s.geometry, RNG: s.rng, Front: &l.front}
	switch {
	case l == s.global:
		b.Reserve = s.reserve
	case s.plan.multistart:
		b.Fixed, b.Reach = s.geometry.Choices, 0.7*l.step
	default:
		b.Fixed = s.plan.configuration
	}
	return b
}
