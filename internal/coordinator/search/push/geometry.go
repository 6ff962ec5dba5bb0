package push

import (
	"slices"

	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// A geometry gives the points of the searched problem places in the unit cube.
type geometry struct {
	*space.Space
	study  *problems.Spec
	domain *domain.Domain
	// axes are the free variables whose values have an order, and choices the others.
	axes    []axis
	choices []int
	columns int
}

type axis struct {
	variable, column int
	// step is the mean distance between neighbouring values: 0 for a real.
	step float64
}

func newGeometry(spec *problems.Spec, designs *domain.Domain) *geometry {
	g := &geometry{Space: space.New(designs.Searched), study: spec, domain: designs}
	x := g.Decode(make([]float64, len(spec.Variables)))
	for _, i := range g.Free {
		if g.Dimensions[i].Kind == space.Categorical {
			g.choices = append(g.choices, i)
		} else {
			g.axes = append(g.axes, axis{i, g.columns, 1 / (g.Spec.Variables[i].Levels() - 1)})
		}
		g.columns += len(g.Embed(nil, x, []int{i}))
	}
	return g
}

// axisOf returns the axis of a variable, or nil.
func (g *geometry) axisOf(variable int) *axis {
	if i := slices.IndexFunc(g.axes, func(a axis) bool { return a.variable == variable }); i >= 0 {
		return &g.axes[i]
	}
	return nil
}

// place puts an inactive axis at its lower bound, since a part that is left out is most like a small one.
func (g *geometry) place(x problems.Point) []float64 {
	place := g.Embed(make([]float64, 0, g.columns), x, g.Free)
	for _, a := range g.axes {
		if x[a.variable] == g.Dimensions[a.variable].Lower {
			place[a.column] = 0
		}
	}
	return place
}

// point returns the canonical point that has the choices of base and is nearest to a place.
func (g *geometry) point(base problems.Point, place []float64) problems.Point {
	x := slices.Clone(base)
	for _, a := range g.axes {
		d := &g.Dimensions[a.variable]
		switch low, high, at := d.Encode(d.Lower), d.Encode(d.Upper), place[a.column]; {
		case at <= 0:
			x[a.variable] = d.Lower
		case at >= 1:
			x[a.variable] = d.Upper
		default:
			x[a.variable] = d.Decode(low + at*(high-low))
		}
	}
	g.Canonicalize(x)
	return x
}

// obey moves a place by as much as its point must move to meet the rules.
func (g *geometry) obey(base problems.Point, place []float64) {
	if g.domain.Rules == nil {
		return
	}
	x := g.point(base, place)
	before := g.place(x)
	g.domain.ToValues(x)
	if g.study.Canonicalize(x); g.domain.Rules.Project(x) {
		after := g.place(g.domain.Point(x))
		for _, a := range g.axes {
			place[a.column] += after[a.column] - before[a.column]
		}
	}
}

// with returns a copy of x in which a variable is active and has that value. What
// becomes active by that takes the donor's values, or random ones. Without a donor it keeps its lower bound.
func (g *geometry) with(rng *random.Generator, x, donor problems.Point, variable int, value float64) problems.Point {
	if donor != nil {
		x = g.Complete(rng, x, donor)
	}
	x = slices.Clone(x)
	g.activate(rng, x, variable)
	x[variable] = value
	g.Canonicalize(x)
	return x
}

func (g *geometry) activate(rng *random.Generator, x problems.Point, variable int) {
	for _, when := range g.Spec.Variables[variable].When {
		g.activate(rng, x, when.Variable)
		tested := &g.Dimensions[when.Variable]
		for try := 0; try < 100 && !when.Holds(x[when.Variable]); try++ {
			if x[when.Variable] = tested.Decode(rng.Float64()); len(when.Values) > 0 {
				x[when.Variable] = max(tested.Lower, min(when.Values[rng.IntN(len(when.Values))], tested.Upper))
			}
		}
	}
}
