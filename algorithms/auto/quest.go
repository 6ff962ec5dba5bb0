package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

const (
	// exploring is the least share of the quests' points that go to untried places.
	exploring = 0.5
	// leastRidge is the height of a ridge that parts two fronts, as a share of the objectives' ranges.
	leastRidge = 0.03
	// ripple raises it with each variable, since the small ripples of many add up.
	ripple     = 0.007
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

	// The rest serves a descent.
	aim            surrogate.Aim
	tuning         surrogate.Tuning
	radius         float64
	rounds, stalls int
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

// proceed ends a quest's round, and reports whether it has another.
func (s *search) proceed(q *quest) bool {
	defer func() { q.results = nil }()
	if q.stage == descending {
		return s.descend(q)
	}
	parted := s.parted(q)
	switch {
	case q.stage == screening && parted:
		return s.beginDescent(q)
	case q.stage == confirming && parted:
		s.found(q.best)
	case q.stage == parting && parted:
		s.found(q.best)
		s.found(q.other)
	case q.stage == retrying && !parted:
		if n, host := s.nicheOf(q.best), s.nicheOf(q.other); n != nil && n != host {
			s.dissolve(n, host)
		}
	}
	return false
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
