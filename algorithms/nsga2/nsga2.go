// Package nsga2 is NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002), for mixed
// variables and constraints.
//
// It has no generation barrier. Children are bred from the current parents for as
// long as points are asked for, and the parents are selected anew each time a
// generation's worth of results has arrived. With one point out at a time, that
// is the published algorithm, except that a copy of a parent is mutated until it differs.
package nsga2

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/evolution"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// Options are the settings of NSGA-II. Start from [Defaults].
type Options struct {
	genetic.Options `yaml:",inline"`
}

// Defaults returns a population of 100 with as many children, in real coding:
// crossover with probability 0.9 and index 15, and one mutation a child with index 20.
func Defaults() Options { return Options{evolution.Defaults()} }

// New returns the factory of NSGA-II with those options.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		var ranker population.Ranker
		return evolution.New(setup, options.Options, evolution.Scheme{
			Name: "nsga2", Limit: 1_000_000, StartsFull: true,
			Survive: func(_ *random.Generator, pool []population.Individual, _ int) []population.Individual {
				return ranker.Survive(pool, options.Population)
			},
		})
	}
}
