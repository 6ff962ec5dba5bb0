// Package pecra is the Pareto Evolutionary Continuous Regions Algorithm, which finds
// the Pareto set of a problem in one real variable as intervals and isolated points.
//
// Individuals are intervals that grow for as long as their ends stay locally
// optimal. Fine tuning then samples them, and removes what is ε-dominated.
//
// Generations overlap, so that any number of points can be out. Fine tuning departs
// from the paper: it compares all evaluations, not those of one interval, and it
// also narrows the gaps at the ends of regions and around isolated points.
package pecra

import (
	"errors"
	"fmt"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// New returns the factory of PECRA with those options. Its algorithms are [algorithms.RegionFinder]s.
func New(options Options) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		if err := options.validate(); err != nil {
			return nil, err
		}
		line := space.New(setup.Spec)
		if err := suitable(line); err != nil {
			return nil, err
		}
		return &search{
			options: options, space: line, budget: setup.Budget,
			state: state{rng: random.New(setup.Seed), evolution: evolution{founders: options.Population}},
		}, nil
	}
}

func suitable(s *space.Space) error {
	switch {
	case len(s.Free) == 0:
		return errors.New("pecra searches one real variable, but every variable is fixed; give one a max above its min")
	case len(s.Free) > 1:
		return fmt.Errorf("pecra searches one real variable, but %d vary; fix the others with min equal to max, "+
			"or use cpea, whose fronts also export as regions", len(s.Free))
	case s.Dimensions[s.Free[0]].Kind != space.Continuous:
		return fmt.Errorf("pecra finds intervals of a real variable, but %q is discrete; make it real, or use nsga2",
			s.Spec.Variables[s.Free[0]].Name)
	case len(s.Spec.Objectives) < 2:
		return errors.New("pecra finds trade-offs between objectives, but there is only one; add another, or use movnga for its minima")
	}
	return nil
}

type search struct {
	options Options
	space   *space.Space
	budget  int
	state
}

var _ algorithms.RegionFinder = (*search)(nil)

func (s *search) Ask(ticket algorithms.Ticket) (problems.Point, algorithms.Status) {
	for {
		switch {
		case len(s.tuning.places) > 0:
			place := s.tuning.places[0]
			s.tuning.places = s.tuning.places[1:]
			return s.propose(ticket, errand{purpose: tune}, place)
		case s.tuning.rounds > 0 || s.tuningIsDue():
			if len(s.out) > 0 {
				return nil, algorithms.Wait
			}
			s.planRound()
		case s.evolved():
			return nil, algorithms.Done
		default:
			if e, place, ok := s.evolve(); ok {
				return s.propose(ticket, e, place)
			}
		}
	}
}

func (s *search) propose(ticket algorithms.Ticket, e errand, place float64) (problems.Point, algorithms.Status) {
	e.ticket = ticket
	s.out = append(s.out, e)
	unit := make([]float64, len(s.space.Dimensions))
	unit[s.space.Free[0]] = place
	return s.space.Decode(unit), algorithms.Ready
}

func (s *search) Tell(result algorithms.Result) {
	told := sample{Individual: population.FromResult(result), failed: result.Failed, place: s.placeOf(result.Point)}
	// A proposal that was dropped has no ID.
	if result.ID != 0 && s.ledger.Add(result.ID) {
		s.samples = append(s.samples, told)
	}
	switch e := s.recall(result.Ticket); e.purpose {
	case join:
		if !told.failed && len(s.individuals) < s.options.Population {
			s.serials++
			s.individuals = append(s.individuals, individual{serial: s.serials, ends: [2]sample{told, told}})
		}
	case mutateLeft, mutateRight:
		s.compete(e, told)
	}
}

// placeOf returns the place of a point in the unit interval.
func (s *search) placeOf(x problems.Point) float64 {
	i := s.space.Free[0]
	return s.space.Dimensions[i].Encode(x[i])
}

// Archive returns the non-dominated evaluations of each region, as a front of its
// own, or those that violate the constraints least while there is no region.
func (s *search) Archive() []algorithms.Member {
	v := s.survey()
	if len(v.regions) == 0 {
		return population.Best(nil, successes(v.samples), 0)
	}
	var archive []algorithms.Member
	for front, r := range v.regions {
		for _, i := range r {
			archive = append(archive, algorithms.Member{ID: v.samples[i].ID, Front: front})
		}
	}
	return archive
}

// Regions returns the intervals and points that the evaluations so far show, from left to right.
func (s *search) Regions() []algorithms.Region {
	v := s.survey()
	var regions []algorithms.Region
	for _, r := range v.regions {
		regions = append(regions, algorithms.Region{Lower: v.samples[r.first()].Point, Upper: v.samples[r.last()].Point})
	}
	return regions
}
