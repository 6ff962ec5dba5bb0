package auto_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/multimodal"
)

func start(t *testing.T, options auto.Options, problem problems.Problem) *drive.Run {
	run := drive.Start(t, auto.New(options), problem, 1, 0)
	run.Window = 16
	return run
}

func feasibleFront(run *drive.Run) [][]float64 {
	var all [][]float64
	for _, r := range run.Results {
		if !r.Failed && r.Violation == 0 {
			all = append(all, r.Objectives)
		}
	}
	return indicators.Front(all)
}

func pointsByFront(run *drive.Run) (fronts [][][]float64) {
	for _, members := range run.Fronts() {
		var points [][]float64
		for _, r := range members {
			points = append(points, r.Point)
		}
		fronts = append(fronts, points)
	}
	return fronts
}

// twoValleys has a front along x1 at x2 = 0.2, and one that is worse by 0.2 in both objectives at x2 = 0.7.
func twoValleys() problems.Problem {
	return drive.Box(2, 0, 1, 2, func(x problems.Point) []float64 {
		g := min(20*(x[1]-0.2)*(x[1]-0.2), 0.2+20*(x[1]-0.7)*(x[1]-0.7))
		return []float64{x[0] + g, 1 - x[0] + g}
	})
}

// matchesNSGA2 checks that a run has at least the hypervolume that NSGA-II reaches with that budget.
func matchesNSGA2(t *testing.T, run *drive.Run, problem problems.Problem, budget int) {
	t.Helper()
	ours, theirs := feasibleFront(run), feasibleFront(drive.Start(t, nsga2.New(nsga2.Defaults()), problem, 1, budget).Until(budget))
	_, corner := indicators.Bounds(slices.Concat(ours, theirs))
	if got, least := indicators.Hypervolume(ours, corner).Value, indicators.Hypervolume(theirs, corner).Value; got < least {
		t.Errorf("%s: the hypervolume is %.4g, and NSGA-II's %.4g", problem.Spec().Name, got, least)
	}
}

func TestNeedsATenthOfTheEvaluations(t *testing.T) {
	t.Parallel()
	smooth := madeup.Smooth()
	fenced := smooth[slices.IndexFunc(smooth, func(p problems.Problem) bool { return p.Spec().Name == "fenced" })]
	for _, problem := range []problems.Problem{madeup.Bowls(8, 2, 20), fenced} {
		matchesNSGA2(t, start(t, auto.Defaults(), problem).Until(100), problem, 1000)
	}
}

func TestPutsPartsTogetherInAFifthOfTheEvaluations(t *testing.T) {
	t.Parallel()
	problem := madeup.Modular(6)
	run := start(t, auto.Defaults(), problem).Until(260)
	matchesNSGA2(t, run, problem, 1300)
	if got := len(run.Fronts()); got < 3 {
		t.Errorf("there are %d fronts, want at least 3", got)
	}
}

func TestFindsASetBehindALowRidge(t *testing.T) {
	t.Parallel()
	// The ridge stands 0.06 above the worse valley, which is twice the least that counts.
	problem := drive.Box(2, 0, 1, 2, func(x problems.Point) []float64 {
		g := min(1.1*(x[1]-0.2)*(x[1]-0.2), 0.02+1.1*(x[1]-0.7)*(x[1]-0.7))
		return []float64{x[0] + g, 1 - x[0] + g}
	})
	sets := []truth.Set{{{{0, 0.2}, {1, 0.2}}}, {{{0, 0.7}, {1, 0.7}}}}
	fronts := pointsByFront(start(t, auto.Defaults(), problem).Until(800))
	if found := madeup.Found(fronts, sets, 0.05); found != 2 || len(fronts) != 2 {
		t.Errorf("%d fronts hold %d of the 2 sets", len(fronts), found)
	}
}

func TestFindsEachLocalSetAsAFront(t *testing.T) {
	t.Parallel()
	problem, err := multimodal.IDMPT3e.New()
	if err != nil {
		t.Fatal(err)
	}
	fronts := pointsByFront(start(t, auto.Defaults(), problem).Until(800))
	if found := madeup.Found(fronts, truth.Sets(problem.Spec()), 0.02); found != 3 || len(fronts) != 3 {
		t.Errorf("%d fronts hold %d of the 3 sets", len(fronts), found)
	}
}

func TestTheToleranceDecidesWhatIsKept(t *testing.T) {
	t.Parallel()
	strict, off := auto.Defaults(), auto.Defaults()
	strict.Alternatives.Within, off.Alternatives.Off = 0.1, true
	for options, want := range map[auto.Options]int{auto.Defaults(): 2, strict: 1, off: 1} {
		if got := len(start(t, options, twoValleys()).Until(400).Fronts()); got != want {
			t.Errorf("%+v gave %d fronts, want %d", options, got, want)
		}
	}
	strict.Alternatives.Within = -1
	if _, err := auto.New(strict)(algorithms.Setup{Spec: twoValleys().Spec()}); err == nil || !strings.Contains(err.Error(), "alternatives.within") {
		t.Errorf("a negative tolerance gave %v", err)
	}
}

