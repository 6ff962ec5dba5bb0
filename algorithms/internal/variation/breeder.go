package variation

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

const (
	maxIndex = 1000
	// A space can be so small that every child is a copy.
	maxNudges = 20
)

// Settings are those of a [Breeder]. [Settings.Validate] names them by their keys in a study.
type Settings struct {
	// Crossover is the probability that a pair is crossed.
	Crossover      float64
	CrossoverIndex float64
	// Mutation is the mean number of variables mutated in a child, though never more than half.
	Mutation      float64
	MutationIndex float64
}

// Standard returns the settings that are usual in the literature.
func Standard() Settings {
	return Settings{Crossover: 0.9, CrossoverIndex: 15, Mutation: 1, MutationIndex: 20}
}

// Validate returns the first setting that is out of range.
func (s Settings) Validate() error {
	return cmp.Or(
		options.InRange("crossover", s.Crossover, 0, 1),
		options.InRange("crossover_index", s.CrossoverIndex, 0, maxIndex),
		options.InRange("mutation", s.Mutation, 0, 10_000),
		options.InRange("mutation_index", s.MutationIndex, 0, maxIndex),
	)
}

// A Breeder combines simulated binary crossover and polynomial mutation. It holds no state.
type Breeder struct {
	Space *space.Space
	Settings
}

// Pair returns two new canonical children. Where the space allows, neither is a copy of a parent.
func (b *Breeder) Pair(rng *random.Generator, mother, father problems.Point) (first, second problems.Point) {
	first = slices.Clone(b.Space.Complete(rng, mother, father))
	second = slices.Clone(b.Space.Complete(rng, father, mother))
	if rng.Float64() < b.Crossover {
		SimulatedBinary(rng, b.Space, first, second, b.CrossoverIndex)
	}
	b.mutate(rng, first, mother, father)
	b.mutate(rng, second, mother, father)
	return first, second
}

// Mutant returns a new canonical point that differs from the parent, where the space allows.
func (b *Breeder) Mutant(rng *random.Generator, parent problems.Point) problems.Point {
	child := slices.Clone(b.Space.Complete(rng, parent, nil))
	b.mutate(rng, child, parent)
	return child
}

// Sample returns a random canonical point.
func (b *Breeder) Sample(rng *random.Generator) problems.Point { return b.Space.Sample(rng) }

func (b *Breeder) mutate(rng *random.Generator, child problems.Point, parents ...problems.Point) {
	probability := min(0.5, b.Mutation/float64(max(1, len(b.Space.Free))))
	Mutate(rng, b.Space, child, b.Space.Free, probability, b.MutationIndex)
	Distinguish(rng, b.Space, child, b.MutationIndex, parents...)
}

// Distinguish canonicalises child and, while it equals one of the canonical
// parents, perturbs one variable at a time.
func Distinguish(rng *random.Generator, s *space.Space, child problems.Point, index float64, parents ...problems.Point) {
	nudge(rng, s, child, parents, func() {
		i := s.Free[rng.IntN(len(s.Free))]
		child[i] = Perturb(rng, &s.Dimensions[i], child[i], index)
	})
}

// nudge canonicalises child, and calls change while it equals one of the parents.
func nudge(rng *random.Generator, s *space.Space, child problems.Point, parents []problems.Point, change func()) {
	s.Canonicalize(child)
	isChild := func(parent problems.Point) bool { return slices.Equal(parent, child) }
	for nudges := 0; nudges < maxNudges && len(s.Free) > 0 && slices.ContainsFunc(parents, isChild); nudges++ {
		copy(child, s.Complete(rng, child, nil))
		change()
		s.Canonicalize(child)
	}
}
