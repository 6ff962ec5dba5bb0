package auto

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	// The history holds every one of the first results. After that it takes only
	// those of models and quests, and forgets older ones beyond its limit.
	wholeHistory, historyLimit = 2000, 4000
	reserveSize                = 100
	// The usual spans are those of this many first results.
	usualSample = 100
)

// remember puts a result into the history and the reserve.
func (s *search) remember(d *front.Design, notable bool) {
	switch {
	case len(s.history) < wholeHistory || notable && len(s.history) < historyLimit:
		s.history = append(s.history, d)
	case notable:
		s.history[usualSample+s.rng.IntN(historyLimit-usualSample)] = d
	}
	if !d.Failed {
		s.newcomers = append(s.newcomers, d)
	}
	if len(s.newcomers) >= min(reserveSize, 1+s.told/10) {
		s.reserve = fittest(append(s.reserve, s.newcomers...), min(reserveSize, 4+s.told/5))
		s.newcomers = s.newcomers[:0]
	}
}

// fittest selects as NSGA-II does: by rank, then by crowding.
func fittest(designs []*front.Design, count int) []*front.Design {
	if len(designs) <= count {
		return designs
	}
	objectives, violations := make([][]float64, len(designs)), make([]float64, len(designs))
	for i, d := range designs {
		objectives[i], violations[i] = d.Objectives, d.Violation
	}
	ranks := new(pareto.Sorter).Ranks(objectives, violations)
	last := slices.Sorted(slices.Values(ranks))[count-1]
	kept, tied := make([]*front.Design, 0, 2*count), []*front.Design(nil)
	objectives = objectives[:0]
	for i, d := range designs {
		if ranks[i] < last {
			kept = append(kept, d)
		} else if ranks[i] == last {
			tied, objectives = append(tied, d), append(objectives, d.Objectives)
		}
	}
	var crowder pareto.Crowder
	for _, i := range crowder.Descending(nil, crowder.Distances(objectives))[:count-len(kept)] {
		kept = append(kept, tied[i])
	}
	return kept
}

// measure brings the units of the objectives up to date.
func (s *search) measure() {
	s.nextMeasure = s.told + min(1+s.told/20, 2000)
	if len(s.global.front.Members) == 0 {
		return
	}
	s.usual = make([]float64, len(s.usual))
	valued := s.fitter().Valued(s.history[:min(len(s.history), usualSample)])
	for j := range s.usual {
		values := []float64{s.global.front.Members[0].Objectives[j]}
		for _, d := range valued {
			if !d.Partial {
				values = append(values, d.Objectives[j])
			}
		}
		slices.Sort(values)
		span := cmp.Or(values[len(values)/2]-values[0], values[len(values)-1]-values[0], math.Abs(values[0]), 1)
		s.usual[j] = max(span, 1e-100)
	}
	s.frame = front.FrameOf(s.global.front.Members, s.usual)
	s.reviewDue = true
	s.limitFronts(&s.state)
}

func (s *search) limitFronts(st *state) {
	st.global.front.Limit(s.plan.capacity, st.frame.Span)
	for _, n := range st.niches {
		n.front.Limit(s.plan.capacity, st.frame.Span)
	}
}

// closest returns that many of the designs, those of least distance first.
func closest(designs []*front.Design, count int, distance func(*front.Design) float64) []*front.Design {
	nearness := make([]float64, len(designs))
	for i, d := range designs {
		nearness[i] = -distance(d)
	}
	taken := make([]*front.Design, min(count, len(designs)))
	for k, i := range new(pareto.Crowder).Descending(nil, nearness)[:len(taken)] {
		taken[k] = designs[i]
	}
	return taken
}

// union returns the designs of the lists, each once.
func union(lists ...[]*front.Design) []*front.Design {
	all := slices.Concat(lists...)
	listed := make(map[uint64]bool, len(all))
	return slices.DeleteFunc(all, func(d *front.Design) bool {
		repeated := listed[d.ID]
		listed[d.ID] = true
		return repeated
	})
}

// A pointSet holds 64-bit digests of points. A collision only passes over one point.
type pointSet struct {
	digests []uint64
	index   map[uint64]struct{}
}

func digest(x problems.Point) uint64 {
	sum := uint64(len(x))
	for _, value := range x {
		sum = (sum ^ math.Float64bits(value+0)) * 0x9e3779b97f4a7c15
		sum = (sum ^ sum>>32) * 0xbf58476d1ce4e5b9
		sum ^= sum >> 29
	}
	return sum
}

func (p *pointSet) has(x problems.Point) bool {
	_, found := p.index[digest(x)]
	return found
}

func (p *pointSet) add(x problems.Point) {
	if p.index == nil {
		p.index = map[uint64]struct{}{}
	}
	sum := digest(x)
	if p.index[sum] = struct{}{}; len(p.index) > len(p.digests) {
		p.digests = append(p.digests, sum)
	}
}
