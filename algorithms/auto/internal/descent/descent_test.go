package descent

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// descend runs a descent to its end, and returns its best design and the evaluations that it took.
func descend(problem problems.Problem, from problems.Point, target []float64, roughness float64) (best *front.Design, evaluations int) {
	g := breed.NewGeometry(problem.Spec())
	evaluate := func(x problems.Point) *front.Design {
		evaluations++
		outcome, err := problem.Evaluate(context.Background(), x)
		d := &front.Design{Point: x, Place: g.Place(x), Failed: err != nil, Objectives: outcome.Objectives, Constraints: outcome.Constraints}
		for _, value := range d.Constraints {
			d.Violation += max(0, value)
		}
		return d
	}
	d := New(evaluate(from), Aim{target, slices.Repeat([]float64{1}, len(target))}, roughness, 0)
	var points []problems.Point
	for status := Moved; status != Converged && d.Iterations < 50; {
		if status == Moved {
			points = d.Stencil(g, func(int) bool { return false })
		}
		var results []*front.Design
		for _, x := range points {
			results = append(results, evaluate(x))
		}
		points, status = d.Advance(g, results, 0.002)
	}
	return d.Best, evaluations
}

func TestReachesAFrontInFewIterations(t *testing.T) {
	const variables, seeds = 20, 10
	for name, c := range map[string]struct {
		basins                madeup.Basins
		roughness, iterations float64
	}{
		"round":   {madeup.Basins{Shape: "round"}, 0, 6},
		"rotated": {madeup.Basins{Shape: "rotated"}, 0, 10},
		"wells":   {madeup.Basins{Shape: "wells"}, 0, 8},
		"slanted": {madeup.Basins{Shape: "slanted"}, 0, 8},
		"rippled": {madeup.Basins{Shape: "round", Ripples: 0.2}, 0.03, 22},
	} {
		c.basins.Count, c.basins.Variables = 1, variables
		distance, cost := 0.0, 0.0
		for seed := range uint64(seeds) {
			l := c.basins.Landscape(seed)
			best, evaluations := descend(l, breed.NewGeometry(l.Spec()).Sample(random.New(seed+100)), []float64{0.4, 0.4}, c.roughness)
			least := math.Inf(1)
			for _, y := range truth.Sample(l.Sets, 200) {
				least = min(least, floats.Distance(best.Point, y, 2)/math.Sqrt(variables))
			}
			distance, cost = distance+least/seeds, cost+float64(evaluations)/variables/seeds
		}
		t.Logf("%s: %.4f from the front after %.1f evaluations a variable", name, distance, cost)
		if distance > 0.02 || cost > c.iterations {
			t.Errorf("%s: want at most 0.02 after %v", name, c.iterations)
		}
	}
}

// bowl is the squared distance from 0.3 in each of the first three variables.
func bowl(x problems.Point) float64 {
	return math.Pow(floats.Distance(x[:3], []float64{0.3, 0.3, 0.3}, 2), 2)
}

func TestEndsOnConstraintsAndBoundsFromOutsideThem(t *testing.T) {
	spec := drive.Box(4, 0, 1, 1, nil).Spec()
	spec.Constraints = []problems.Constraint{{Name: "ball", Max: new(0.0)}}
	problem := problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		inside := floats.Distance(x[:3], []float64{0.8, 0.8, 0.8}, 2) - 0.2*math.Sqrt(3)
		return problems.Outcome{Objectives: []float64{10*bowl(x) - x[3]}, Constraints: []float64{1000 * inside}}, nil
	})
	best, _ := descend(problem, problems.Point{0.1, 0.9, 0.2, 0.5}, []float64{0}, 0)
	if !best.Feasible() || floats.Distance(best.Point, []float64{0.6, 0.6, 0.6, 1}, 2) > 0.02 {
		t.Errorf("the descent ended at %.3f with a violation of %g", best.Point, best.Violation)
	}
}

func TestMovesIntegersKeepsChoicesAndSurvivesFailures(t *testing.T) {
	spec := drive.Box(3, 0, 1, 1, nil).Spec()
	spec.Variables = append(spec.Variables, problems.Variable{Name: "count", Kind: problems.Integer, Max: 8},
		problems.Variable{Name: "plant", Kind: problems.Choice, Values: []string{"a", "b", "c"}})
	calls := 0
	problem := problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		if calls++; calls%7 == 0 {
			return problems.Outcome{}, errors.New("no convergence")
		}
		return problems.Outcome{Objectives: []float64{10*bowl(x) + 0.1*(x[3]-5.3)*(x[3]-5.3) + x[4]}}, nil
	})
	best, _ := descend(problem, problems.Point{0.9, 0, 1, 1, 2}, []float64{0}, 0)
	if floats.Distance(best.Point, []float64{0.3, 0.3, 0.3, 5, 2}, 2) > 0.02 {
		t.Errorf("the descent ended at %.3f", best.Point)
	}
}

func TestSmoothMaxIsTheBestOfAllWeights(t *testing.T) {
	rng := random.New(1)
	for range 20 {
		terms, want := []float64{rng.Float64(), rng.Float64(), rng.Float64()}, math.Inf(-1)
		for a := range 101 {
			for b := range 101 - a {
				w := []float64{float64(a) / 100, float64(b) / 100, float64(100-a-b) / 100}
				want = max(want, floats.Dot(w, terms)-smoothing*(floats.Dot(w, w)-1)/2)
			}
		}
		if got := smoothMax(terms); math.Abs(got-want) > 1e-4 {
			t.Errorf("smoothMax(%v) is %v, want %v", terms, got, want)
		}
	}
}
