package movnga

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

// sameValley is the distance, as a share of the bounds, within which the archive
// takes an untested point to lie in a known valley.
const sameValley = 0.05

// stations are the places between two points at which a ridge is sought: the
// midpoint, and others for when an evaluation fails.
var stations = [...]float64{0.5, 0.4, 0.6}

// A valleyTest compares a newcomer with the extracted set, one member at a time.
// The set may change meanwhile, so the test ends when no member is left to compare.
type valleyTest struct {
	newcomer population.Individual
	// beaten lists the worse members of its own valley, and apart the members of others.
	beaten, apart []uint64
	// probe lies between the newcomer and the rival, at that station.
	rival   population.Individual
	station int
	probe   request
}

func (s *search) seeksValleys() bool {
	return s.options.ValleyTest && len(s.space.Spec.Objectives) == 1
}

// advance takes a test that is not under way to its next probe, or to its end.
func (s *search) advance(t *valleyTest) {
	for {
		// Every member violates the constraints equally: not at all, once any point is feasible.
		if len(s.extracted) > 0 && s.extracted[0].Violation != t.newcomer.Violation {
			if t.newcomer.Violation < s.extracted[0].Violation {
				s.extracted = []population.Individual{t.newcomer}
			}
			return
		}
		// The nearest member is the likeliest to end the test, and so to save the other probes.
		i, _ := s.nearestOf(s.extracted, t.newcomer.Point, slices.Concat(t.beaten, t.apart))
		if i == nobody {
			s.extracted = slices.DeleteFunc(s.extracted, func(member population.Individual) bool {
				return slices.Contains(t.beaten, member.ID)
			})
			s.extracted = append(s.extracted, t.newcomer)
			return
		}
		if t.rival = s.extracted[i]; !s.twins(&t.newcomer, &t.rival) {
			s.probe(t, 0)
			return
		}
		if !t.contest() {
			return
		}
	}
}

func (s *search) probe(t *valleyTest, station int) {
	worse, better := t.ends()
	// Choices are those of the worse end, whose slope is what is in question.
	x := variation.Between(s.space, worse.Point, better.Point, stations[station])
	s.space.Canonicalize(x)
	t.station, t.probe = station, request{Individual: population.Individual{Point: x}}
	s.tests = append(s.tests, t)
}

func (t *valleyTest) ends() (worse, better *population.Individual) {
	if compare(&t.newcomer, &t.rival) < 0 {
		return &t.rival, &t.newcomer
	}
	return &t.newcomer, &t.rival
}

// contest reports whether the newcomer survives a rival from its own valley.
func (t *valleyTest) contest() bool {
	t.beaten = append(t.beaten, t.rival.ID)
	return compare(&t.newcomer, &t.rival) < 0
}

// tellProbe reports whether the result is a probe's.
func (s *search) tellProbe(result algorithms.Result) bool {
	i := slices.IndexFunc(s.tests, func(t *valleyTest) bool { return t.probe.ticket == result.Ticket })
	if i < 0 {
		return false
	}
	t := s.tests[i]
	s.tests = slices.Delete(s.tests, i, i+1)
	worse, _ := t.ends()
	switch {
	case result.Failed && t.station+1 < len(stations):
		s.probe(t, t.station+1)
	case result.Failed || compare(new(population.FromResult(result)), worse) > 0:
		t.apart = append(t.apart, t.rival.ID)
		s.advance(t)
	case t.contest():
		s.advance(t)
	}
	return true
}

// nearestOf returns the index of the individual nearest to x, or nobody, leaving out some IDs.
func (s *search) nearestOf(individuals []population.Individual, x problems.Point, except []uint64) (int, float64) {
	found, least := nobody, math.Inf(1)
	for i := range individuals {
		if distance := s.space.Distance(individuals[i].Point, x); distance < least && !slices.Contains(except, individuals[i].ID) {
			found, least = i, distance
		}
	}
	return found, least
}

// valleys returns the best point of each valley. The best point of all is among
// them even before it is extracted, so that a short run has an answer.
func (s *search) valleys() []population.Individual {
	valleys := slices.Clone(s.extracted)
	everyone := append(slices.Clone(valleys), s.unextracted()...)
	if len(everyone) == 0 {
		return nil
	}
	best := slices.MinFunc(everyone, func(a, b population.Individual) int { return compare(&a, &b) })
	valleys = slices.DeleteFunc(valleys, func(v population.Individual) bool { return v.Violation > best.Violation })
	if i, distance := s.nearestOf(valleys, best.Point, nil); distance <= max(sameValley, s.options.Accuracy) {
		valleys[i] = best
		return valleys
	}
	return append(valleys, best)
}
