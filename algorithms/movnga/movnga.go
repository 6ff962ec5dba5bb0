// Package movnga is the multi-objective genetic algorithm with Voronoi-neighbour
// mating of the TINA machine vision system, for mixed variables and constraints.
//
// A primary population searches and never converges: neighbours mate, children
// replace their own parents, and a member that stops improving is extracted and
// makes way for a random immigrant. The extracted set is the answer: the
// non-dominated points, or with one objective the best point of each valley.
//
// Any number of matings run at once. With one point out at a time, that is the
// published algorithm, except that the valley test stops once its outcome is known.
package movnga

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// New returns the factory of MOVNGA with those options.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		if err := options.validate(); err != nil {
			return nil, err
		}
		return &search{options: options, space: space.New(setup.Spec), state: state{rng: random.New(setup.Seed)}}, nil
	}
}

type search struct {
	options Options
	space   *space.Space
	// others is a buffer for the choice of a mate.
	others []int
	state
}

func (s *search) Ask(ticket algorithms.Ticket) (problems.Point, algorithms.Status) {
	if r := s.unasked(); r != nil {
		return r.hand(ticket), algorithms.Ready
	}
	size := s.options.Population
	if s.options.Generations > 0 && s.started/uint64(size) >= uint64(s.options.Generations) {
		if len(s.matings)+len(s.tests) > 0 {
			return nil, algorithms.Wait
		}
		return nil, algorithms.Done
	}
	// Spare slots go to random points while most members are out, lest a few parent everything.
	if len(s.members)+s.immigrants < size || len(s.members) < max(2, size/2) {
		s.immigrants++
		return s.space.Sample(s.rng), algorithms.Ready
	}
	s.startMating()
	return s.unasked().hand(ticket), algorithms.Ready
}

// unasked returns a point that is waiting to be handed out, or nil.
func (s *search) unasked() *request {
	for _, t := range s.tests {
		if t.probe.ticket == algorithms.Unasked {
			return &t.probe
		}
	}
	for _, m := range s.matings {
		for i := range m.children {
			if m.children[i].ticket == algorithms.Unasked {
				return &m.children[i].request
			}
		}
	}
	return nil
}

func (s *search) Tell(result algorithms.Result) {
	if result.Ticket != algorithms.Unasked {
		if s.tellChild(result) || s.tellProbe(result) {
			return
		}
		s.immigrants--
	}
	if !result.Failed {
		s.settle(population.FromResult(result), result.Ticket != algorithms.Unasked)
	}
}

// Archive returns the extracted set, with whatever in the population would improve on it.
func (s *search) Archive() []algorithms.Member {
	var archive []algorithms.Member
	if s.seeksValleys() {
		for front, valley := range s.valleys() {
			archive = append(archive, algorithms.Member{ID: valley.ID, Front: front})
		}
		return archive
	}
	set := slices.Clone(s.sifted())
	for _, one := range s.unextracted() {
		set = s.sift(set, one)
	}
	for _, one := range set {
		archive = append(archive, algorithms.Member{ID: one.ID})
	}
	return archive
}

// unextracted returns the population and those on their way out of it.
func (s *search) unextracted() []population.Individual {
	var all []population.Individual
	for i := range s.members {
		all = append(all, s.members[i].Individual)
	}
	for _, t := range s.tests {
		all = append(all, t.newcomer)
	}
	return all
}

func (s *search) place(x problems.Point) []float64 { return s.space.Embed(nil, x, s.space.Free) }
