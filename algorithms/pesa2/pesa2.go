// Package pesa2 is PESA-II (Corne, Jerram, Knowles and Oates 2001), for mixed
// variables and constraints.
//
// The parents are an archive of non-dominated points on a grid. A mate is a random
// member of the emptier of two boxes, and a full archive loses a member of its fullest box.
//
// It departs from the paper in that it has no generation barrier, keeps one point
// for each objective vector, and mutates a copy of a parent until it differs.
package pesa2

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/evolution"
	"github.com/manyfront/manyfront/algorithms/internal/hypergrid"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// Options are the settings of PESA-II. Start from [Defaults]. Population is the
// size of the paper's archive, and Children that of its internal population.
type Options struct {
	genetic.Options `yaml:",inline"`

	Divisions int `yaml:"divisions" doc:"The number of boxes of the grid along each objective."`
}

// Defaults returns an archive of 100 with as many children, real coding as in
// NSGA-II, and 32 divisions.
func Defaults() Options {
	return Options{Options: evolution.Defaults(), Divisions: hypergrid.Divisions}
}

// New returns the factory of PESA-II with those options.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		grid, err := hypergrid.New(options.Divisions)
		if err != nil {
			return nil, err
		}
		s := selector{grid: grid, size: options.Population}
		return evolution.New(setup, options.Options, evolution.Scheme{
			Name: "pesa2", Limit: hypergrid.MaxArchive, Survive: s.survive, Divide: s.divide, AnyMember: true,
		})
	}
}

type selector struct {
	grid *hypergrid.Grid
	size int
}

// survive offers the children to the archive one by one. The archive grows over
// the children already read, never further.
func (s selector) survive(rng *random.Generator, pool []population.Individual, parents int) []population.Individual {
	archive := pool[:parents]
	for _, child := range pool[parents:] {
		if archive, _ = hypergrid.Admit(archive, child); len(archive) > s.size {
			boxes, counts := s.grid.Locate(archive)
			i := hypergrid.Crowded(rng, boxes, counts)
			archive = slices.Delete(archive, i, i+1)
		}
	}
	return archive
}

func (s selector) divide(_ *random.Generator, archive []population.Individual) (labels []int, count int) {
	boxes, counts := s.grid.Locate(archive)
	return boxes, len(counts)
}
