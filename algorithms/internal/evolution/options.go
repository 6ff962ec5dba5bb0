package evolution

import (
	"cmp"

	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

const (
	realCoding = "real"
	grayCoding = "gray"
	// grayCrossover is the rate of Koch and Zell (2002).
	grayCrossover = 0.7
)

// Defaults returns a population of 100 with as many children, in real coding with the usual settings.
func Defaults() genetic.Options {
	standard := variation.Standard()
	return genetic.Options{
		Population:     100,
		CrossoverIndex: standard.CrossoverIndex,
		Genetics:       genetic.Genetics{Mutation: standard.Mutation, MutationIndex: standard.MutationIndex, Coding: realCoding, Bits: 20},
	}
}

// A Breeder makes new canonical points in one coding.
type Breeder interface {
	Sample(rng *random.Generator) problems.Point
	Pair(rng *random.Generator, mother, father problems.Point) (first, second problems.Point)
	Mutant(rng *random.Generator, parent problems.Point) problems.Point
}

// NewMutator returns a breeder that does not cross, or the first setting that is out of range.
func NewMutator(s *space.Space, g genetic.Genetics) (Breeder, error) {
	return newBreeder(s, genetic.Options{Genetics: g, Crossover: new(0.0)})
}

func newBreeder(s *space.Space, o genetic.Options) (Breeder, error) {
	settings := variation.Settings{
		Crossover:      variation.Standard().Crossover,
		CrossoverIndex: o.CrossoverIndex,
		Mutation:       o.Mutation,
		MutationIndex:  o.MutationIndex,
	}
	if o.Crossover != nil {
		settings.Crossover = *o.Crossover
	} else if o.Coding == grayCoding {
		settings.Crossover = grayCrossover
	}
	if err := cmp.Or(
		settings.Validate(),
		options.InRange("bits", o.Bits, 1, variation.MaxBits),
		options.Either("coding", o.Coding, realCoding, grayCoding),
	); err != nil {
		return nil, err
	}
	if o.Coding == grayCoding {
		return variation.NewGrayBreeder(s, o.Bits, settings.Crossover, settings.Mutation), nil
	}
	return &variation.Breeder{Space: s, Settings: settings}, nil
}
