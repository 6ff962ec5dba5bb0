// Package spea2 is the Strength Pareto Evolutionary Algorithm 2 (Zitzler, Laumanns
// and Thiele 2001), for mixed variables and constraints.
//
// It departs from the paper in that it has no generation barrier, normalises the
// objectives unless told not to, and mutates a copy of a parent until it differs.
package spea2

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/evolution"
)

// Options are the settings of SPEA2. Start from [Defaults]. Population is the
// size of the paper's archive, and Children that of its population.
type Options struct {
	genetic.Options `yaml:",inline"`

	Normalize bool `yaml:"normalize" doc:"Scales each objective to its range before measuring distances, so that its unit does not matter."`
}

// Defaults returns an archive of 100 with as many children, real coding as in
// NSGA-II, and normalised objectives.
func Defaults() Options { return Options{Options: evolution.Defaults(), Normalize: true} }

// New returns the factory of SPEA2 with those options.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		s := &selector{size: options.Population, normalize: options.Normalize}
		// A generation takes quadratic time.
		return evolution.New(setup, options.Options, evolution.Scheme{Name: "spea2", Limit: 5000, Survive: s.survive})
	}
}
