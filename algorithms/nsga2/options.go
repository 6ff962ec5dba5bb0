package nsga2

import (
	"cmp"

	"github.com/manyfront/manyfront/internal/options"
	"github.com/manyfront/manyfront/internal/variation"
)

const maxPopulation = 1_000_000

// Options are the settings of NSGA-II. Start from [Defaults].
type Options struct {
	Population     int     `yaml:"population" doc:"The number of parents, and of children in a generation."`
	Crossover      float64 `yaml:"crossover" doc:"The probability that two parents are crossed."`
	CrossoverIndex float64 `yaml:"crossover_index" doc:"The distribution index of the crossover; a greater one keeps children nearer to their parents."`
	Mutation       float64 `yaml:"mutation" doc:"The mean number of variables mutated in a child, up to half of them."`
	MutationIndex  float64 `yaml:"mutation_index" doc:"The distribution index of the mutation; a greater one takes smaller steps."`
}

// Defaults returns a population of 100, crossover with probability 0.9 and index
// 15, and one mutation a child with index 20.
func Defaults() Options {
	standard := variation.Standard()
	return Options{
		Population:     100,
		Crossover:      standard.Crossover,
		CrossoverIndex: standard.CrossoverIndex,
		Mutation:       standard.Mutation,
		MutationIndex:  standard.MutationIndex,
	}
}

func (o Options) variation() variation.Settings {
	return variation.Settings{
		Crossover:      o.Crossover,
		CrossoverIndex: o.CrossoverIndex,
		Mutation:       o.Mutation,
		MutationIndex:  o.MutationIndex,
	}
}

func (o Options) validate() error {
	return cmp.Or(options.InRange("population", o.Population, 2, maxPopulation), o.variation().Validate())
}
