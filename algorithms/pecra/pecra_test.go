package pecra_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/pecra"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/multimodal"
)

const unlimited = 1_000_000

func paperProblem(t *testing.T) problems.Problem {
	problem, err := multimodal.PECRA.New()
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

func paperSet() (set [][2]float64) {
	for k := range 4 {
		at := func(quarters float64) float64 { return (quarters/4 + 2*float64(k)) * math.Pi }
		set = append(set, [2]float64{at(1), at(3)}, [2]float64{at(6), at(6)})
	}
	return set
}

func parabolas(bound float64) problems.Problem {
	return drive.Box(1, -bound, bound, 2, func(x problems.Point) []float64 { return []float64{x[0] * x[0], (x[0] - 2) * (x[0] - 2)} })
}

func matches(regions []algorithms.Region, want [][2]float64) bool {
	if len(regions) != len(want) {
		return false
	}
	for i, region := range regions {
		lower, upper := region.Lower[0], region.Upper[0]
		if max(math.Abs(lower-want[i][0]), math.Abs(upper-want[i][1])) > 0.025 || (lower == upper) != (want[i][0] == want[i][1]) {
			return false
		}
	}
	return true
}

func checkRegions(t *testing.T, run *drive.Run, want [][2]float64) {
	t.Helper()
	if regions := run.Algorithm.(algorithms.RegionFinder).Regions(); !matches(regions, want) || len(run.Fronts()) != len(want) {
		t.Errorf("window %d, %d evaluations: the regions are %v, want %v and a front for each", run.Window, len(run.Results), regions, want)
	}
}

func brief() algorithms.Factory {
	options := pecra.Defaults()
	options.Generations, options.Samples = 20, 1000
	return pecra.New(options)
}

func TestThePaperSetIsFoundAndTheRunEnds(t *testing.T) {
	run := drive.Start(t, brief(), paperProblem(t), 1, 0).Until(unlimited)
	checkRegions(t, run, paperSet())
	if _, status := run.Algorithm.Ask(2 * unlimited); status != algorithms.Done {
		t.Errorf("status %d after %d evaluations, want the run to be over", status, len(run.Results))
	}
}

func TestFineTuningFitsASmallBudget(t *testing.T) {
	for _, window := range []int{1, 16, 250} {
		run := drive.Start(t, pecra.New(pecra.Defaults()), paperProblem(t), 1, 1500)
		run.Window, run.Shuffle = window, rand.New(rand.NewPCG(1, 1))
		checkRegions(t, run.Until(1500), paperSet())
	}
}

func TestARaisedBudgetIsUsed(t *testing.T) {
	run := drive.Start(t, brief(), paperProblem(t), 1, 150).Until(150)
	state, err := run.Algorithm.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	run.Algorithm = drive.Start(t, brief(), paperProblem(t), 1, 2000).Algorithm
	if err := run.Algorithm.UnmarshalBinary(state); err != nil {
		t.Fatal(err)
	}
	checkRegions(t, run.Until(2000), paperSet())
}

func TestThePublishedSines(t *testing.T) {
	// The Pareto set lies between the minima of the two objectives.
	sines := drive.Box(1, -10, 13, 2, func(x problems.Point) []float64 { return []float64{math.Sin(x[0]), math.Sin(x[0] + 0.7)} })
	var want [][2]float64
	for k := -1.0; k < 3; k++ {
		minimum := (2*k - 0.5) * math.Pi
		want = append(want, [2]float64{minimum - 0.7, minimum})
	}
	checkRegions(t, drive.Start(t, brief(), sines, 1, 0).Until(unlimited), want)
}

func TestAnIntervalFarShorterThanAMutation(t *testing.T) {
	checkRegions(t, drive.Start(t, brief(), parabolas(1e5), 1, 0).Until(unlimited), [][2]float64{{0, 2}})
}

func TestConstraintsAndFailingStretchesSplitARegionButStrayFailuresDoNot(t *testing.T) {
	free, rng := parabolas(4), rand.New(rand.NewPCG(1, 1))
	spec := free.Spec()
	spec.Constraints = []problems.Constraint{{Name: "clearance", Min: new(0.1)}}
	problem := problems.New(spec, func(ctx context.Context, x problems.Point) (problems.Outcome, error) {
		if rng.IntN(10) == 0 || math.Abs(x[0]-1.5) < 0.1 {
			return problems.Outcome{}, errors.New("the model failed")
		}
		outcome, err := free.Evaluate(ctx, x)
		outcome.Constraints = []float64{math.Abs(x[0] - 0.5)}
		return outcome, err
	})
	checkRegions(t, drive.Start(t, brief(), problem, 1, 0).Until(unlimited), [][2]float64{{0, 0.4}, {0.6, 1.4}, {1.6, 2}})
}

func TestRefusals(t *testing.T) {
	discrete := parabolas(4).Spec()
	discrete.Variables[0].Kind = problems.Integer
	for want, spec := range map[string]problems.Spec{
		"but 30 vary; fix the others":    drive.ZDT1().Spec(),
		"every variable is fixed; give":  parabolas(0).Spec(),
		`"x1" is discrete; make it real`: discrete,
		"only one; add another":          drive.Box(1, 0, 1, 1, nil).Spec(),
	} {
		if _, err := brief()(algorithms.Setup{Spec: spec}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	const want = "population: 0 is out of range; use a value from 2 to 10000"
	if _, err := pecra.New(pecra.Options{})(algorithms.Setup{Spec: parabolas(4).Spec()}); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
