package population

import (
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// A Ranker ranks and selects individuals. It holds only buffers, and the zero value is ready.
type Ranker struct {
	sorter     pareto.Sorter
	crowder    pareto.Crowder
	objectives [][]float64
	violations []float64
	starts     []int
	order      []int
	sorted     []Individual
}

func (r *Ranker) gather(individuals []Individual) {
	r.objectives, r.violations = r.objectives[:0], r.violations[:0]
	for i := range individuals {
		r.objectives = append(r.objectives, individuals[i].Objectives)
		r.violations = append(r.violations, individuals[i].Violation)
	}
}

// Sort sets each Rank by feasibility-first dominance, and sorts by it, keeping the order within a rank.
func (r *Ranker) Sort(individuals []Individual) {
	r.gather(individuals)
	ranks := r.sorter.Ranks(r.objectives, r.violations)
	r.starts = append(r.starts[:0], make([]int, len(individuals)+1)...)
	for _, rank := range ranks {
		r.starts[rank+1]++
	}
	for rank := range individuals {
		r.starts[rank+1] += r.starts[rank]
	}
	r.sorted = append(r.sorted[:0], individuals...)
	for i, rank := range ranks {
		r.sorted[i].Rank = rank
		individuals[r.starts[rank]] = r.sorted[i]
		r.starts[rank]++
	}
}

// Crowd sets the Crowding of the individuals of one front, and moves the
// least crowded keep of them to its start. It returns those.
func (r *Ranker) Crowd(front []Individual, keep int) []Individual {
	r.gather(front)
	distances := r.crowder.Distances(r.objectives)
	for i, distance := range distances {
		front[i].Crowding = distance
	}
	if len(front) <= keep {
		return front
	}
	r.order = r.crowder.Descending(r.order[:0], distances)
	r.sorted = append(r.sorted[:0], front...)
	for to, from := range r.order {
		front[to] = r.sorted[from]
	}
	return front[:keep]
}

// Survive reorders the individuals and returns the best size of them by rank and
// then crowding, both of which it sets. This is the survival of NSGA-II.
func (r *Ranker) Survive(individuals []Individual, size int) []Individual {
	r.Sort(individuals)
	size = min(size, len(individuals))
	for kept := 0; kept < size; {
		kept += len(r.Crowd(Leading(individuals[kept:]), size-kept))
	}
	return individuals[:size]
}

// Leading returns the individuals, sorted by rank, that share the first one's rank.
func Leading(sorted []Individual) []Individual {
	end, _ := slices.BinarySearchFunc(sorted, 0, func(one Individual, _ int) int {
		return one.Rank - sorted[0].Rank - 1
	})
	return sorted[:end]
}

// Tournament returns the index of the better of two different individuals drawn
// at random: the one of lower rank, then the one with the greater crowding distance.
func Tournament(rng *random.Generator, individuals []Individual) int {
	n := len(individuals)
	if n == 1 {
		return 0
	}
	i, j := rng.IntN(n), rng.IntN(n-1)
	if j >= i {
		j++
	}
	a, b := &individuals[i], &individuals[j]
	if b.Rank < a.Rank || b.Rank == a.Rank && b.Crowding > a.Crowding {
		return j
	}
	return i
}
