package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

const (
	// A penalty lies beyond the other values by this many times their range: the first
	// where most of those designs share it, and the second in any case.
	sharedPenaltyGap, anyPenaltyGap = 10, 1e4
	// leastUsualValues is the fewest distinct values that give a range to judge by.
	leastUsualValues = 6
)

// Penalized returns a test for an outcome in which an objective looks like a penalty. It needs no model.
func (s *Sample) Penalized() func(*problems.Outcome) bool {
	objectives := outputsOf(s.spec, nil)[:len(s.spec.Objectives)]
	tests := make([]func(float64) bool, len(objectives))
	for j := range objectives {
		tests[j] = objectives[j].penaltyTest(slices.Concat(objectives[j].results(s.designs)...))
	}
	return func(outcome *problems.Outcome) bool {
		for j, test := range tests {
			if test(objectives[j].Of(outcome)) {
				return true
			}
		}
		return false
	}
}

// results returns the values of each design.
func (o *Output) results(designs []*Design) [][]float64 {
	all := make([][]float64, len(designs))
	for i, design := range designs {
		for j := range design.Evaluations {
			if value := o.Of(&design.Evaluations[j].Outcome); !math.IsNaN(value) {
				all[i] = append(all[i], value)
			}
		}
	}
	return all
}

// penaltyTest judges by all the output's values, which it changes. An objective has penalties only on its bad side.
func (o *Output) penaltyTest(values []float64) func(float64) bool {
	high, low := math.Inf(1), math.Inf(1)
	if o.Role != Objective || o.worse > 0 {
		high = leastPenalty(values)
	}
	if o.Role != Objective || o.worse < 0 {
		for i := range values {
			values[i] = -values[i]
		}
		low = leastPenalty(values)
	}
	return func(value float64) bool { return value >= high || -value >= low }
}

// leastPenalty returns the least value that looks like a penalty, or infinity. It sorts the values.
func leastPenalty(values []float64) float64 {
	slices.Sort(values)
	distinct := 1
	for k := 1; k < len(values); k++ {
		// The size of the values counts too, or a converged run's other designs would pass for penalties.
		gap, usual := values[k]-values[k-1], max(values[k-1]-values[0], math.Abs(values[k-1])/sharedPenaltyGap)
		if distinct >= leastUsualValues && gap > sharedPenaltyGap*usual && values[k] > 1 &&
			(gap > anyPenaltyGap*max(usual, 1) || mostlyOneValue(values[k:])) {
			return values[k]
		}
		if gap > 0 {
			distinct++
		}
	}
	return math.Inf(1)
}

func mostlyOneValue(sorted []float64) bool {
	middle := sorted[len(sorted)/2]
	first, _ := slices.BinarySearch(sorted, middle)
	last := first + max(1, len(sorted)/2)
	return last < len(sorted) && sorted[last] == middle
}

// NearPenalty reports whether the design nearest to a point has a penalty in an objective.
func (l *Learner) NearPenalty(x problems.Point) bool {
	for output := range l.Space.Spec.Objectives {
		if penalties, _ := l.Suspects(output); len(penalties) > 0 {
			id := l.Designs[nearest(l.inputs, l.order, encode(l.Space, x), 1)[0]].Evaluations[0].ID
			if slices.ContainsFunc(penalties, func(p Suspect) bool { return p.ID == id }) {
				return true
			}
		}
	}
	return false
}
