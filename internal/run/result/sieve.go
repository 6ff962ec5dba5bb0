package result

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// sieveBatch is the least number of evaluations gathered between two siftings.
const sieveBatch = 1024

// A sieve keeps, of a stream of successful evaluations, those that none dominates.
type sieve struct {
	spec *problems.Spec
	// violation is the least seen, which all that are kept share.
	violation float64
	kept      []record.Evaluation
	limit     int
}

func newSieve(spec *problems.Spec) *sieve {
	return &sieve{spec: spec, violation: math.Inf(1), limit: sieveBatch}
}

func (s *sieve) add(e record.Evaluation) {
	switch violation := s.spec.Infeasibility(e.Outcome); {
	case violation > s.violation:
		return
	case violation < s.violation:
		s.violation, s.kept = violation, s.kept[:0]
	}
	s.kept = append(s.kept, e)
	if len(s.kept) >= s.limit {
		s.sift()
	}
}

func (s *sieve) sift() {
	costs, values := make([][]float64, len(s.kept)), make([]float64, 0, len(s.kept)*len(s.spec.Objectives))
	for i := range s.kept {
		from := len(values)
		values = s.spec.Minimized(values, s.kept[i].Outcome.Objectives)
		costs[i] = ranked(values[from:])
	}
	best := pareto.NonDominated(costs)
	for to, from := range best {
		s.kept[to] = s.kept[from]
	}
	s.kept = s.kept[:len(best)]
	// Doubling keeps the total work within a constant factor of one sort.
	s.limit = 2*len(s.kept) + sieveBatch
}

// survivors returns the non-dominated evaluations in the order that they came.
func (s *sieve) survivors() []record.Evaluation {
	s.sift()
	return s.kept
}

func minimized(spec *problems.Spec, e *record.Evaluation) []float64 {
	return ranked(spec.Minimized(make([]float64, 0, len(spec.Objectives)), e.Outcome.Objectives))
}

// ranked puts a cost that the model did not compute behind any that it did.
func ranked(costs []float64) []float64 {
	for i, cost := range costs {
		if math.IsNaN(cost) {
			costs[i] = math.MaxFloat64
		}
	}
	return costs
}

func choose[T any](items []T, indices []int) []T {
	chosen := make([]T, len(indices))
	for i, index := range indices {
		chosen[i] = items[index]
	}
	return chosen
}
