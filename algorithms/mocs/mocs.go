// Package mocs is Multi-Objective Clustering Selection (Koch and Zell 2002), for
// mixed variables and constraints.
//
// X-means clusters the parents by their objectives in every generation, and a mate
// is picked by choosing first a cluster and then one of its members.
//
// It departs from the paper in that it has no generation barrier, breeds real
// numbers unless asked for bit strings, and mutates a copy of a parent until it differs.
package mocs

import (
	"fmt"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/evolution"
	"github.com/manyfront/manyfront/internal/study/options"
)

// A Variant is one of the paper's three ways to pick a mate.
type Variant int

const (
	// MOCS1 takes a random cluster, then the better of two of its members.
	MOCS1 Variant = iota + 1
	// MOCS2 takes the smaller of two clusters, then the better of two of its members.
	MOCS2
	// MOCS3 takes the smaller of two clusters, then a random member.
	MOCS3
)

const (
	byCrowding   = "crowding"
	byClustering = "clustering"
)

// Options are the settings of MOCS. Start from [Defaults].
type Options struct {
	genetic.Options `yaml:",inline"`

	Survival  string `yaml:"survival" enum:"crowding,clustering" doc:"How the last front that fits is thinned: by crowding distance, or to one member of each k-means cluster."`
	Normalize bool   `yaml:"normalize" doc:"Scales each objective to its range before clustering, so that its unit does not matter."`
}

// Defaults returns a population of 100 with as many children, real coding as in
// NSGA-II, survival by crowding, and normalised objectives.
func Defaults() Options {
	return Options{Options: evolution.Defaults(), Survival: byCrowding, Normalize: true}
}

// New returns the factory of that variant of MOCS with those options.
func New(variant Variant, o Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		if variant < MOCS1 || variant > MOCS3 {
			return nil, fmt.Errorf("MOCS has no variant %d; use MOCS1, MOCS2 or MOCS3", variant)
		}
		if err := options.Either("survival", o.Survival, byCrowding, byClustering); err != nil {
			return nil, err
		}
		s := &selector{Options: o, width: len(setup.Spec.Objectives)}
		return evolution.New(setup, o.Options, evolution.Scheme{
			Name: fmt.Sprintf("mocs%d", variant), Limit: 100_000,
			Survive: s.survive, Divide: s.divide,
			AnyRegion: variant == MOCS1, AnyMember: variant == MOCS3,
		})
	}
}
