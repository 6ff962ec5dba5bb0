package surrogate

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

// sampled returns 50 designs in a square. F gives two objectives, and then any constraints.
func sampled(f func(i int, x []float64) []float64) (Fitter, []*front.Design) {
	spec := problems.Spec{
		Variables:   []problems.Variable{{Name: "a", Kind: problems.Real, Max: 1}, {Name: "b", Kind: problems.Real, Max: 1}},
		Objectives:  make([]problems.Objective, 2),
		Constraints: make([]problems.Constraint, len(f(0, []float64{0, 0}))-2),
	}
	g := breed.NewGeometry(spec)
	var designs []*front.Design
	for i := range 50 {
		x := breed.NewSequence(g, 1).At(i)
		values := f(i, x)
		designs = append(designs, &front.Design{ID: uint64(i + 1), Point: x, Place: g.Place(x), Objectives: values[:2], Constraints: values[2:]})
	}
	return Fitter{Geometry: g, TuningRows: 50}, designs
}

func valley(_ int, x []float64) []float64 {
	lift := (x[1] - 0.3) * (x[1] - 0.3)
	return []float64{x[0] + lift, 1 - x[0] + lift}
}

func settled(f Fitter, designs []*front.Design) (m *Models) {
	var tuning Tuning
	for range 3 {
		m = f.Fit(designs, &tuning, 8)
	}
	return m
}

func TestSpoiledValuesLeaveTheModelTrue(t *testing.T) {
	for mechanism, spoil := range map[tuned.Mechanisms]func(i int, x, f []float64){
		tuned.Penalties: func(_ int, x, f []float64) {
			if x[1] > 0.7 {
				f[0], f[1] = 1e10, 1e10
			}
		},
		tuned.Outliers: func(i int, _, f []float64) {
			if i%16 == 5 {
				f[0] += 4
			}
		},
	} {
		fitter, designs := sampled(func(i int, x []float64) []float64 {
			f := valley(i, x)
			spoil(i, x, f)
			return f
		})
		miss := func() float64 {
			return math.Abs(settled(fitter, designs).forecast([]float64{0.5, 0.3}).Objectives[0] - 0.5)
		}
		with := miss()
		if fitter.Without = mechanism; with > 1e-4 || miss() < 10*with {
			t.Errorf("mechanism %d: the error is %.3g, and %.3g without it", mechanism, with, miss())
		}
	}
}

func TestOnlyPenaltiesAreTakenForThem(t *testing.T) {
	for name, c := range map[string]struct {
		high    func(x []float64) []float64
		dropped bool
	}{
		"999 in both":              {func([]float64) []float64 { return []float64{999, 999} }, true},
		"huge, and growing":        {func(x []float64) []float64 { return []float64{1e9 * x[1], 0} }, true},
		"a dear option that gains": {func(x []float64) []float64 { return []float64{20, -x[0]} }, false},
		"a steep side":             {func(x []float64) []float64 { return []float64{50 * x[1], 50 * x[1]} }, false},
	} {
		fitter, designs := sampled(func(i int, x []float64) []float64 {
			if x[1] > 0.8 {
				return c.high(x)
			}
			return valley(i, x)
		})
		valued := fitter.Valued(designs)
		if dropped := !slices.ContainsFunc(valued, func(d *front.Design) bool { return d.Point[1] > 0.8 }); dropped != c.dropped || len(valued) < 38 {
			t.Errorf("%s: %d designs are left", name, len(valued))
		}
	}
}

func TestAFloorNeedsTiesThatOtherValuesLack(t *testing.T) {
	if got := floor([]float64{0, 0, 0, 0.1, 0.25, 0.3, 0.42, 0.5, 0.7, 0.8, 1}); got != 0 {
		t.Errorf("the floor of a bounded objective is %v", got)
	}
	if got := floor([]float64{3, 3, 3, 4, 4, 5, 5, 5, 6, 7, 7}); !math.IsInf(got, -1) {
		t.Errorf("a stepped objective has a floor at %v", got)
	}
}

func TestADescentEndsAtTheEdgeOfEachKindOfLimit(t *testing.T) {
	for name, excess := range map[string]func(float64) float64{
		"smooth":  func(lack float64) float64 { return lack },
		"clipped": func(lack float64) float64 { return math.Pow(max(0, lack), 2) - 1e-9 },
	} {
		fitter, designs := sampled(func(i int, x []float64) []float64 { return append(valley(i, x), excess(0.5-x[1])) })
		m := settled(fitter, designs)
		aim := Aim{front.Frame{Low: []float64{0, 0}, Span: []float64{1, 1}}, []float64{0.4, 0.6}}
		end := m.Descend(m.forecast([]float64{0.6, 0.6}), aim, 0.5, nil).Point
		if math.Abs(end[0]-0.4) > 0.01 || end[1] < 0.498 || end[1] > 0.53 {
			t.Errorf("%s: the descent ends at %v, want about (0.4, 0.5)", name, end)
		}
		if chance := m.Predict(m.Forecast([]problems.Point{{0.5, 0}}))[0].LogFeasibility; chance > -10 || math.IsInf(chance, 0) {
			t.Errorf("%s: far outside, the log feasibility is %v", name, chance)
		}
	}
}

func TestStandInsDoNotReachTheObjectives(t *testing.T) {
	fitter, designs := sampled(valley)
	for _, d := range designs[:20] {
		d.Partial, d.Objectives = true, []float64{1.5, 1.5}
	}
	if got := settled(fitter, designs).forecast(designs[0].Point).Objectives[0]; math.Abs(got-valley(0, designs[0].Point)[0]) > 1e-3 {
		t.Errorf("the forecast is %v", got)
	}
}
