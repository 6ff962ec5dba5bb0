package cpea

import (
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

const (
	// The paper gives neither; with these its population sizes are reproduced.
	blendAlpha  = 0.5
	outbreeding = 0.5

	// Crossover cannot bring back a discrete value that the population has lost,
	// so a child has this many of them mutated on average.
	discreteMutation = 0.2
	mutationIndex    = 20

	maxChallengers = 8
)

func (s *search) breed(home int) problems.Point {
	mother, father := s.parents(home)
	child := variation.Blend(s.rng, s.space,
		s.space.Complete(s.rng, mother, father), s.space.Complete(s.rng, father, mother), blendAlpha)
	s.mutate(child, s.discrete, discreteMutation)
	s.mutate(child, s.space.Free, s.options.Mutation)
	variation.Distinguish(s.rng, s.space, child, mutationIndex, mother, father)
	return child
}

func (s *search) mutate(child problems.Point, variables []int, mean float64) {
	probability := min(0.5, mean/float64(max(1, len(variables))))
	variation.Mutate(s.rng, s.space, child, variables, probability, mutationIndex)
}

// parents picks both by tournament. The smaller the cluster, the likelier the
// mate is local, except that a lone member has to look elsewhere.
func (s *search) parents(home int) (mother, father problems.Point) {
	members := s.clusters[home]
	first := s.pick(members)
	share := float64(len(members)) / float64(size(s.clusters))
	if len(s.clusters) > 1 && (len(members) == 1 || s.rng.Float64() < outbreeding*share) {
		other := s.clusters[(home+1+s.rng.IntN(len(s.clusters)-1))%len(s.clusters)]
		return members[first].Point, other[s.pick(other)].Point
	}
	second := s.pick(members)
	if second == first && len(members) > 1 {
		second = (first + 1 + s.rng.IntN(len(members)-1)) % len(members)
	}
	return members[first].Point, members[second].Point
}

// pick holds a tournament on local rank: between two members when one point is out
// at a time. Many points out mean fewer rounds of selection for the same budget,
// which a larger tournament makes up for.
func (s *search) pick(members cluster) int {
	winner := population.Tournament(s.rng, members)
	for range min(maxChallengers, s.out/2) {
		if challenger := s.rng.IntN(len(members)); members[challenger].Rank < members[winner].Rank {
			winner = challenger
		}
	}
	return winner
}
