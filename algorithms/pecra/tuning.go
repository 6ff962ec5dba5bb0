package pecra

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

const (
	// Fine tuning gets at most one part in so many of the budget.
	budgetParts = 3
	maxRounds   = 30
	// The grid and the edges may each use this share of what is left in a round.
	gridShare = 0.5
	edgeShare = 0.25
	// An edge is narrowed to this share of the regions' whole length, and never below leastGap.
	edgePrecision = 2e-5
	leastGap      = 1e-12
)

// tuning is the state of the second stage. It proceeds in rounds, each planned from all results before it.
type tuning struct {
	// places holds those of this round that are not yet asked for.
	places []float64
	// rounds and allowance count the rounds and the evaluations that are left.
	rounds, allowance int
	// budget is that under which it last began.
	budget int
	// final says that it began after the last generation, and cramped that the budget cut its allowance.
	final, cramped bool
}

func (s *search) reserve() int { return min(s.options.Samples, max(1, s.budget/budgetParts)) }

// tuningIsDue holds after the last generation, and when the budget is down to the
// reserve. In that case evolution goes on afterwards, with what is left or added.
func (s *search) tuningIsDue() bool {
	newBudget := s.tuning.budget != s.budget
	if s.evolved() {
		return !s.tuning.final || s.tuning.cramped && newBudget
	}
	return s.budget > 0 && newBudget && len(s.samples)+len(s.out) >= s.budget-s.reserve()
}

func (s *search) beginTuning() {
	allowance := s.options.Samples
	if left := s.budget - len(s.samples); left > 0 {
		allowance = min(allowance, left)
	} else if s.budget > 0 {
		// There are more evaluations than the budget allows, so some were imported for free.
		allowance = s.reserve()
	}
	s.tuning = tuning{
		rounds: maxRounds, allowance: allowance, budget: s.budget,
		final: s.evolved(), cramped: allowance < s.options.Samples,
	}
}

// planRound lays a grid over the intervals and regions, and halves the gaps at their edges.
func (s *search) planRound() {
	if s.tuning.rounds == 0 {
		s.beginTuning()
	}
	t, v := &s.tuning, s.survey()
	gaps := v.inside(s.individuals)
	length := 0.0
	for _, gap := range gaps {
		length += v.width(gap)
	}
	edges := v.edges(max(leastGap, edgePrecision*length))
	edges = edges[:min(len(edges), int(math.Ceil(edgeShare*float64(t.allowance))))]
	for _, gap := range edges {
		t.places = v.divide(t.places, gap, 2)
	}
	step := max(leastGap, length/(gridShare*float64(t.allowance)))
	for _, gap := range gaps {
		t.places = v.divide(t.places, gap, int(math.Ceil(v.width(gap)/step)))
	}
	t.places = t.places[:min(len(t.places), t.allowance)]
	t.allowance -= len(t.places)
	if t.rounds--; len(t.places) == 0 || t.allowance == 0 {
		t.rounds = 0
	}
}

// width measures a gap. Each goes by the index of the sample on its left.
func (v *survey) width(gap int) float64 { return v.span(gap, gap+1) }

// divide appends the places that cut a gap into equal parts.
func (v *survey) divide(places []float64, gap, parts int) []float64 {
	for i := 1; i < parts; i++ {
		places = append(places, v.samples[gap].place+v.width(gap)*float64(i)/float64(parts))
	}
	return places
}

// inside returns the gaps that lie in an individual or in a region.
func (v *survey) inside(individuals []individual) []int {
	var gaps []int
	cover := func(from, to int) {
		for gap := from; gap < to; gap++ {
			gaps = append(gaps, gap)
		}
	}
	index := func(end *sample) int {
		return sort.Search(len(v.samples)-1, func(i int) bool { return v.samples[i].place >= end.place })
	}
	for i := range individuals {
		cover(index(&individuals[i].ends[0]), index(&individuals[i].ends[1]))
	}
	for _, r := range v.regions {
		cover(r.first(), r.last())
	}
	slices.Sort(gaps)
	return slices.Compact(gaps)
}

// edges returns, widest first, the gaps wider than least that lie next to a region or
// to a sample that dominates both its neighbours. Such a sample may be an isolated
// optimum that is ε-dominated only because it is not yet exact.
func (v *survey) edges(least float64) []int {
	var gaps []int
	for _, r := range v.regions {
		gaps = append(gaps, r.first()-1, r.last())
	}
	for i := 1; i+1 < len(v.samples); i++ {
		if one := &v.samples[i]; compare(one, &v.samples[i-1]) < 0 && compare(one, &v.samples[i+1]) < 0 {
			gaps = append(gaps, i-1, i)
		}
	}
	gaps = slices.DeleteFunc(gaps, func(gap int) bool { return gap < 0 || gap+1 == len(v.samples) || v.width(gap) <= least })
	slices.SortFunc(gaps, func(a, b int) int { return cmp.Or(cmp.Compare(v.width(b), v.width(a)), a-b) })
	return slices.Compact(gaps)
}
