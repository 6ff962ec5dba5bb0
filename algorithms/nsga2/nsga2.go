// Package nsga2 is NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002), for mixed
// variables and constraints.
//
// It has no generation barrier. Children are bred from the current parents for as
// long as points are asked for, and the parents are selected anew each time a
// population's worth of results has arrived. With one point out at a time, that
// is the published algorithm, except that a copy of a parent is mutated until it differs.
package nsga2

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/random"
	"github.com/manyfront/manyfront/internal/snapshot"
	"github.com/manyfront/manyfront/internal/space"
	"github.com/manyfront/manyfront/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

var format = snapshot.Format{Name: "nsga2", Version: 1}

// New returns the factory of NSGA-II with those options.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		if err := options.validate(); err != nil {
			return nil, err
		}
		return &search{
			size:    options.Population,
			breeder: variation.Breeder{Space: space.New(setup.Spec), Settings: options.variation()},
			state:   state{rng: random.New(setup.Seed)},
		}, nil
	}
}

type search struct {
	size    int
	breeder variation.Breeder
	ranker  population.Ranker
	state
}

type state struct {
	rng    *random.Generator
	ledger population.Ledger
	// pool holds the parents, then the children told since they were selected.
	pool    []population.Individual
	parents int
	// told counts the results of this generation, failures included.
	told int
	// siblings holds the second child of a pair until it is asked for.
	siblings []problems.Point
}

func (s *search) Ask(algorithms.Ticket) (problems.Point, algorithms.Status) {
	if len(s.siblings) > 0 {
		child := s.siblings[0]
		s.siblings = slices.Delete(s.siblings, 0, 1)
		return child, algorithms.Ready
	}
	if s.parents < 2 || s.ledger.Stuck() {
		return s.breeder.Space.Sample(s.rng), algorithms.Ready
	}
	parents := s.pool[:s.parents]
	mother, father := population.Tournament(s.rng, parents), population.Tournament(s.rng, parents)
	child, sibling := s.breeder.Pair(s.rng, parents[mother].Point, parents[father].Point)
	s.siblings = append(s.siblings, sibling)
	return child, algorithms.Ready
}

func (s *search) Tell(result algorithms.Result) {
	if !s.ledger.Add(result.ID) {
		return
	}
	if !result.Failed {
		s.pool = append(s.pool, population.FromResult(result))
	}
	if s.told++; s.told == s.size {
		s.pool = s.ranker.Survive(s.pool, s.size)
		s.parents, s.told = len(s.pool), 0
		s.siblings = s.siblings[:0]
	}
}

func (s *search) Archive() []algorithms.Member { return population.Best(nil, s.pool, 0) }

func (s *search) MarshalBinary() ([]byte, error) {
	return format.Save(func(c *snapshot.Codec) { s.code(c, &s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	var loaded state
	if err := format.Load(data, func(c *snapshot.Codec) { s.code(c, &loaded) }); err != nil {
		return err
	}
	s.state = loaded
	return nil
}

func (s *search) code(c *snapshot.Codec, st *state) {
	spec := s.breeder.Space.Spec
	c.Generator(&st.rng)
	st.ledger.Code(c)
	population.Code(c, spec, &st.pool)
	c.Int(&st.parents, 0, len(st.pool))
	c.Int(&st.told, 0, s.size-1)
	snapshot.List(c, &st.siblings, func(x *problems.Point) { c.Point(spec, x) })
}
