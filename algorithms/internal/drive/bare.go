package drive

import (
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/problems"
)

// Time benchmarks whole runs on a problem without constraints or failures, with
// nothing but the algorithm and the function in the loop.
func Time(b *testing.B, factory algorithms.Factory, problem problems.Problem, evaluations int) {
	b.ReportAllocs()
	ctx := b.Context()
	for b.Loop() {
		algorithm := Start(b, factory, problem, 1, evaluations).Algorithm
		for id := uint64(1); id <= uint64(evaluations); id++ {
			x, status := algorithm.Ask(algorithms.Ticket(id))
			if status != algorithms.Ready {
				b.Fatalf("proposal %d has the status %d", id, status)
			}
			outcome, err := problem.Evaluate(ctx, x)
			if err != nil {
				b.Fatal(err)
			}
			algorithm.Tell(algorithms.Result{Ticket: algorithms.Ticket(id), ID: id, Point: x, Objectives: outcome.Objectives})
		}
	}
}
