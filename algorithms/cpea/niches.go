package cpea

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// The automatic count starts from more clusters than there are likely to be
// fronts. From then on, only the verdict of a trial merges or splits them.
const (
	firstNiches = 16
	maxNiches   = 32
	// Each cluster breeds about so many children between two rounds of trials.
	roundLength = 20
	// A smaller part of a cluster is not worth splitting off.
	minNiche = 4
	// Clusters merge only after so many probes.
	minProbes = 3
	// Configurations have no path between them to try, so this many are kept apart.
	configurations = 8
)

// coreSize bounds the cost of looking for gaps.
const coreSize = 48

// A core stands for the best rank of a cluster.
type core struct {
	members []population.Individual
	places  [][]float64
}

func (c *core) add(from core, i int) {
	c.members, c.places = append(c.members, from.members[i]), append(c.places, from.places[i])
}

// A gap is the closest pair of members, of one kind, between two cores.
type gap struct {
	ends  []population.Individual
	width float64
}

// review opens a round of trials when one is due: each cluster tries the gap to
// a neighbour, and any wide gap within itself.
func (s *search) review() {
	if len(s.trials) > 0 || s.calm < roundLength*len(s.clusters) {
		return
	}
	s.calm = 0
	cores := make([]core, len(s.clusters))
	for i, members := range s.clusters {
		cores[i].members, _ = spread(nil, nil, population.Leading(members), coreSize)
		cores[i].places = s.features.places(cores[i].members, s.atlas.scales)
	}
	for home := range cores {
		if other, g := s.neighbour(cores, home); g.ends != nil && !s.onTrial(home, other) {
			s.trials = append(s.trials, trial{home: home, other: other, ends: s.crossings(cores[home], cores[other], g)})
		}
		if g := s.rift(cores[home]); g.ends != nil && len(s.clusters) < maxNiches {
			s.trials = append(s.trials, trial{home: home, other: home, ends: g.ends})
		}
	}
}

// neighbour returns the nearest cluster or, now and then, the next: the nearest
// may lie across a ridge while the next is in the same valley.
func (s *search) neighbour(cores []core, home int) (int, gap) {
	gaps := make([]gap, len(cores))
	var order []int
	for other := range cores {
		if other == home {
			continue
		}
		if gaps[other] = s.gapBetween(cores[home], cores[other]); gaps[other].ends != nil {
			order = append(order, other)
		}
	}
	if len(order) == 0 {
		return home, gap{}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(gaps[a].width, gaps[b].width) })
	other := order[0]
	if len(order) > 1 && s.rng.IntN(4) == 0 {
		other = order[1]
	}
	return other, gaps[other]
}

// crossings returns the pairs between which to look for a ridge before two clusters
// merge. The closest pair is not enough, as a cluster can straddle two valleys. So
// the members that merging would cost their rank are paired with the nearest member
// that dominates them, and the widest of those gaps are tried too.
func (s *search) crossings(a, b core, closest gap) []population.Individual {
	gaps := s.losses(s.losses(nil, a, b), b, a)
	slices.SortStableFunc(gaps, func(a, b gap) int { return cmp.Compare(b.width, a.width) })
	ends := closest.ends
	// Neighbours in the list are alike, so ever more of them are passed over.
	for i := 0; i < len(gaps) && len(ends) < 2*len(stations); i = 2*i + 1 {
		ends = append(ends, gaps[i].ends...)
	}
	return append(ends, slices.Repeat(closest.ends, max(0, minProbes-len(ends)/2))...)
}

// losses appends the gap from each loser to the nearest winner of its kind that dominates it.
func (s *search) losses(gaps []gap, losers, winners core) []gap {
	for i, loser := range losers.members {
		var betters core
		for j, winner := range winners.members {
			if pareto.Compare(winner.Objectives, winner.Violation, loser.Objectives, loser.Violation) < 0 {
				betters.add(winners, j)
			}
		}
		if g := s.gapBetween(core{losers.members[i : i+1], losers.places[i : i+1]}, betters); g.ends != nil {
			gaps = append(gaps, g)
		}
	}
	return gaps
}

// rift returns the gap between Ward's two halves of a core, if it is wider than their radii together.
func (s *search) rift(whole core) gap {
	var halves [2]core
	for i, label := range clustering.Ward(whole.places).CutCount(2) {
		halves[label].add(whole, i)
	}
	if min(len(halves[0].members), len(halves[1].members)) < minNiche {
		return gap{}
	}
	g := s.gapBetween(halves[0], halves[1])
	if g.width <= clustering.Radius(halves[0].places)+clustering.Radius(halves[1].places) {
		return gap{}
	}
	return g
}

// gapBetween has no ends where the cores share no kind of design.
func (s *search) gapBetween(a, b core) gap {
	var ends []population.Individual
	least := math.Inf(1)
	for i, from := range a.places {
		for j, to := range b.places {
			squared := clustering.SquaredDistance(from, to)
			if squared < least && s.features.sameKind(a.members[i].Point, b.members[j].Point) {
				ends, least = append(ends[:0], a.members[i], b.members[j]), squared
			}
		}
	}
	return gap{ends, math.Sqrt(least)}
}

// merge joins two clusters. Their other trials lapse: a cluster on a ridge leads
// down into both valleys, and must not unite them.
func (s *search) merge(a, b int) {
	kept, gone := min(a, b), max(a, b)
	s.dismiss(kept)
	s.dismiss(gone)
	s.clusters[kept] = append(s.clusters[kept], s.clusters[gone]...)
	s.ranker.Sort(s.clusters[kept])
	s.clusters = slices.Delete(s.clusters, gone, gone+1)
	for i := range s.trials {
		for _, index := range []*int{&s.trials[i].home, &s.trials[i].other} {
			if *index > gone {
				*index--
			}
		}
	}
	s.atlas = s.chart(s.clusters)
	// More may be waiting to merge, so the next round comes sooner.
	s.calm += roundLength
}

// split divides a cluster between the two ends of a gap.
func (s *search) split(home int, ends []population.Individual) {
	scales := s.atlas.scales
	poles := atlas{places: s.features.places(ends, scales), labels: []int{0, 1}, scales: scales}
	parts := s.assign(&poles, s.clusters[home], 2)
	if len(parts[0]) == 0 || len(parts[1]) == 0 || len(s.clusters) >= maxNiches {
		return
	}
	s.dismiss(home)
	s.ranker.Sort(parts[0])
	s.ranker.Sort(parts[1])
	s.clusters[home] = parts[0]
	s.clusters = append(s.clusters, parts[1])
	s.atlas = s.chart(s.clusters)
}
