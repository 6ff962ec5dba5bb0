package mocs

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// A selector holds the settings and buffers of both selections.
type selector struct {
	Options
	width int

	ranker  population.Ranker
	matcher clustering.Matcher
	means   clustering.Means
	table   []float64
}

func (s *selector) divide(rng *random.Generator, parents []population.Individual) (labels []int, count int) {
	s.table = population.Coordinates(s.table, parents, s.Normalize)
	return s.means.XMeans(rng, s.table, s.width)
}

// survive is the environmental selection of the paper's section 2.1.
func (s *selector) survive(rng *random.Generator, pool []population.Individual, _ int) []population.Individual {
	pool = s.distinct(pool)
	survivors := s.ranker.Survive(pool, s.Population)
	if s.Survival == byCrowding || len(survivors) == len(pool) {
		return survivors
	}
	// The front that was cut, if any, is now sorted by falling crowding distance.
	cut := pool[len(survivors)].Rank
	start := slices.IndexFunc(pool, func(one population.Individual) bool { return one.Rank == cut })
	s.thin(rng, population.Leading(pool[start:]), len(survivors)-start)
	return survivors
}

// distinct keeps the latest of the individuals with equal values, which lets the search cross a plateau.
func (s *selector) distinct(pool []population.Individual) []population.Individual {
	s.table = s.table[:0]
	for i := range pool {
		s.table = append(append(s.table, pool[i].Objectives...), pool[i].Violation)
	}
	labels, sizes := s.matcher.Match(s.table, s.width+1)
	for i, label := range labels {
		pool[label] = pool[i]
	}
	return pool[:len(sizes)]
}

// thin moves the survivors of a front, sorted by falling crowding distance, to its
// start: the boundary points, then the most remote member of each cluster of the rest.
// If k-means leaves clusters empty, the least crowded of the others fill the slots.
func (s *selector) thin(rng *random.Generator, front []population.Individual, slots int) {
	boundary := 0
	for boundary < slots && math.IsInf(front[boundary].Crowding, 1) {
		boundary++
	}
	if boundary == slots {
		return
	}
	s.table = population.Coordinates(s.table, front, s.Normalize)
	labels, count := s.means.KMeans(rng, s.table[boundary*s.width:], s.width, slots-boundary)
	winners, records := make([]int, count), make([]float64, count)
	for i, label := range labels {
		if remoteness := s.remoteness(boundary + i); remoteness >= records[label] {
			winners[label], records[label] = i, remoteness
		}
	}
	inner := front[boundary:]
	var losers []population.Individual
	for i, label := range labels {
		if winners[label] == i {
			inner[i-len(losers)] = inner[i]
		} else {
			losers = append(losers, inner[i])
		}
	}
	copy(inner[count:], losers)
}

// remoteness sums the distances from one row of the table to the others.
func (s *selector) remoteness(i int) float64 {
	point, sum := s.table[i*s.width:(i+1)*s.width], 0.0
	for rest := s.table; len(rest) > 0; rest = rest[s.width:] {
		sum += math.Sqrt(clustering.SquaredDistance(point, rest))
	}
	return sum
}
