// Package evolution is the loop that the elitist generational algorithms share.
// Each supplies a [Scheme]: who survives, and how mates are picked.
//
// There is no generation barrier. Children are bred from the current parents for as
// long as points are asked for, and the parents are selected anew each time a
// generation's worth of results has arrived.
package evolution

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// version is that of the saved state, whatever the scheme.
const version = 2

// A Scheme is what sets one algorithm apart. Its functions may keep buffers, but no state.
type Scheme struct {
	Name string
	// Limit is the greatest population, and the most children.
	Limit int
	// StartsFull makes the first, random generation as large as the population.
	StartsFull bool
	// Survive returns the next parents, at least one, at the start of the pool. The pool
	// holds so many old parents, then the children. A tournament reads Rank and Crowding.
	Survive func(rng *random.Generator, pool []population.Individual, parents int) []population.Individual
	// Divide, where set, labels the parents with regions from 0, none of them empty.
	// A mate is then picked from a region, and not from all parents.
	Divide func(rng *random.Generator, parents []population.Individual) (labels []int, count int)
	// AnyRegion picks a region at random, and not the smaller of two.
	AnyRegion bool
	// AnyMember picks a mate at random, and not the better of two.
	AnyMember bool
}

// New returns the algorithm of a scheme, or the first option that is out of range.
func New(setup algorithms.Setup, o genetic.Options, scheme Scheme) (algorithms.Algorithm, error) {
	breeder, err := newBreeder(space.New(setup.Spec), o)
	err = cmp.Or(
		options.InRange("population", o.Population, 2, scheme.Limit),
		options.InRange("children", o.Children, 0, scheme.Limit),
		err,
	)
	if err != nil {
		return nil, err
	}
	s := &search{
		Scheme: scheme, spec: &setup.Spec, breeder: breeder,
		format:   snapshot.Format{Name: scheme.Name, Version: version},
		children: cmp.Or(o.Children, o.Population),
		state:    state{rng: random.New(setup.Seed)},
	}
	s.founders = s.children
	if scheme.StartsFull {
		s.founders = o.Population
	}
	return s, nil
}

type search struct {
	Scheme
	spec    *problems.Spec
	breeder Breeder
	format  snapshot.Format
	// founders and children are the sizes of the first generation and of the others.
	founders, children int
	state

	order    []int
	unsorted []population.Individual
}

type state struct {
	rng    *random.Generator
	ledger population.Ledger
	// pool holds the parents, region by region, then the children told since they were selected.
	pool    []population.Individual
	parents int
	// ends holds where each region ends in the pool.
	ends []int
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
	if s.parents == 0 || s.ledger.Stuck() {
		return s.breeder.Sample(s.rng), algorithms.Ready
	}
	child, sibling := s.breeder.Pair(s.rng, s.mate(), s.mate())
	s.siblings = append(s.siblings, sibling)
	return child, algorithms.Ready
}

func (s *search) mate() problems.Point {
	candidates := s.pool[:s.parents]
	if len(s.ends) > 0 {
		candidates = s.randomRegion()
		if !s.AnyRegion {
			if rival := s.randomRegion(); len(rival) < len(candidates) {
				candidates = rival
			}
		}
	}
	if s.AnyMember {
		return candidates[s.rng.IntN(len(candidates))].Point
	}
	return candidates[population.Tournament(s.rng, candidates)].Point
}

func (s *search) randomRegion() []population.Individual {
	i := s.rng.IntN(len(s.ends))
	if i == 0 {
		return s.pool[:s.ends[0]]
	}
	return s.pool[s.ends[i-1]:s.ends[i]]
}

func (s *search) Tell(result algorithms.Result) {
	if !s.ledger.Add(result.ID) {
		return
	}
	if !result.Failed {
		s.pool = append(s.pool, population.FromResult(result))
	}
	if s.told++; s.told < s.generation(&s.state) {
		return
	}
	s.told = 0
	// While nearly everything fails, random points go on.
	if len(s.pool) >= 2 {
		s.selectParents()
	}
}

// generation returns the number of results that end the current generation.
func (s *search) generation(st *state) int {
	if st.parents == 0 {
		return s.founders
	}
	return s.children
}

func (s *search) selectParents() {
	s.pool = s.Survive(s.rng, s.pool, s.parents)
	s.parents, s.siblings = len(s.pool), s.siblings[:0]
	if s.Divide == nil {
		return
	}
	labels, count := s.Divide(s.rng, s.pool)
	s.order, s.ends = clustering.Gather(s.order, s.ends, labels, count)
	s.unsorted = append(s.unsorted[:0], s.pool...)
	for to, from := range s.order {
		s.pool[to] = s.unsorted[from]
	}
}

func (s *search) Archive() []algorithms.Member { return population.Best(nil, s.pool, 0) }

func (s *search) MarshalBinary() ([]byte, error) {
	return s.format.Save(func(c *snapshot.Codec) { s.code(c, &s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	return snapshot.Restore(s.format, data, &s.state, s.code)
}

func (s *search) code(c *snapshot.Codec, st *state) {
	c.Generator(&st.rng)
	st.ledger.Code(c)
	population.Code(c, s.spec, &st.pool)
	c.Int(&st.parents, 0, len(st.pool))
	previous := 0
	snapshot.List(c, &st.ends, func(end *int) {
		c.Int(end, previous+1, st.parents)
		previous = *end
	})
	c.Int(&st.told, 0, s.generation(st)-1)
	snapshot.List(c, &st.siblings, func(x *problems.Point) { c.Point(s.spec, x) })
}
