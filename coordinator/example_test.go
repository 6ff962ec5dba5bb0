package coordinator_test

import (
	"context"
	"fmt"
	"log"

	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/problems"
)

func ExampleOptimize() {
	problem := problems.New(problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Min: -10, Max: 10}},
		Objectives: []problems.Objective{{Name: "cost"}, {Name: "waste"}},
	}, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{Objectives: []float64{x[0] * x[0], (x[0] - 2) * (x[0] - 2)}}, nil
	})
	result, err := coordinator.Optimize(context.Background(), problem, coordinator.Options{Evaluations: 400})
	if err != nil {
		log.Fatal(err)
	}
	best := result.Fronts[0]
	fmt.Printf("the trade-offs lie in a range of x that is %.0f wide\n", best[len(best)-1].Point[0]-best[0].Point[0])
	// Output: the trade-offs lie in a range of x that is 2 wide
}
