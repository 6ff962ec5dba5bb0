package pareto

import (
	"math"
	"slices"
	"sort"
)

// NonDominated returns, in ascending order, the indices of the points that no
// other dominates. Equal vectors are all kept.
func NonDominated(points [][]float64) []int {
	return Best(points, nil)
}

// Best is [NonDominated] under feasibility-first dominance. Nil violations
// mean that every point is feasible.
func Best(points [][]float64, violations []float64) []int {
	var sorter Sorter
	var best []int
	for i, rank := range sorter.ranksUpTo(points, violations, 1) {
		if rank == 0 {
			best = append(best, i)
		}
	}
	return best
}

// A Sorter ranks points and keeps its buffers between calls. The zero value is ready.
type Sorter struct {
	keys   []key
	ranks  []int
	tails  []float64
	stairs []staircase
	tree   rankTree
}

// A key keeps the value being sorted on beside its index, for the cache's sake.
type key struct {
	value float64
	index int
}

// Ranks returns the rank of each point under feasibility-first dominance: 0 for
// the non-dominated, 1 for those that only rank 0 dominates, and so on. Nil
// violations mean that every point is feasible. The next call reuses the result.
//
// It takes O(n log n) time with two objectives, a further factor of the
// logarithm of the number of ranks with three, and searches a k-d tree beyond.
func (s *Sorter) Ranks(points [][]float64, violations []float64) []int {
	return s.ranksUpTo(points, violations, math.MaxInt)
}

// ranksUpTo does not tell apart the ranks from limit on.
func (s *Sorter) ranksUpTo(points [][]float64, violations []float64, limit int) []int {
	s.ranks = resized(s.ranks, len(points))
	s.keys = resized(s.keys, len(points))
	for i := range s.keys {
		s.keys[i] = key{index: i}
		if violations != nil {
			s.keys[i].value = violations[i]
		}
	}
	if violations != nil {
		sortKeys(s.keys)
	}
	first := 0
	for rest := s.keys; len(rest) > 0; {
		group := rest[:tied(rest)]
		rest = rest[len(group):]
		count := 0
		if first < limit {
			count = s.sweep(points, group, limit-first)
		}
		for _, k := range group {
			if count == 0 {
				s.ranks[k.index] = 0
			}
			s.ranks[k.index] += first
		}
		first += count
	}
	return s.ranks
}

// sweep ranks a group in lexicographic order, in which only an earlier point can
// dominate a later one. It returns the number of ranks.
func (s *Sorter) sweep(points [][]float64, group []key, limit int) int {
	sortLexically(points, group, 0)
	objectives := len(points[group[0].index])
	s.tails, s.stairs = s.tails[:0], s.stairs[:0]
	if objectives > 3 {
		s.tree.build(points, group)
	}
	count, rank := 0, 0
	for i, k := range group {
		point := points[k.index]
		switch {
		case i > 0 && k.value == group[i-1].value && slices.Equal(point, points[group[i-1].index]):
		case objectives <= 2:
			rank = s.placeOnTails(point[objectives-1], limit)
		case objectives == 3:
			rank = s.placeOnStairs(step{point[1], point[2]}, limit)
		default:
			rank = s.tree.place(k.index, limit)
		}
		s.ranks[k.index] = rank
		count = max(count, rank+1)
	}
	return count
}

// placeOnTails needs only the least last objective of each rank.
func (s *Sorter) placeOnTails(last float64, limit int) int {
	rank := sort.Search(len(s.tails), func(r int) bool { return s.tails[r] > last })
	if rank < len(s.tails) {
		s.tails[rank] = last
	} else if rank < limit {
		s.tails = append(s.tails, last)
	}
	return rank
}

func (s *Sorter) placeOnStairs(p step, limit int) int {
	rank := sort.Search(len(s.stairs), func(r int) bool { return !s.stairs[r].covers(p) })
	if rank < len(s.stairs) {
		s.stairs[rank].add(p)
	} else if rank < limit {
		s.stairs = append(s.stairs, staircase{{p}})
	}
	return rank
}

// sortLexically sorts by the objectives from that one on, and leaves its values in the keys.
func sortLexically(points [][]float64, keys []key, objective int) {
	for i := range keys {
		keys[i].value = points[keys[i].index][objective]
	}
	sortKeys(keys)
	if objective+1 == len(points[keys[0].index]) {
		return
	}
	for len(keys) > 0 {
		run, value := keys[:tied(keys)], keys[0].value
		keys = keys[len(run):]
		if len(run) > 1 {
			sortLexically(points, run, objective+1)
			for i := range run {
				run[i].value = value
			}
		}
	}
}

// tied returns the length of the leading run of equal values.
func tied(keys []key) int {
	n := 1
	for n < len(keys) && keys[n].value == keys[0].value {
		n++
	}
	return n
}

func resized[T any](buffer []T, n int) []T {
	return slices.Grow(buffer[:0], n)[:n]
}
