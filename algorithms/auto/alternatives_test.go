package auto

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// A rig runs the search's tasks alone, so that each mechanism shows without the global search.
type rig struct {
	*search
	problem problems.Problem
}

// newRig returns a search that has been given a front and some random designs, and has made its survey.
func newRig(problem problems.Problem, known truth.Set) *rig {
	r := &rig{testkit.Must(New(Defaults())(algorithms.Setup{Spec: problem.Spec(), Seed: 1})).(*search), problem}
	for range 30 {
		r.evaluate(proposal{point: r.geometry.Sample(r.rng)})
	}
	for _, x := range truth.Sample([]truth.Set{known}, 40) {
		full := r.geometry.Sample(r.rng)
		copy(full, x)
		r.evaluate(proposal{point: full, owner: r.global.id})
	}
	r.measure()
	r.startSurvey()
	r.finish()
	return r
}

func (r *rig) evaluate(p proposal) {
	outcome, id := testkit.Must(r.problem.Evaluate(context.Background(), p.point)), uint64(r.told+1)
	r.pending[algorithms.Ticket(id)] = p
	r.Tell(algorithms.Result{Ticket: algorithms.Ticket(id), ID: id, Point: p.point, Objectives: outcome.Objectives})
}

func (r *rig) design(x problems.Point) *front.Design {
	r.evaluate(proposal{point: x})
	return r.samples[len(r.samples)-1]
}

// finish runs the tasks to their ends, and returns the evaluations that they took.
func (r *rig) finish() int {
	before := r.told
	for len(r.tasks) > 0 {
		for _, l := range []lane{urgent, searchLane, nicheLane} {
			r.advanceTasks(l)
			for p, found := r.taskPoint(l); found; p, found = r.taskPoint(l) {
				r.evaluate(p)
			}
		}
	}
	return r.told - before
}

// descendNear runs a descent from a point that is off the middle of a set by that much in each variable.
func (r *rig) descendNear(set truth.Set, offset float64) int {
	x := r.geometry.Sample(r.rng)
	for i, value := range set[0][len(set[0])/2] {
		x[i] = min(max(value+offset*float64(1-2*r.rng.IntN(2)), 0), 1)
	}
	r.startDescent(&task{best: r.design(x), counts: true, known: slices.Clone(r.global.front.Members)})
	return r.finish()
}

func (r *rig) fronts() (fronts [][][]float64) {
	for _, group := range r.groups() {
		var points [][]float64
		for _, d := range group {
			points = append(points, d.Point)
		}
		fronts = append(fronts, points)
	}
	return fronts
}

func TestOneDescentGivesAWholeLocalFrontWhateverIsIdle(t *testing.T) {
	l := madeup.Basins{Shape: "slanted", Count: 2, Variables: 12, Idle: 8}.Landscape(1)
	r := newRig(l, l.Sets[0])
	r.descendNear(l.Sets[1], 0.1)
	if spans := l.Matched(r.fronts(), 0.03); len(spans) != 2 || len(r.fronts()) != 2 || slices.Min(spans) < 0.8 {
		t.Fatalf("%d fronts span %.2f of the two sets", len(r.fronts()), spans)
	}
	r.descendNear(l.Sets[1], 0.1)
	if a := r.Account(); a.Descents != 2 || a.New != 1 || a.Known != 1 || a.SinceNew != 1 || len(a.Idle) != 8 {
		t.Errorf("after a second descent in that basin the account is %+v", a)
	}
}

func TestABeatenGlobalFrontIsKept(t *testing.T) {
	l := madeup.Basins{Shape: "round", Count: 2, Variables: 12}.Landscape(1)
	r := newRig(l, l.Sets[1])
	r.descendNear(l.Sets[0], 0.1)
	if len(r.niches) != 2 || len(l.Matched(r.fronts(), 0.03)) != 2 {
		t.Errorf("there are %d niches, want one in each basin", len(r.niches))
	}
}

func TestADescentStopsOnceItHeadsForAKnownFront(t *testing.T) {
	const variables = 20
	l := madeup.Basins{Shape: "rotated", Count: 1, Variables: variables}.Landscape(1)
	r, evaluations := newRig(l, l.Sets[0]), 0
	for range 10 {
		evaluations += r.descendNear(l.Sets[0], 0.3)
	}
	if r.account.Known != 10 || evaluations > 10*3*variables {
		t.Errorf("%d of 10 descents came to the known front, in %d evaluations", r.account.Known, evaluations)
	}
}

func TestStartsFavourUnknownBasins(t *testing.T) {
	unknown := 0
	for seed := range uint64(12) {
		l := madeup.Basins{Shape: "round", Count: 2, Variables: 20}.Landscape(seed)
		r := newRig(l, l.Sets[0])
		r.samples = nil
		for range r.samplesPerStart() {
			r.design(r.distantSample())
		}
		r.startFromSample()
		from := r.tasks[0].start.Point
		if floats.Distance(from, l.Sets[1][0][10], 2) < floats.Distance(from, l.Sets[0][0][10], 2) {
			unknown++
		}
	}
	if unknown < 11 {
		t.Errorf("%d of 12 starts lie in the unknown one of two equal basins", unknown)
	}
}

