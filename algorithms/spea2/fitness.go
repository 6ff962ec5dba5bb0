package spea2

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// A selector holds the settings and buffers of environmental selection.
//
// The paper's fitness is R + 1/(σ+2), of a whole raw fitness R and the distance σ
// to the k-th nearest neighbour. Here Rank holds R and Crowding holds σ², which
// puts individuals in the same order.
type selector struct {
	size      int
	normalize bool
	ranker    population.Ranker
	table     []float64
}

func (s *selector) survive(_ *random.Generator, pool []population.Individual, _ int) []population.Individual {
	s.ranker.Sort(pool)
	front := population.Leading(pool)
	if len(front) >= s.size {
		s.setDensity(pool, len(front))
		s.table = population.Coordinates(s.table, front, s.normalize)
		return truncate(front, s.table, s.size)
	}
	s.setDensity(pool, len(pool))
	setRawFitness(pool)
	slices.SortStableFunc(pool, func(a, b population.Individual) int {
		return cmp.Or(a.Rank-b.Rank, cmp.Compare(b.Crowding, a.Crowding))
	})
	return pool[:min(s.size, len(pool))]
}

// setRawFitness gives each individual the summed strengths of those that dominate it.
// The pool must be sorted by rank, so that only a later individual can be dominated.
func setRawFitness(pool []population.Individual) {
	for i := range pool {
		pool[i].Rank = 0
	}
	var dominated []int
	for i := range pool {
		dominated = dominated[:0]
		for j := i + 1; j < len(pool); j++ {
			if pareto.Compare(pool[i].Objectives, pool[i].Violation, pool[j].Objectives, pool[j].Violation) < 0 {
				dominated = append(dominated, j)
			}
		}
		for _, j := range dominated {
			pool[j].Rank += len(dominated)
		}
	}
}

// setDensity measures the first count individuals against a pool of two or more.
func (s *selector) setDensity(pool []population.Individual, count int) {
	s.table = population.Coordinates(s.table, pool, s.normalize)
	width := len(pool[0].Objectives)
	// Its first entry is the individual itself.
	nearest := make([]float64, 1+int(math.Sqrt(float64(len(pool)))))
	for i := range count {
		findNearest(nearest, s.table[i*width:(i+1)*width], s.table)
		pool[i].Crowding = nearest[len(nearest)-1]
	}
}

// findNearest fills nearest with the least squared distances from a point to the rows of a table, rising.
func findNearest(nearest, point, table []float64) {
	for i := range nearest {
		nearest[i] = math.Inf(1)
	}
	last := len(nearest) - 1
	for start := 0; start < len(table); start += len(point) {
		squared := clustering.SquaredDistance(point, table[start:])
		if squared >= nearest[last] {
			continue
		}
		i := last
		for ; i > 0 && nearest[i-1] > squared; i-- {
			nearest[i] = nearest[i-1]
		}
		nearest[i] = squared
	}
}
