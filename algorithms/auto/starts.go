package auto

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// A start is a design to descend from, and the nearest one that is better.
type start struct{ design, better *front.Design }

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

// startFromCluster vets the next start that nearest-better clustering gives.
func (s *search) startFromCluster() {
	if len(s.tasks) >= mostTasks {
		return
	}
	if len(s.starts) == 0 && s.told >= s.nextClustering {
		s.nextClustering = s.told + 10 + s.told/40
		s.findStarts()
	}
	if len(s.starts) == 0 {
		return
	}
	next := s.starts[0]
	s.starts = s.starts[1:]
	next.design.Visited = s.told
	s.startTest(&task{stage: vetting, best: next.design, other: next.better})
}

// findStarts picks good designs that lie far from any better one, as nearest-better
// clustering does (Preuss 2010). Members of fronts count as the best.
func (s *search) findStarts() {
	sample := pareto.Thin(s.global.front.Members, frontSample)
	better := slices.Clone(pareto.Thin(s.global.front.Members, 60))
	for _, n := range s.niches {
		better = append(better, pareto.Thin(n.front.Members, 20)...)
	}
	settled := len(better)
	feasible := slices.DeleteFunc(slices.Clone(s.history), func(d *front.Design) bool {
		return !d.Feasible() || s.rng.IntN(len(s.history)) >= mostClustered
	})
	startsAtOnce := min(6+s.told/200, 24)
	ranked := closest(feasible, len(feasible), func(d *front.Design) float64 { return s.frame.Height(d, sample) })
	var merits []float64
	bar, outlying := 0.0, 0.0
	for _, d := range ranked {
		// The worse a design is among those that lie alone, the more alone it must be.
		discount := 1 / (1 + outlying/40)
		nearest, apart := s.nearestBeyond(better, d, max(bar/discount, reach*reach))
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
func (s *search) nearestBeyond(designs []*front.Design, d *front.Design, bar float64) (nearest *front.Design, least float64) {
	least = math.Inf(1)
	for _, other := range designs {
		if apart := s.metric.Squared(d, other); apart < bar {
			return nil, 0
		} else if apart < least {
			nearest, least = other, apart
		}
	}
	return nearest, least
}

// samplesPerStart keeps the samples to a small part of what a descent costs.
func (s *search) samplesPerStart() int { return iterationOverhead + len(s.geometry.Axes)/4 }

// explored returns designs that stand for every place that a descent has reached.
func (s *search) explored() []*front.Design {
	designs := slices.Concat(pareto.Thin(s.global.front.Members, frontSample), s.bottoms)
	for _, n := range s.niches {
		designs = append(designs, pareto.Thin(n.front.Members, frontSample)...)
	}
	for _, t := range s.tasks {
		if t.counts {
			designs = append(designs, t.best)
		}
	}
	return designs
}

// distantSample returns a random point that is far from the explored places. Distance alone
// would lead to the corners, so the candidates keep a random margin from the bounds.
func (s *search) distantSample() problems.Point {
	g, explored, margin := s.geometry, s.explored(), 0.25*s.rng.Float64()
	candidates := make([]*front.Design, sampleCandidates)
	for k := range candidates {
		x := g.Sample(s.rng)
		for _, axis := range g.Axes {
			x[axis.Variable] = g.Value(axis, margin+(1-2*margin)*s.rng.Float64())
		}
		g.Canonicalize(x)
		candidates[k] = &front.Design{Point: x, Place: g.Place(x)}
	}
	return closest(candidates, 1, func(d *front.Design) float64 { return -s.metric.Squared(d, s.metric.Nearest(explored, d)) })[0].Point
}

// startFromSample starts a descent from the sample that is best for its distance from the explored places,
// since another basin would explain that. It compares ranks, so a basin's shape does not matter.
func (s *search) startFromSample() {
	samples := slices.DeleteFunc(slices.Clone(s.samples), func(d *front.Design) bool { return d.Visited > 0 })
	if len(samples) == 0 && len(s.tasks) == 0 {
		s.sampled = 0
	}
	if len(samples) == 0 || len(s.tasks) >= mostTasks || !s.surveyed() {
		return
	}
	explored, global := s.explored(), pareto.Thin(s.global.front.Members, frontSample)
	ranks := map[*front.Design]int{}
	byHeight := closest(samples, len(samples), func(d *front.Design) float64 { return s.frame.Height(d, global) })
	for rank, d := range byHeight {
		if ranks[d] = rank; !d.Feasible() {
			ranks[d] += len(samples) / 2
		}
	}
	for rank, d := range closest(samples, len(samples), func(d *front.Design) float64 {
		return s.metric.Squared(d, s.metric.Nearest(explored, d))
	}) {
		ranks[d] -= rank
	}
	from := slices.MinFunc(byHeight, func(a, b *front.Design) int { return ranks[a] - ranks[b] })
	s.sampled, from.Visited = 0, s.told
	s.startDescent(&task{best: from, counts: true, known: slices.Clone(global)})
}
