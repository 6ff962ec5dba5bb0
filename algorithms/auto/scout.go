package auto

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	leastScoutRadius, mostScoutRadius = 3e-4, 0.15
	mostRounds                        = 40
	// A round that gains less than this share of what is left to gain, plus leastGain, has stalled.
	stallShare, leastGain = 0.03, 0.003
	// Below this radius a scout also tries its last two steps again, this many times as long.
	creepingRadius, patternLength = 0.02, 3
	// A survey for starts takes the square of its designs, so it sees about this many.
	surveyed = 1000
)

// A start is a design to scout from, and the nearest one that is better.
type start struct{ design, better *front.Design }

func (s *search) startScout() {
	if len(s.quests) >= mostQuests {
		return
	}
	if len(s.starts) == 0 && s.told >= s.nextSurvey {
		s.nextSurvey = s.told + 10 + s.told/40
		s.findStarts()
	}
	if len(s.starts) == 0 {
		return
	}
	next := s.starts[0]
	s.starts = s.starts[1:]
	next.design.Visited = s.told
	s.startQuest(&quest{stage: screening, best: next.design, other: next.better})
}

// findStarts picks good designs that lie far from any better one, as nearest-better
// clustering does (Preuss 2010). Members of fronts count as the best.
func (s *search) findStarts() {
	sample := pareto.Thin(s.global.front.Members, 24)
	better := slices.Clone(pareto.Thin(s.global.front.Members, 60))
	for _, n := range s.niches {
		better = append(better, pareto.Thin(n.front.Members, 20)...)
	}
	settled := len(better)
	feasible := slices.DeleteFunc(slices.Clone(s.history), func(d *front.Design) bool {
		return !d.Feasible() || s.rng.IntN(len(s.history)) >= surveyed
	})
	startsAtOnce := min(6+s.told/200, 24)
	ranked := closest(feasible, len(feasible), func(d *front.Design) float64 { return s.frame.Height(d, sample) })
	var merits []float64
	bar, outlying := 0.0, 0.0
	for _, d := range ranked {
		// The worse a design is among those that lie alone, the more alone it must be.
		discount := 1 / (1 + outlying/40)
		nearest, apart := nearestBeyond(better, d, max(bar/discount, reach*reach))
		if better = append(better, d); nearest == nil {
			continue
		}
		outlying++
		if d.Visited > 0 && s.told < 3*d.Visited || slices.ContainsFunc(better[:settled], func(m *front.Design) bool { return s.adjacent(m, d) }) {
			continue
		}
		i, _ := slices.BinarySearch(merits, -apart*discount)
		merits, s.starts = slices.Insert(merits, i, -apart*discount), slices.Insert(s.starts, i, start{d, nearest})
		if len(merits) > startsAtOnce {
			merits, s.starts = merits[:startsAtOnce], s.starts[:startsAtOnce]
			bar = -merits[startsAtOnce-1]
		}
	}
}

// nearestBeyond returns the nearest of the designs to d and its squared distance,
// or nil as soon as that is known to be under the bar.
//
//go:norace
func nearestBeyond(designs []*front.Design, d *front.Design, bar float64) (nearest *front.Design, least float64) {
	least = math.Inf(1)
	for _, other := range designs {
		if apart := clustering.SquaredDistance(d.Place, other.Place); apart < bar {
			return nil, 0
		} else if apart < least {
			nearest, least = other, apart
		}
	}
	return nearest, least
}

// beginDescent aims a scout at the part of the global front that it is nearest
// to, though not at its very end, where an objective may hide any basin.
func (s *search) beginDescent(q *quest) bool {
	members := s.global.front.Members
	nearest := closest(members, 1, func(d *front.Design) float64 { return s.frame.Height(q.best, []*front.Design{d}) })[0]
	middle := closest(members, 1, func(d *front.Design) float64 { return s.frame.Excess(d.Objectives, s.frame.Low) })[0]
	q.aim = surrogate.Aim{Frame: s.frame, Target: make([]float64, len(s.usual))}
	for j := range q.aim.Target {
		q.aim.Target[j] = (nearest.Objectives[j] + middle.Objectives[j]) / 2
	}
	q.stage, q.radius = descending, min(math.Sqrt(clustering.SquaredDistance(q.best.Place, q.other.Place))/3, mostScoutRadius)
	return s.layRound(q)
}

