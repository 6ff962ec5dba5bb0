package coordinator_test

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/manyfront/manyfront/algorithms/random"
	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/problems"
)

func TestANoisyResultHasEstimates(t *testing.T) {
	spec := problems.Spec{
		Variables:  []problems.Variable{{Name: "n", Kind: problems.Integer, Min: 0, Max: 9}},
		Objectives: []problems.Objective{{Name: "loss"}},
	}
	rng := rand.New(rand.NewPCG(1, 1))
	problem := problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{Objectives: []float64{math.Abs(x[0]-4) + rng.NormFloat64()}}, nil
	})
	found, err := coordinator.Optimize(t.Context(), problem,
		coordinator.Options{Evaluations: 300, Noisy: true, Algorithm: random.New(random.Defaults())})
	if err != nil {
		t.Fatal(err)
	}
	best := found.Fronts[0][0]
	mean, width := best.Estimate.Mean.Objectives[0], best.Estimate.High.Objectives[0]-best.Estimate.Low.Objectives[0]
	// Its own repeats alone would give this width.
	own := 2 * 1.645 / math.Sqrt(float64(best.Estimate.Repeats))
	if len(found.Fronts[0]) != 1 || best.Point[0] != 4 || math.Abs(mean) > 0.6 || mean == best.Objectives[0] || width < own/2 || width > 1.5*own {
		t.Errorf("the best design is %+v, with %+v", best, best.Estimate)
	}
}