func TestOneFrontIsNotShattered(t *testing.T) {
	t.Parallel()
	for name, f := range map[string]func(problems.Point) []float64{
		"in pieces": func(x problems.Point) []float64 {
			g := 1 + 9*(x[1]-0.4)*(x[1]-0.4)
			return []float64{x[0], g - math.Sqrt(x[0]*g) - x[0]*math.Sin(10*math.Pi*x[0])}
		},
		"with an unused variable": func(x problems.Point) []float64 {
			return []float64{(x[0] - 0.2) * (x[0] - 0.2), (x[0] - 0.6) * (x[0] - 0.6)}
		},
	} {
		if got := len(start(t, auto.Defaults(), drive.Box(2, 0, 1, 2, f)).Until(500).Fronts()); got != 1 {
			t.Errorf("a front %s became %d", name, got)
		}
	}
}

func TestEachConfigurationWithinTheToleranceIsAFront(t *testing.T) {
	t.Parallel()
	spec := problems.Spec{
		Variables: []problems.Variable{
			{Name: "plant", Kind: problems.Choice, Values: []string{"best", "close", "hopeless"}},
			{Name: "size", Kind: problems.Real, Max: 1},
		},
		Objectives:    []problems.Objective{{Name: "cost"}, {Name: "waste"}},
		Configuration: []string{"plant"},
	}
	problem := problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		lift := []float64{0, 0.1, 0.9}[int(x[0])]
		return problems.Outcome{Objectives: []float64{x[1] + lift, 1 - x[1] + lift}}, nil
	})
	var plants []float64
	for _, points := range pointsByFront(start(t, auto.Defaults(), problem).Until(160)) {
		if least, most := indicators.Bounds(points); least[0] == most[0] && most[1]-least[1] > 0.8 {
			plants = append(plants, least[0])
		}
	}
	if slices.Sort(plants); !slices.Equal(plants, []float64{0, 1}) {
		t.Errorf("the plants with a whole front of their own are %v, want 0 and 1", plants)
	}
}

func TestLearnsWhereTheModelFails(t *testing.T) {
	t.Parallel()
	bowls := drive.Box(3, 0, 1, 2, func(x problems.Point) []float64 { return []float64{x[0] + x[1] + x[2], 1 - x[0] + x[1] + x[2]} })
	// The objectives lead straight into the region that fails.
	problem := problems.New(bowls.Spec(), func(ctx context.Context, x problems.Point) (problems.Outcome, error) {
		if x[1] < 0.3 {
			return problems.Outcome{}, errors.New("no convergence")
		}
		return bowls.Evaluate(ctx, x)
	})
	run := start(t, auto.Defaults(), problem).Until(120)
	failed := len(slices.DeleteFunc(slices.Clone(run.Results[60:]), func(r algorithms.Result) bool { return !r.Failed }))
	if least, _ := indicators.Bounds(feasibleFront(run)); failed > 30 || least[0] > 0.4 {
		t.Errorf("%d of the last 60 failed, and the least f1 is %.3f of a possible 0.3", failed, least[0])
	}
}

func TestBuildsOnAWarmStartAndNeverRepeats(t *testing.T) {
	t.Parallel()
	problem := madeup.Bowls(6, 2, 5)
	run, points, rng := start(t, auto.Defaults(), problem), space.New(problem.Spec()), random.New(5)
	for range 5000 {
		run.Inject(points.Sample(rng))
	}
	calls := 0
	run.Between = func() { calls++ }
	run.Until(5024)
	fresh := 0
	for _, member := range run.Algorithm.Archive() {
		if member.ID > 5000 {
			fresh++
		}
	}
	if fresh < 5 || calls != 2*24 {
		t.Errorf("%d of 24 new points improved on 5,000 given ones, in %d calls", fresh, calls)
	}
}

func TestResumesExactlyWhileSeekingNichesWhateverTheBudget(t *testing.T) {
	t.Parallel()
	calm, run := start(t, auto.Defaults(), twoValleys()).Until(350), start(t, auto.Defaults(), twoValleys())
	calls := 0
	run.Between = func() {
		if calls++; calls%23 != 0 {
			return
		}
		state, err := run.Algorithm.MarshalBinary()
		run.Algorithm = drive.Start(t, auto.New(auto.Defaults()), twoValleys(), 1, calls).Algorithm
		if err = errors.Join(err, run.Algorithm.UnmarshalBinary(state)); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.EqualFunc(calm.Results, run.Until(350).Results, func(a, b algorithms.Result) bool { return slices.Equal(a.Point, b.Point) }) {
		t.Error("the resumed run evaluated other points")
	}
}
