package auto

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/problems"
)

const (
	// exploring is the least share of the quests' points that go to untried places.
	exploring  = 0.5
	mostQuests = 24
)

// A stage is what a quest is finding out. All but descending are hill-valley
// trials (Ursem 1999), which evaluate points between best and other.
type stage int

const (
	// screening: is best in another basin than the nearest better design?
	screening stage = iota
	// descending: where is the bottom of that basin?
	descending
	// confirming: is that bottom parted from the nearest front?
	confirming
	// parting: are two members of the global front parted from each other?
	parting
	// retrying: is a niche still parted from the nearest front?
	retrying
)

// A quest is a search for one new niche, or a check of one. It goes in rounds:
// a few points are proposed, and it moves on once they have all come back.
type quest struct {
	id          int
	stage       stage
	best, other *front.Design
	queue       []problems.Point
	out         int
	results     []*front.Design
	// repeated says that a trial has found no ridge once already.
	repeated bool
	// step, if not 0, is the step of the niche that the quest may found.
	step float64

	// The rest serves a descent.
	aim            surrogate.Aim
	tuning         surrogate.Tuning
	radius         float64
	rounds, stalls int
	// trail holds the two designs that were best before this one, oldest first.
	trail []*front.Design
}

// receive takes a result, which is nil for a repeat.
func (q *quest) receive(d *front.Design) {
	q.out = max(q.out-1, 0)
	if d != nil {
		q.results = append(q.results, d)
	}
}

func (s *search) quest(id int) *quest {
	for _, q := range s.quests {
		if q.id == id {
			return q
		}
	}
	return nil
}

// seek proposes a point in search of new niches.
func (s *search) seek() proposal {
	if s.rng.Float64() < exploring {
		return proposal{point: s.explore()}
	}
	for i := len(s.quests) - 1; i >= 0; i-- {
		if q := s.quests[i]; q.out == 0 && len(q.queue) == 0 && !s.proceed(q) {
			s.quests = slices.Delete(s.quests, i, i+1)
		}
	}
	for range 2 {
		for _, q := range s.quests {
			if q.queue = slices.DeleteFunc(q.queue, s.seen.has); len(q.queue) > 0 {
				x := q.queue[0]
				q.queue = q.queue[1:]
				q.out++
				return proposal{point: x, owner: q.id}
			}
		}
		s.startScout()
	}
	return proposal{point: s.explore()}
}

// explore returns a point of a space-filling sequence, or now and then a member
// of a front with one variable drawn anew.
func (s *search) explore() problems.Point {
	// With several variables nearly all of a box lies by its faces, where half of a basin is cut off.
	inward := min(0.55, 0.15*float64(len(s.geometry.Axes)-2))
	switch u := s.rng.Float64(); {
	case u < inward:
		s.drawnInner++
		return s.sequence.Inner(s.drawnInner)
	case u < 0.8:
		return s.spread()
	}
	members := s.global.front.Members
	if i := s.rng.IntN(len(s.niches) + 1); i < len(s.niches) {
		members = s.niches[i].front.Members
	}
	x := slices.Clone(s.geometry.Complete(s.rng, members[s.rng.IntN(len(members))].Point, nil))
	i := s.geometry.Free[s.rng.IntN(len(s.geometry.Free))]
	x[i] = s.geometry.Dimensions[i].Decode(s.rng.Float64())
	s.geometry.Canonicalize(x)
	return x
}

func (s *search) startQuest(q *quest) {
	if len(s.quests) < mostQuests {
		q.id = s.newID()
		s.layTrial(q)
		s.quests = append(s.quests, q)
	}
}

// proceed ends a quest's round, and reports whether it has another.
func (s *search) proceed(q *quest) bool {
	defer func() { q.results = nil }()
	if q.stage == descending {
		return s.descend(q)
	}
	parted := s.parted(q)
	switch {
	case !parted && !q.repeated && (q.stage == confirming || q.stage == retrying):
		// A narrow ridge is easily missed, and a second look costs less than the scout did.
		q.repeated = true
		s.layTrial(q)
		return true
	case q.stage == screening && parted:
		return s.beginDescent(q)
	case q.stage == confirming && parted:
		s.found(q.best, cmp.Or(q.step, s.stepFor(q.best, q.other)))
	case q.stage == parting && parted:
		step := s.stepFor(q.best, q.other)
		s.found(q.best, step)
		s.found(q.other, step)
	case q.stage == retrying && !parted:
		if n, host := s.nicheOf(q.best), s.nicheOf(q.other); n != nil && n != host {
			n.anchors = nil
			s.dissolve(n, host)
		}
	}
	return false
}
