package strategy

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/algorithms/auto/internal/acquisition"
	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// exact is a model that knows a valley along the first variable, at 0.3 in the second. Its doubt grows with the first.
type exact struct{ *breed.Geometry }

func (m exact) Forecast(points []problems.Point) (designs []*front.Design) {
	for _, x := range points {
		lift := math.Abs(x[1] - 0.3)
		designs = append(designs, &front.Design{Point: x, Place: m.Place(x), Objectives: []float64{x[0] + lift, 1 - x[0] + lift}})
	}
	return designs
}

type normal struct{ mean, deviation float64 }

func (n normal) Quantile(z float64) float64 { return n.mean + z*n.deviation }

func (exact) Predict(designs []*front.Design) (all []acquisition.Prediction) {
	for _, d := range designs {
		doubt := 0.05 * d.Point[0]
		all = append(all, acquisition.Prediction{Objectives: []acquisition.Marginal{normal{d.Objectives[0], doubt}, normal{d.Objectives[1], doubt}}})
	}
	return all
}

func (m exact) DescendAll(descents []surrogate.Descent) []*front.Design {
	var points []problems.Point
	for _, d := range descents {
		points = append(points, slices.Concat(d.Start.Point[:1], []float64{0.3}, d.Start.Point[2:]))
	}
	return m.Forecast(points)
}

func geometry(reals int, others ...problems.Variable) *breed.Geometry {
	variables := append(slices.Repeat([]problems.Variable{{Kind: problems.Real, Max: 1}}, reals), others...)
	return breed.NewGeometry(problems.Spec{Variables: variables, Objectives: make([]problems.Objective, 2)})
}

func request(g *breed.Geometry, known ...problems.Point) Request {
	r := Request{Model: exact{g}, Breeder: breed.Breeder{Geometry: g, RNG: random.New(1), Front: &front.Front{}}, Usual: []float64{1, 1}}
	r.Rows = r.Model.Forecast(known)
	for _, d := range r.Rows {
		r.Breeder.Front.Add(d)
	}
	r.Known = r.Breeder.Front.Members
	r.Fresh = func(x problems.Point) bool {
		return !slices.ContainsFunc(known, func(other problems.Point) bool { return slices.Equal(x, other) })
	}
	return r
}

func TestImproveFillsTheWidestGapThatIsNotPending(t *testing.T) {
	r := request(geometry(2), problems.Point{0, 0.3}, problems.Point{0.4, 0.3}, problems.Point{1, 0.3})
	for _, want := range []float64{0.7, 0.2} {
		got := Improve{Radius: 1}.Propose(r, 3)
		if len(got) != 3 || math.Abs(got[0][0]-want) > 0.12 || got[0][1] != 0.3 {
			t.Errorf("the points are %v, want first about (%v, 0.3)", got, want)
		}
		r.Pending = []problems.Point{{0.7, 0.3}}
	}
}

func TestImproveScoresPointsAsTheRulesLeaveThem(t *testing.T) {
	r := request(geometry(2), problems.Point{0, 0}, problems.Point{0.5, 0.5})
	r.Project = func(x problems.Point) bool {
		x[1] = x[0]
		return x[0] < 0.9
	}
	got := Improve{Radius: 1}.Propose(r, 2)
	if len(got) == 0 || math.Abs(got[0][0]-0.3) > 0.05 || slices.ContainsFunc(got, func(x problems.Point) bool { return x[0] != x[1] }) {
		t.Errorf("the points are %v, want first about (0.3, 0.3)", got)
	}
}

func TestTryValueVisitsRareValuesAndFades(t *testing.T) {
	g := geometry(2, problems.Variable{Kind: problems.Choice, Values: []string{"a", "b", "c"}})
	got := TryValue{}.Propose(request(g, problems.Point{0.2, 0.9, 0}, problems.Point{0.8, 0.9, 0}, problems.Point{0.5, 0.9, 1}), 200)
	if len(got) < 12 || len(got) > 60 || got[0][2] != 2 || math.Abs(got[0][1]-0.3) > 0.2 {
		t.Errorf("there are %d points, from %v; want some tens, from the valley of the third value", len(got), got[:min(1, len(got))])
	}
}

func TestSwitchPartChangesAChoice(t *testing.T) {
	known := problems.Point{0.5, 0.3, 0, 0, 0, 0, 0}
	got := SwitchPart{}.Propose(request(geometry(2, slices.Repeat([]problems.Variable{{Kind: problems.Boolean}}, 5)...), known), 5)
	if len(got) != 5 || slices.ContainsFunc(got, func(x problems.Point) bool { return slices.Equal(x[2:], known[2:]) }) {
		t.Errorf("the points are %v, want five, each with a switch", got)
	}
}

func TestScanLeavesThePieceThatIsKnown(t *testing.T) {
	r := request(geometry(2), problems.Point{0, 0.3}, problems.Point{0.05, 0.3}, problems.Point{0.1, 0.3}, problems.Point{0.55, 1})
	far := slices.DeleteFunc(Scan{}.Propose(r, 8), func(x problems.Point) bool { return x[0] < 0.2 || x[1] != 0.3 })
	if len(far) < 4 {
		t.Errorf("only %v lie further along the valley", far)
	}
}

func TestProbeScattersAroundTheFront(t *testing.T) {
	var values []float64
	for _, x := range (Probe{Scatter: 0.1}).Propose(request(geometry(2), problems.Point{0.5, 0.3}), 300) {
		values = append(values, x[1])
	}
	if mean, deviation := stat.MeanStdDev(values, nil); math.Abs(mean-0.3) > 0.02 || math.Abs(deviation-0.1) > 0.02 {
		t.Errorf("the points lie at %v ± %v", mean, deviation)
	}
}

func TestRepeatTakesTheDoubtfulDesignThatMatters(t *testing.T) {
	r := request(geometry(2), problems.Point{0, 0.3}, problems.Point{0.1, 0.3}, problems.Point{0.7, 0.3}, problems.Point{0.8, 0.9})
	if got := (Repeat{}).Propose(r, 1); len(got) != 1 || got[0][0] != 0.7 {
		t.Errorf("the repeat is %v, want (0.7, 0.3)", got)
	}
}

func TestOpeningBeginsAtTheCentreAndTheDiagonalAtItsEnds(t *testing.T) {
	g := geometry(48)
	o := Opening{Geometry: g, Sequence: breed.NewSequence(g, 1)}
	for i, x := range []problems.Point{o.At(0), o.Diagonal(0), o.Diagonal(1), o.Diagonal(2), o.Diagonal(3)} {
		if want := []float64{0.5, 0, 1, 0.25, 0.75}[i]; slices.Min(x) != want || slices.Max(x) != want {
			t.Errorf("point %d is %v, want all %v", i, x, want)
		}
	}
	if early, late := slices.Max(o.At(1)), slices.Max(o.At(500)); early > 0.75 || late < 0.9 {
		t.Errorf("an early point reaches %v, and a late one %v", early, late)
	}
}
