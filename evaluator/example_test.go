package evaluator_test

import (
	"context"
	"log"

	"github.com/manyfront/manyfront/evaluator"
	"github.com/manyfront/manyfront/problems"
)

// Schaffer's problem with one variable.
var schaffer = problems.New(problems.Spec{
	Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Min: -10, Max: 10}},
	Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}},
}, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
	return problems.Outcome{Objectives: []float64{x[0] * x[0], (x[0] - 2) * (x[0] - 2)}}, nil
})

func ExampleServe() {
	config := evaluator.Config{Join: []string{"127.0.0.1:7946"}, ExitWhenDone: true}
	if err := evaluator.Serve(context.Background(), schaffer, config); err != nil {
		log.Fatal(err)
	}
}