// parted counts how many of 30 hill-valley tests between designs at x2 = 0.2 and 0.8 found a niche.
// The ends are the luckiest of ten evaluations, as members of a front are.
func parted(variables int, g func(x problems.Point) float64) (count int) {
	problem := drive.Box(variables, 0, 1, 2, func(x problems.Point) []float64 {
		lift := g(x)
		return []float64{x[0] + lift, 1 - x[0] + lift}
	})
	at := func(x1, x2 float64) problems.Point {
		return append(problems.Point{x1, x2}, slices.Repeat([]float64{0.5}, variables-2)...)
	}
	r := newRig(problem, truth.Set{{at(0, 0.2), at(1, 0.2)}})
	luckiest := func(x2 float64) *front.Design {
		var designs []*front.Design
		for range 10 {
			designs = append(designs, r.design(at(0.5+1e-3*r.rng.Float64(), x2)))
		}
		return r.middleOf(designs)
	}
	for range 30 {
		r.niches, r.history = nil, r.history[:30]
		r.startTest(&task{stage: parting, best: luckiest(0.2), other: luckiest(0.8)})
		r.finish()
		count += min(len(r.niches), 1)
	}
	return count
}

func TestOnlyARealRidgePartsTwoDesigns(t *testing.T) {
	rng := random.New(1)
	hill := func(x problems.Point) float64 { return 0.3 * max(0, 1-(x[1]-0.5)*(x[1]-0.5)/0.09) }
	for name, c := range map[string]struct {
		variables   int
		flaw        func(x problems.Point) float64
		falseRidges int
	}{
		"noise":    {3, func(problems.Point) float64 { return 0.05 * rng.NormFloat64() }, 0},
		"outliers": {3, func(problems.Point) float64 { return float64(rng.IntN(20)/19) * 5 }, 1},
		"ripples":  {10, func(x problems.Point) float64 { return 0.03 * (1 - math.Cos(20*math.Pi*x[1])) }, 0},
	} {
		// The slight slope keeps x2 from being idle.
		if got := parted(c.variables, func(x problems.Point) float64 { return 0.02*x[1] + c.flaw(x) }); got > c.falseRidges {
			t.Errorf("%s made a ridge in %d of 30 tests", name, got)
		}
		if got := parted(c.variables, func(x problems.Point) float64 { return hill(x) + c.flaw(x) }); got < 24 {
			t.Errorf("%s hid a ridge in %d of 30 tests", name, 30-got)
		}
	}
}

func TestTheSearchShareRisesAndFadesGradually(t *testing.T) {
	share := func(variables, told, fruitless int) float64 {
		s := testkit.Must(New(Defaults())(algorithms.Setup{Spec: drive.Box(variables, 0, 1, 2, nil).Spec()})).(*search)
		s.global.front.Add(&front.Design{Objectives: []float64{0, 0}})
		s.told, s.global.served, s.fruitless = told, told, fruitless
		searching, _ := s.shares()
		return searching
	}
	for _, n := range []int{2, 5, 6, 7, 10, 40, 250, 1000} {
		if full, next := share(n, 100*n, 0), share(n+1, 100*n+100, 0); full < 0.6 || math.Abs(full-next) > 0.1 {
			t.Errorf("the share is %.2f with %d variables, and %.2f with one more", full, n, next)
		}
		if early, faded := share(n, 10*n, 0), share(n, 9000*n, 2000*n); early > 0 || faded > 0.05 {
			t.Errorf("with %d variables the share is %.2f early on, and %.2f after a long search in vain", n, early, faded)
		}
	}
}

func TestFindsThreeBasinsInTenVariablesAndResumesExactly(t *testing.T) {
	t.Parallel()
	l := madeup.Basins{Shape: "round", Count: 3, Variables: 10}.Landscape(1)
	calm, run := drive.Start(t, New(Defaults()), l, 1, 0), drive.Start(t, New(Defaults()), l, 1, 0)
	calm.Window, run.Window = 16, 16
	calls := 0
	run.Between = func() {
		if calls++; calls < 400 || calls%29 != 0 {
			return
		}
		state, err := run.Algorithm.MarshalBinary()
		run.Algorithm = drive.Start(t, New(Defaults()), l, 1, 0).Algorithm
		if err = errors.Join(err, run.Algorithm.UnmarshalBinary(state)); err != nil {
			t.Fatal(err)
		}
	}
	if !slices.EqualFunc(calm.Until(520).Results, run.Until(520).Results, func(a, b algorithms.Result) bool { return slices.Equal(a.Point, b.Point) }) {
		t.Error("the resumed run evaluated other points")
	}
	fronts := (&rig{search: calm.Until(1000).Algorithm.(*search)}).fronts()
	if found := len(l.Matched(fronts, 0.05)); found != 3 || len(fronts) != 3 {
		t.Errorf("%d fronts hold %d of the 3 sets", len(fronts), found)
	}
}
