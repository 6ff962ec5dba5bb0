// Package random is uniform random search, the baseline that any algorithm should beat.
// Its archive is every non-dominated evaluation.
package random

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

var format = snapshot.Format{Name: "random", Version: 1}

// slack keeps a small pool from being sorted after every few results.
const slack = 64

// Options are the settings of random search, which has none.
type Options struct{}

// Defaults returns the options.
func Defaults() Options { return Options{} }

// New returns the factory of random search.
func New(Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		return &search{space: space.New(setup.Spec), state: state{rng: random.New(setup.Seed)}}, nil
	}
}

type search struct {
	space  *space.Space
	ranker population.Ranker
	state
}

type state struct {
	rng    *random.Generator
	ledger population.Ledger
	// pool holds the non-dominated individuals as last found, kept of them, then those told since.
	pool []population.Individual
	kept int
}

func (s *search) Ask(algorithms.Ticket) (problems.Point, algorithms.Status) {
	return s.space.Sample(s.rng), algorithms.Ready
}

func (s *search) Tell(result algorithms.Result) {
	if s.ledger.Add(result.ID) && !result.Failed {
		s.pool = append(s.pool, population.FromResult(result))
	}
	if len(s.pool) > 2*s.kept+slack {
		s.ranker.Sort(s.pool)
		s.pool = population.Leading(s.pool)
		s.kept = len(s.pool)
	}
}

func (s *search) Archive() []algorithms.Member { return population.Best(nil, s.pool, 0) }

func (s *search) MarshalBinary() ([]byte, error) {
	return format.Save(func(c *snapshot.Codec) { s.code(c, &s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	return snapshot.Restore(format, data, &s.state, s.code)
}

func (s *search) code(c *snapshot.Codec, st *state) {
	c.Generator(&st.rng)
	st.ledger.Code(c)
	population.Code(c, s.space.Spec, &st.pool)
	c.Int(&st.kept, 0, len(st.pool))
}
