package movnga

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/multimodal"
)

// lowMinima are the camelback's two global and two low local minima, from the paper's Table 1.
var lowMinima = []problems.Point{{0.0898, -0.7127}, {-0.0898, 0.7127}, {1.7036, -0.7961}, {-1.7036, 0.7961}}

func camelback(t *testing.T) problems.Problem {
	problem, err := multimodal.Camelback.New()
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func apart(a, b problems.Point) float64 { return math.Hypot(a[0]-b[0], a[1]-b[1]) }

// holdsExactly reports whether each of the minima, and nothing else, is a front.
func holdsExactly(run *drive.Run, minima []problems.Point) bool {
	fronts, found := run.Fronts(), map[int]bool{}
	for _, front := range fronts {
		if i := slices.IndexFunc(minima, func(x problems.Point) bool { return apart(x, front[0].Point) < 0.05 }); i >= 0 && len(front) == 1 {
			found[i] = true
		}
	}
	return len(fronts) == len(minima) && len(found) == len(minima)
}

func TestCamelbackGivesItsFourLowMinima(t *testing.T) {
	for seed, window := range []int{1, 16, 250} {
		options := Defaults()
		options.Generations = 25
		run := drive.Start(t, New(options), camelback(t), uint64(seed+1), 0)
		run.Window = window
		if !holdsExactly(run.Until(20_000), lowMinima) {
			t.Errorf("window %d: the fronts are %v", window, run.Fronts())
		}
		if _, status := run.Algorithm.Ask(1e9); status != algorithms.Done || len(run.Results) > 8000 {
			t.Errorf("window %d: status %d after %d evaluations, want the run to be over", window, status, len(run.Results))
		}
	}
}

func TestOnlyRandomMatingLosesAGlobalBasin(t *testing.T) {
	losses := map[string]int{}
	for _, mating := range []string{voronoiMating, randomMating} {
		for seed := range uint64(3) {
			options := Defaults()
			options.Mating, options.Generations = mating, 25
			members := drive.Start(t, New(options), camelback(t), seed+1, 0).Until(20_000).Algorithm.(*search).members
			if slices.ContainsFunc(lowMinima[:2], func(x problems.Point) bool {
				return !slices.ContainsFunc(members, func(g genome) bool { return apart(x, g.Point) < 0.3 })
			}) {
				losses[mating]++
			}
		}
	}
	if losses[voronoiMating] > 0 || losses[randomMating] < 2 {
		t.Errorf("of 3 runs each, these lost a basin: %v", losses)
	}
}

func TestValleysUnderAConstraintAndFailures(t *testing.T) {
	free, rng := camelback(t), rand.New(rand.NewPCG(1, 1))
	spec := free.Spec()
	spec.Constraints = []problems.Constraint{{Name: "x1", Min: new(-1.0)}}
	problem := problems.New(spec, func(ctx context.Context, x problems.Point) (problems.Outcome, error) {
		if rng.IntN(10) == 0 {
			return problems.Outcome{}, errors.New("the model failed")
		}
		outcome, err := free.Evaluate(ctx, x)
		outcome.Constraints = x[:1]
		return outcome, err
	})
	run := drive.Start(t, New(Defaults()), problem, 1, 0)
	run.Window, run.Shuffle = 16, rng
	if !holdsExactly(run.Until(8000), lowMinima[:3]) {
		t.Errorf("the fronts are %v", run.Fronts())
	}
}

func TestAPlateauIsOneValley(t *testing.T) {
	flat := drive.Box(2, 0, 1, 1, func(problems.Point) []float64 { return []float64{1} })
	if fronts := drive.Start(t, New(Defaults()), flat, 1, 0).Until(2000).Fronts(); len(fronts) != 1 {
		t.Errorf("%d fronts, want 1", len(fronts))
	}
}

func TestAShortRunReturnsItsBestPoint(t *testing.T) {
	run := drive.Start(t, New(Defaults()), camelback(t), 1, 0).Until(60)
	best := slices.MinFunc(run.Results, func(a, b algorithms.Result) int { return slices.Compare(a.Objectives, b.Objectives) })
	if got := run.Algorithm.Archive(); !slices.Equal(got, []algorithms.Member{{ID: best.ID}}) {
		t.Errorf("the archive is %v, want evaluation %d", got, best.ID)
	}
}

func TestAccuracySpacesTheFront(t *testing.T) {
	parabolas := drive.Box(1, -4, 6, 2, func(x problems.Point) []float64 { return []float64{x[0] * x[0], (x[0] - 2) * (x[0] - 2)} })
	for accuracy, want := range map[float64][2]int{0: {60, 1000}, 0.02: {6, 12}} {
		options := Defaults()
		options.Accuracy = accuracy
		var xs []float64
		for _, result := range drive.Start(t, New(options), parabolas, 1, 0).Until(4000).Fronts()[0] {
			xs = append(xs, result.Point[0])
		}
		slices.Sort(xs)
		if len(xs) < want[0] || len(xs) > want[1] || xs[0] < -0.2 || xs[len(xs)-1] > 2.2 {
			t.Errorf("accuracy %g: got %v, want %d to %d points on [0, 2]", accuracy, xs, want[0], want[1])
		}
		for i := 1; i < len(xs); i++ {
			if xs[i]-xs[i-1] <= 10*accuracy {
				t.Errorf("accuracy %g: both %g and %g are kept", accuracy, xs[i-1], xs[i])
			}
		}
	}
}
