package rough

import (
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
)

func TestNoNearbyDesignBeatsAnOptimum(t *testing.T) {
	rng := random.New(1)
	for _, c := range slices.Concat(Development(), Report()) {
		// Off the front's pieces and the ripples' troughs, the line of optima is beaten by design.
		if c.Kind == "pieces" || strings.HasPrefix(c.Name, "ripples/twins") || c.reals > 60 {
			continue
		}
		best := c.optimum(0.3)
		if len(c.front([][]float64{best})) != 1 || slices.Min(best) < 0 || slices.Max(best[:c.reals]) > 1 {
			t.Errorf("%s: the optimum %v is infeasible or out of bounds", c.Name, best)
		}
		for range 30 {
			x := slices.Clone(best)
			x[rng.IntN(c.reals)] += 0.01 * rng.NormFloat64()
			if near := c.front([][]float64{x}); len(near) > 0 && pareto.Dominates(near[0], c.truth(best)[:2]) {
				t.Errorf("%s: %v beats the optimum's %v", c.Name, near[0], c.truth(best)[:2])
			}
		}
	}
}

func TestScoreIsAShareOfTheBestVolume(t *testing.T) {
	c := cases("clean", 1, ridge(3, 1))[0]
	// The point (0.25, 0.5) covers 0.85 × 0.6, and the front 0.21 + 2/3.
	if got, want := c.Score([][]float64{c.optimum(0.25)}), 0.51/(0.21+2.0/3); got < want || got > want+1e-3 {
		t.Errorf("the score is %v, want %v", got, want)
	}
}