// descend ends a round of a trust-region descent, and reports whether the quest goes on.
func (s *search) descend(q *quest) bool {
	before := q.best
	for _, d := range q.results {
		d.Visited = s.told
		if d.Feasible() && q.aim.Miss(d.Objectives) < q.aim.Miss(q.best.Objectives) {
			q.best = d
		}
	}
	gain := q.aim.Miss(before.Objectives) - q.aim.Miss(q.best.Objectives)
	height := s.frame.Height(q.best, s.global.front.Members)
	// Moving along a local front is no progress.
	if height > 0 {
		gain = min(gain, 2*(s.frame.Height(before, s.global.front.Members)-height))
	}
	if q.stalls++; gain > stallShare*height+leastGain {
		q.stalls = 0
	}
	stride := s.stride(before, q.best)
	// A step well beyond the radius has found the way along a valley.
	if stride > 2*q.radius {
		q.stalls = min(q.stalls, 2)
	}
	if q.best != before {
		q.trail = append(q.trail[max(0, len(q.trail)-1):], before)
	}
	q.radius = min(max(2*stride, 0.4*q.radius), mostScoutRadius)
	q.rounds++
	if s.arrived(q) {
		return false
	}
	near := s.promising(q.best)
	// A scout that is not yet good enough looks closer before it gives up, since its basin may be narrow.
	patient := !near && q.stalls < 5
	if (q.stalls < 3 || patient) && q.radius > leastScoutRadius && q.rounds < mostRounds {
		return s.layRound(q)
	}
	if !near {
		return false
	}
	if q.other = s.counterpartBeyond(q.best); q.other == nil {
		return false
	}
	q.stage = confirming
	s.layTrial(q)
	return true
}

// arrived reports whether a scout has come to a front that is known, or to a scout that is ahead of it.
func (s *search) arrived(q *quest) bool {
	if s.nicheOf(q.best) != nil || slices.ContainsFunc(s.quests, func(other *quest) bool {
		return other.stage == descending && s.adjacent(other.best, q.best) &&
			q.aim.Miss(other.best.Objectives) < q.aim.Miss(q.best.Objectives)
	}) {
		return true
	}
	// A few members of the global front may be the scout's own finds.
	nearby := 0
	for _, d := range s.global.front.Members {
		if d.Visited == 0 && s.adjacent(d, q.best) {
			nearby++
		}
	}
	return nearby >= min(3, len(s.global.front.Members))
}

// layRound queues the models' best point within the radius, and random ones that keep the models honest.
func (s *search) layRound(q *quest) bool {
	g := s.geometry
	rows := closest(union([]*front.Design{q.best}, s.history), s.localRows()*2/3, func(d *front.Design) float64 {
		return clustering.SquaredDistance(d.Place, q.best.Place)
	})
	steps := 0
	if q.rounds%2 == 0 {
		steps = 5
	}
	if models := surrogate.Fit(g, rows, &q.tuning, steps); models != nil {
		q.queue = append(q.queue, models.Descend(q.best, q.aim, q.radius, nil).Point)
		// The radius shrinks to the width of a narrow valley, whose floor may still fall a long way.
		if wide := 15 * q.radius; wide < mostScoutRadius {
			if x := models.Descend(q.best, q.aim, wide, nil); !breed.Within(x, q.best, g.Axes, 2*q.radius) {
				q.queue = append(q.queue, x.Point)
			}
		}
	}
	// The pattern move of Hooke and Jeeves (1961).
	if len(q.trail) > 1 && q.radius < creepingRadius {
		x := variation.Between(g.Space, q.best.Point, q.trail[0].Point, -patternLength)
		g.Canonicalize(x)
		q.queue = append(q.queue, x)
	}
	for range 1 + len(g.Axes)/4 {
		q.queue = append(q.queue, s.near(q.best, q.radius/2))
	}
	return true
}

// stride returns the greatest difference between two designs along any axis.
func (s *search) stride(a, b *front.Design) (stride float64) {
	for _, axis := range s.geometry.Axes {
		stride = max(stride, math.Abs(a.Place[axis.Column]-b.Place[axis.Column]))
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
