package search

import (
	"testing"

	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestAlgorithmNeverLearnsADiscardedOutcome(t *testing.T) {
	for _, window := range []int{0, 2} {
		algorithm := &scripted{points: []problems.Point{{0.5}, {0.75}}}
		s := testkit.Must(New(Config{Spec: line, Factory: algorithm.make, Budget: 3, Window: window, Rebuilt: 2}))
		for i, status := range []record.Status{record.Discarded, record.OK} {
			x := problems.Point{0.5 - float64(i)}
			if err := s.Recall(&record.Evaluation{ID: uint64(i + 1), Status: status, Point: x, Outcome: evaluate(x)}, true); err != nil {
				t.Fatal(err)
			}
		}
		if len(algorithm.told) != 1 || algorithm.told[0].ID != 2 {
			t.Fatalf("window %d: it was told %+v, want only evaluation 2", window, algorithm.told)
		}
		if proposal, _, err := s.Step(1); err != nil || proposal.ID != 0 || !algorithm.told[1].Failed {
			t.Errorf("window %d: proposing the point again gave %v, %v and %+v", window, proposal, err, algorithm.told)
		}
	}
}

func TestRebuiltAlgorithmDoesNotRetraceItsPoints(t *testing.T) {
	first := func(rebuilt uint64) float64 {
		s := testkit.Must(New(Config{Spec: line, Factory: nsga2.New(nsga2.Defaults()), Seed: 1, Rebuilt: rebuilt}))
		proposal, _, err := s.Step(1)
		return testkit.Must(proposal, err).Point[0]
	}
	if first(0) == first(5) {
		t.Error("it began with the same point")
	}
}
