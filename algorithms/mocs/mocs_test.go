package mocs_test

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/mocs"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/problems"
)

func TestEachVariantPicksMatesAsInThePaper(t *testing.T) {
	// A cluster of two, of which the first dominates, and a cluster of one.
	points := []problems.Point{{0, 95}, {4, 99}, {100, 0}}
	o := mocs.Defaults()
	o.Population, o.Crossover, o.MutationIndex = 3, new(0.0), 1000
	for variant, want := range map[mocs.Variant][]float64{
		mocs.MOCS1: {0.5, 0, 0.5},
		mocs.MOCS2: {0.25, 0, 0.75},
		mocs.MOCS3: {0.125, 0.125, 0.75},
	} {
		drive.CheckShares(t, drive.Script(t, mocs.New(variant, o), 1, points...).Parentage(), want...)
	}
}

func TestOnlyTheLatestOfEqualValuesSurvives(t *testing.T) {
	o := mocs.Defaults()
	o.Population = 4
	steps := drive.Box(1, 0, 9, 2, func(x problems.Point) []float64 { return []float64{float64(int(x[0])), -float64(int(x[0]))} })
	run := drive.Start(t, mocs.New(mocs.MOCS2, o), steps, 1, 0)
	for _, x := range []float64{1.1, 2.1, 1.2, 1.3} {
		run.Inject(problems.Point{x})
	}
	if got := run.Kept(); !slices.Equal(got, []uint64{2, 4}) {
		t.Errorf("kept %v, want 2 and 4", got)
	}
}

func TestBothSurvivals(t *testing.T) {
	// Between the ends lie groups at 20 and at 80. Crowding keeps the members beside
	// the wide gap, and clustering the outermost, whose mean distance is the greatest.
	var points []problems.Point
	for _, x := range []float64{0, 19, 20, 21, 79, 80, 81, 100} {
		points = append(points, problems.Point{x, 100 - x})
	}
	for survival, want := range map[string][]uint64{"crowding": {1, 4, 5, 8}, "clustering": {1, 2, 7, 8}} {
		o := mocs.Defaults()
		o.Population, o.Children, o.Survival = 4, len(points), survival
		if got := drive.Script(t, mocs.New(mocs.MOCS2, o), 1, points...).Kept(); !slices.Equal(got, want) {
			t.Errorf("%s kept %v, want %v", survival, got, want)
		}
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	last := func(unit float64) problems.Point {
		problem := drive.Box(2, 0, 1, 2, func(x problems.Point) []float64 { return []float64{x[0], unit * (1 - x[0] + x[1])} })
		return drive.Start(t, mocs.New(mocs.MOCS2, mocs.Defaults()), problem, 1, 0).Until(600).Results[599].Point
	}
	if a, b := last(1), last(1<<20); !slices.Equal(a, b) {
		t.Errorf("the runs ended at %v and %v", a, b)
	}
}

func TestMOCS2KeepsUpWithNSGA2(t *testing.T) {
	measure := func(factory algorithms.Factory) float64 {
		return drive.Start(t, factory, drive.ZDT1(), 1, 0).Until(25_000).Hypervolume(1.1, 1.1)
	}
	if got, want := measure(mocs.New(mocs.MOCS2, mocs.Defaults())), measure(nsga2.New(nsga2.Defaults())); got < 0.99*want {
		t.Errorf("hypervolume %.4f, want at least 99%% of %.4f", got, want)
	}
}

func TestBadOptions(t *testing.T) {
	o := mocs.Defaults()
	o.Survival = "luck"
	for want, factory := range map[string]algorithms.Factory{
		"MOCS has no variant 4; use MOCS1, MOCS2 or MOCS3":        mocs.New(4, mocs.Defaults()),
		`survival: "luck" is unknown; use crowding or clustering`: mocs.New(mocs.MOCS1, o),
	} {
		if _, err := factory(algorithms.Setup{Spec: drive.ZDT1().Spec()}); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// MOCS-2 should take at most three times as long as NSGA-II.
func BenchmarkZDT1(b *testing.B) {
	b.Run("mocs2", func(b *testing.B) { drive.Time(b, mocs.New(mocs.MOCS2, mocs.Defaults()), drive.ZDT1(), 25_000) })
	b.Run("nsga2", func(b *testing.B) { drive.Time(b, nsga2.New(nsga2.Defaults()), drive.ZDT1(), 25_000) })
}
