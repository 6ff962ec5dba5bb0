package landscape

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

func designs(g *breed.Geometry, f func(problems.Point) []float64, points ...problems.Point) (all []*front.Design) {
	for _, x := range points {
		values := f(x)
		all = append(all, &front.Design{Point: x, Place: g.Place(x), Objectives: values[:1], Constraints: values[1:]})
	}
	return all
}

func TestDistanceCountsOnlyWhatMatters(t *testing.T) {
	spec := drive.Box(4, 0, 1, 1, nil).Spec()
	spec.Variables = append(spec.Variables, problems.Variable{Name: "colour", Kind: problems.Choice, Values: []string{"a", "b", "c"}},
		problems.Variable{Name: "plant", Kind: problems.Choice, Values: []string{"a", "b", "c"}})
	// x2 moves only the constraint, x3 has a ten-thousandth of the effect of x1, and only the last plant differs.
	f := func(x problems.Point) []float64 { return []float64{x[0] + 1e-4*x[2] + math.Floor(x[5]/2), 1e-6 * x[1]} }
	g := breed.NewGeometry(spec)
	m, d := NewMetric(g, g.Axes), designs(g, f, problems.Point{0.5, 0.5, 0, 0, 0, 0}, problems.Point{0.5, 0.5, 1, 1, 2, 0})
	if m.Within(d[0], d[1], 0.11) || m.SameChoices(d[0], d[1]) {
		t.Error("before a screening, some variable does not count")
	}
	points := m.Screening(random.New(1), d[0])
	m.Screen(d[0], points, designs(g, f, points...), front.Frame{Low: []float64{0}, Span: []float64{1}}, true)
	if idle := slices.DeleteFunc(slices.Clone(g.Free), func(i int) bool { return !m.Idle(i) }); !slices.Equal(idle, []int{2, 3, 4}) {
		t.Errorf("the idle variables are %v, want 2, 3 and 4", idle)
	}
	if !m.Within(d[0], d[1], 0.11) || !m.SameChoices(d[0], d[1]) || m.Squared(d[0], d[1]) > 0.01 {
		t.Error("designs that differ only in idle variables are apart")
	}
	if m.Observe(g.Axes[3], 1); m.Within(d[0], d[1], 0.11) {
		t.Error("a variable stays idle though it has shown a slope")
	}
}

func TestANeighbourhoodGrowsWithTheVariables(t *testing.T) {
	for variables, want := range map[int]bool{3: false, 40: true} {
		g := breed.NewGeometry(drive.Box(variables, 0, 1, 1, nil).Spec())
		a, b := make(problems.Point, variables), make(problems.Point, variables)
		b[0] = 0.2
		d := designs(g, func(x problems.Point) []float64 { return x[:1] }, a, b)
		if got := NewMetric(g, g.Axes).Within(d[0], d[1], 0.11); got != want {
			t.Errorf("with %d variables, a gap of 0.2 in one is within reach: %v", variables, got)
		}
	}
}

func TestTellsNoiseRipplesAndSmoothnessApart(t *testing.T) {
	g, rng := breed.NewGeometry(drive.Box(6, 0, 1, 1, nil).Spec()), random.New(1)
	for name, c := range map[string]struct {
		extra          func(x problems.Point) float64
		noise, ripples float64
	}{
		"smooth":  {func(problems.Point) float64 { return 0 }, 0, 0},
		"kinked":  {func(x problems.Point) float64 { return 5 * math.Abs(x[1]-0.62) }, 0, 0},
		"quartic": {func(x problems.Point) float64 { return 500 * math.Pow(x[1]-0.5, 4) }, 0, 0},
		"noisy":   {func(problems.Point) float64 { return 0.05 * rng.NormFloat64() }, 0.05, 0},
		"rippled": {func(x problems.Point) float64 { return 0.05 * (math.Sin(60*x[0]) + math.Sin(70*x[1])) }, 0, 0.05},
	} {
		f := func(x problems.Point) []float64 { return []float64{100*x[0]*x[1]*x[2] + c.extra(x)} }
		var noises, ripples []float64
		for range 21 {
			base := designs(g, f, slices.Repeat(problems.Point{0.5}, 6))[0]
			r := Measure(designs(g, f, Transects(g, rng, base)...), 1)
			noises, ripples = append(noises, r.Noise[0]), append(ripples, r.Ripples[0])
		}
		near := func(values []float64, want float64) bool {
			median := slices.Sorted(slices.Values(values))[10]
			return median >= want/2 && median <= 2*want+1e-6
		}
		if !near(noises, c.noise) || !near(ripples, c.ripples) {
			t.Errorf("%s: the noise is %.2g and the ripples %.2g, want medians within a factor of 2 of %v and %v", name, noises, ripples, c.noise, c.ripples)
		}
	}
}
