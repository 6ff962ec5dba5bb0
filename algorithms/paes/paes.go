// Package paes is the (1+1) Pareto Archived Evolution Strategy (Knowles and Corne
// 2000), for mixed variables and constraints.
//
// It mutates one current solution. An archive of non-dominated points on an adaptive
// grid decides between that and a mutant when neither dominates.
//
// Any number of mutants can be out, and each is compared with the solution that is
// current when it returns. With one out at a time, that is the published algorithm,
// except that a mutant always differs from its parent, and replaces it if their values are equal.
package paes

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/genetic"
	"github.com/manyfront/manyfront/algorithms/internal/evolution"
	"github.com/manyfront/manyfront/algorithms/internal/hypergrid"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

var format = snapshot.Format{Name: "paes", Version: 1}

// Options are the settings of PAES. Start from [Defaults].
type Options struct {
	Archive   int `yaml:"archive" doc:"The most non-dominated points that are kept."`
	Divisions int `yaml:"divisions" doc:"The number of boxes of the grid along each objective."`

	genetic.Genetics `yaml:",inline"`
}

// Defaults returns an archive of 100, 32 divisions, and real coding with one mutation of index 20.
func Defaults() Options {
	return Options{Archive: 100, Divisions: hypergrid.Divisions, Genetics: evolution.Defaults().Genetics}
}

// New returns the factory of PAES with those options.
func New(o Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		grid, gridErr := hypergrid.New(o.Divisions)
		breeder, breederErr := evolution.NewMutator(space.New(setup.Spec), o.Genetics)
		if err := cmp.Or(options.InRange("archive", o.Archive, 2, hypergrid.MaxArchive), gridErr, breederErr); err != nil {
			return nil, err
		}
		return &search{spec: &setup.Spec, size: o.Archive, grid: grid, breeder: breeder, state: state{rng: random.New(setup.Seed)}}, nil
	}
}

type search struct {
	spec    *problems.Spec
	size    int
	grid    *hypergrid.Grid
	breeder evolution.Breeder
	state
}

type state struct {
	rng     *random.Generator
	ledger  population.Ledger
	archive []population.Individual
	// current is empty until an evaluation succeeds, and then holds one. The archive may have lost it.
	current []population.Individual
}

func (s *search) Ask(algorithms.Ticket) (problems.Point, algorithms.Status) {
	if len(s.current) == 0 || s.ledger.Stuck() {
		return s.breeder.Sample(s.rng), algorithms.Ready
	}
	return s.breeder.Mutant(s.rng, s.current[0].Point), algorithms.Ready
}

func (s *search) Tell(result algorithms.Result) {
	if !s.ledger.Add(result.ID) || result.Failed {
		return
	}
	mutant := population.FromResult(result)
	order := -1
	if len(s.current) > 0 {
		current := &s.current[0]
		order = pareto.Compare(mutant.Objectives, mutant.Violation, current.Objectives, current.Violation)
		if order == 0 && slices.Equal(mutant.Objectives, current.Objectives) {
			order = -1
		}
	}
	if order > 0 {
		return
	}
	var admitted bool
	s.archive, admitted = hypergrid.Admit(s.archive, mutant)
	if order < 0 || admitted && s.lonelierThanCurrent() {
		s.current = append(s.current[:0], mutant)
	}
	if len(s.archive) > s.size {
		s.evict()
	}
}

// lonelierThanCurrent reports whether the box of the archive's newest member holds
// fewer of the older members than the box of the current solution.
func (s *search) lonelierThanCurrent() bool {
	newest := len(s.archive) - 1
	boxes, counts := s.grid.Locate(append(s.archive, s.current[0]))
	return counts[boxes[newest]] < counts[boxes[newest+1]]
}

// evict removes a member of a fullest box: the newest, if its box was as full as any without it.
func (s *search) evict() {
	boxes, counts := s.grid.Locate(s.archive)
	victim := len(boxes) - 1
	own := boxes[victim]
	if counts[own]--; counts[own] < slices.Max(counts) {
		victim = hypergrid.Crowded(s.rng, boxes, counts)
	}
	s.archive = slices.Delete(s.archive, victim, victim+1)
}

func (s *search) Archive() []algorithms.Member { return population.Best(nil, s.archive, 0) }

func (s *search) MarshalBinary() ([]byte, error) {
	return format.Save(func(c *snapshot.Codec) { s.code(c, &s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	return snapshot.Restore(format, data, &s.state, s.code)
}

func (s *search) code(c *snapshot.Codec, st *state) {
	c.Generator(&st.rng)
	st.ledger.Code(c)
	population.Code(c, s.spec, &st.archive)
	population.Code(c, s.spec, &st.current)
	c.Require(len(st.archive) <= s.size && len(st.current) <= 1, "it holds too many points")
}
