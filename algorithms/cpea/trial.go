package cpea

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

// stations are the places probed between the pairs of a trial, from the last pair back. They are uneven so that
// they cannot all fall into the valleys of a periodic function.
var stations = [...]float64{0.5, 0.27, 0.71, 0.42, 0.58}

// A trial asks whether a ridge lies between two members, by evaluating points on
// the line between them: Ursem's hill-valley test, applied to every objective.
// Two clusters without a ridge merge, and one cluster with a ridge splits.
type trial struct {
	// home and other are the clusters of the ends, and may be the same.
	home, other int
	// ends lists the pairs still to be probed, one after the other.
	ends []population.Individual
	// ticket is that of the probe that is out, if one is.
	ticket algorithms.Ticket
}

// probe returns the next point that a trial needs, or nil.
func (s *search) probe(ticket algorithms.Ticket) problems.Point {
	t := s.trialOf(algorithms.Unasked)
	if t < 0 {
		return nil
	}
	s.trials[t].ticket = ticket
	ends := s.trials[t].ends
	a, b := ends[0].Point, ends[1].Point
	x := variation.Between(s.space, s.space.Complete(s.rng, a, b), s.space.Complete(s.rng, b, a), stations[len(ends)/2-1])
	s.space.Canonicalize(x)
	return x
}

// judge advances the trial, if any, whose probe that is.
func (s *search) judge(result algorithms.Result) {
	i := s.trialOf(result.Ticket)
	if i < 0 {
		return
	}
	t := s.trials[i]
	ridge := isRidge(result, &t.ends[0], &t.ends[1])
	if !ridge && len(t.ends) > 2 {
		s.trials[i].ends = t.ends[2:]
		s.trials[i].ticket = algorithms.Unasked
		return
	}
	s.trials = slices.Delete(s.trials, i, i+1)
	switch {
	case ridge && t.home == t.other:
		s.split(t.home, t.ends)
	case !ridge && t.home != t.other:
		s.merge(t.home, t.other)
	}
}

// isRidge reports whether the probe failed, or is in some respect worse than both ends.
func isRidge(probe algorithms.Result, a, b *population.Individual) bool {
	if probe.Failed || probe.Violation > max(a.Violation, b.Violation) {
		return true
	}
	for i, value := range probe.Objectives {
		if value > max(a.Objectives[i], b.Objectives[i]) {
			return true
		}
	}
	return false
}

func (s *search) trialOf(ticket algorithms.Ticket) int {
	return slices.IndexFunc(s.trials, func(t trial) bool { return t.ticket == ticket })
}

func (s *search) onTrial(a, b int) bool {
	return slices.ContainsFunc(s.trials, func(t trial) bool { return t.home == b && t.other == a })
}

func (s *search) dismiss(index int) {
	s.trials = slices.DeleteFunc(s.trials, func(t trial) bool { return t.home == index || t.other == index })
}
