package pecra

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
)

// An individual is a closed interval, or a point where its ends are equal.
type individual struct {
	serial uint64
	ends   [2]sample
}

func (one *individual) length() float64 { return one.ends[1].place - one.ends[0].place }

// A purpose says what becomes of a result.
type purpose int

const (
	// join adds a point to the population: a founder, a child of crossover, or one not asked for.
	join purpose = iota
	mutateLeft
	mutateRight
	tune
)

// An errand is an evaluation that is planned or out.
type errand struct {
	ticket  algorithms.Ticket
	purpose purpose
	// serial names the individual that is mutated.
	serial uint64
}

// side returns the end that a mutation moves, and its direction.
func (e errand) side() (end int, direction float64) {
	if e.purpose == mutateLeft {
		return 0, -1
	}
	return 1, 1
}

// evolution is the state of the first stage.
type evolution struct {
	individuals []individual
	serials     uint64
	// founders counts the initial points not yet asked for.
	founders int
	// generation counts those that are over, and crossovers those of the present one.
	generation, crossovers int
	// mutating is set once crossover is over; agenda then holds the mutations to come, last first.
	mutating bool
	agenda   []errand
}

func (s *search) evolved() bool { return s.generation >= s.options.Generations }

// recall ends the errand of a ticket.
func (s *search) recall(ticket algorithms.Ticket) errand {
	i := slices.IndexFunc(s.out, func(e errand) bool { return e.ticket == ticket })
	if i < 0 {
		return errand{purpose: join}
	}
	e := s.out[i]
	s.out = slices.Delete(s.out, i, i+1)
	return e
}

// evolve makes one move of a generation, which may or may not need an evaluation.
func (s *search) evolve() (e errand, place float64, needed bool) {
	size := s.options.Population
	switch {
	case s.founders > 0 || len(s.samples) < size/2 && len(s.out) > 0:
		s.founders = max(0, s.founders-1)
		return errand{purpose: join}, s.rng.Float64(), true
	case len(s.agenda) > 0:
		last := len(s.agenda) - 1
		e, s.agenda = s.agenda[last], s.agenda[:last]
		place, needed = s.mutate(e)
		return e, place, needed
	case s.mutating:
		s.individuals = prune(s.individuals, s.options.Radius)
		s.generation, s.crossovers, s.mutating = s.generation+1, 0, false
	case s.crossovers < size/2 && len(s.individuals) < size:
		s.crossovers++
		return errand{purpose: join}, s.cross(), true
	default:
		// Pruning here too spares the mutations of children that add nothing.
		s.individuals, s.mutating = prune(s.individuals, s.options.Radius), true
		for _, one := range slices.Backward(s.individuals) {
			s.agenda = append(s.agenda, errand{purpose: mutateLeft, serial: one.serial})
		}
	}
	return errand{}, 0, false
}

// cross returns a convex combination of an end of each of two individuals, or any place without two.
func (s *search) cross() float64 {
	n, share := len(s.individuals), s.rng.Float64()
	if n < 2 {
		return share
	}
	first := s.rng.IntN(n)
	second := (first + 1 + s.rng.IntN(n-1)) % n
	a, b := s.individuals[first].ends[s.rng.IntN(2)].place, s.individuals[second].ends[s.rng.IntN(2)].place
	return a + share*(b-a)
}

// mutate returns a place beyond an end, unless the individual is gone or that end lies on a bound.
func (s *search) mutate(e errand) (place float64, needed bool) {
	one := s.find(e.serial)
	if one == nil {
		return 0, false
	}
	end, direction := e.side()
	from := one.ends[end].place
	place = min(1, max(0, from+direction*s.options.Sigma*math.Abs(s.rng.NormFloat64())))
	if place == from {
		s.turnRight(e)
	}
	return place, place != from
}

// compete sets a mutant against the end that it came from, as that end is now.
func (s *search) compete(e errand, mutant sample) {
	one := s.find(e.serial)
	if one == nil {
		return
	}
	end, direction := e.side()
	point, order := one.length() == 0, compare(&mutant, &one.ends[end])
	switch {
	case point && order < 0:
		one.ends = [2]sample{mutant, mutant}
	case order == 0 && direction*(mutant.place-one.ends[end].place) > 0:
		one.ends[end] = mutant
	}
	if !point || order > 0 {
		s.turnRight(e)
	}
}

// turnRight follows a mutation to the left with one to the right.
func (s *search) turnRight(e errand) {
	if e.purpose == mutateLeft {
		s.agenda = append(s.agenda, errand{purpose: mutateRight, serial: e.serial})
	}
}

func (s *search) find(serial uint64) *individual {
	for i := range s.individuals {
		if s.individuals[i].serial == serial {
			return &s.individuals[i]
		}
	}
	return nil
}

// prune discards the shorter of two intervals that overlap, a point inside an
// interval, and the worse of two points that are nearer than the radius.
func prune(individuals []individual, radius float64) []individual {
	slices.SortStableFunc(individuals, func(a, b individual) int {
		return cmp.Or(cmp.Compare(b.length(), a.length()), precedence(&a.ends[0], &b.ends[0]))
	})
	kept := individuals[:0]
	for _, one := range individuals {
		crowds := func(other individual) bool {
			gap := max(one.ends[0].place-other.ends[1].place, other.ends[0].place-one.ends[1].place)
			return gap <= 0 || other.length() == 0 && gap < radius
		}
		if !slices.ContainsFunc(kept, crowds) {
			kept = append(kept, one)
		}
	}
	return kept
}
