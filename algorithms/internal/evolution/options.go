package evolution

import (
	"cmp"

	"github.com/manyfront/manyfront/internal/options"
	"github.com/manyfront/manyfront/internal/random"
	"github.com/manyfront/manyfront/internal/space"
	"github.com/manyfront/manyfront/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

const (
	realCoding = "real"
	grayCoding = "gray"
	// grayCrossover is the rate of Koch and Zell (2002).
	grayCrossover = 0.7
)

// Options are the settings that the generational algorithms share.
type Options struct {
	Population     int      `yaml:"population" doc:"The number of parents that are kept."`
	Children       int      `yaml:"children" doc:"The number of children in a generation; 0 means as many as the population."`
	Crossover      *float64 `yaml:"crossover" doc:"The probability that two parents are crossed; by default 0.9, or 0.7 with coding: gray."`
	CrossoverIndex float64  `yaml:"crossover_index" doc:"The distribution index of real-coded crossover; a greater one keeps children nearer to their parents."`
	Genetics       `yaml:",inline"`
}

// Genetics are the settings of coding and mutation.
type Genetics struct {
	Mutation      float64 `yaml:"mutation" doc:"The mean number of variables, or with coding: gray of bits, mutated in a child, up to half of them."`
	MutationIndex float64 `yaml:"mutation_index" doc:"The distribution index of real-coded mutation; a greater one takes smaller steps."`
	Coding        string  `yaml:"coding" enum:"real,gray" doc:"Whether variables are bred as numbers, or as Gray-coded bit strings with uniform crossover."`
	Bits          int     `yaml:"bits" doc:"The bits of each real variable with coding: gray."`
}

// Defaults returns a population of 100 with as many children, in real coding with the usual settings.
func Defaults() Options {
	standard := variation.Standard()
	return Options{
		Population:     100,
		CrossoverIndex: standard.CrossoverIndex,
		Genetics:       Genetics{Mutation: standard.Mutation, MutationIndex: standard.MutationIndex, Coding: realCoding, Bits: 20},
	}
}

// A Breeder makes new canonical points in one coding.
type Breeder interface {
	Sample(rng *random.Generator) problems.Point
	Pair(rng *random.Generator, mother, father problems.Point) (first, second problems.Point)
	Mutant(rng *random.Generator, parent problems.Point) problems.Point
}

// NewMutator returns a breeder that does not cross, or the first setting that is out of range.
func NewMutator(s *space.Space, g Genetics) (Breeder, error) {
	return Options{Genetics: g, Crossover: new(0.0)}.breeder(s)
}

func (o Options) breeder(s *space.Space) (Breeder, error) {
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
	if err := cmp.Or(settings.Validate(), options.InRange("bits", o.Bits, 1, variation.MaxBits)); err != nil {
		return nil, err
	}
	switch o.Coding {
	case realCoding:
		return &variation.Breeder{Space: s, Settings: settings}, nil
	case grayCoding:
		return variation.NewGrayBreeder(s, o.Bits, settings.Crossover, settings.Mutation), nil
	}
	return nil, options.Errorf("coding", "%q is unknown; use %s or %s", o.Coding, realCoding, grayCoding)
}
