package push

import (
	"slices"

	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// A geometry is that of the searched problem, and knows the study's rules.
type geometry struct {
	*space.Geometry
	study  *problems.Spec
	domain *domain.Domain
}

func newGeometry(spec *problems.Spec, designs *domain.Domain) *geometry {
	return &geometry{Geometry: space.NewGeometry(designs.Searched), study: spec, domain: designs}
}

// axisOf returns the axis of a variable that has one.
func (g *geometry) axisOf(variable int) space.Axis {
	return g.Axes[slices.IndexFunc(g.Axes, func(a space.Axis) bool { return a.Variable == variable })]
}

// point returns the canonical point that has the choices of base and is nearest to a place.
func (g *geometry) point(base problems.Point, place []float64) problems.Point {
	x := slices.Clone(base)
	for _, a := range g.Axes {
		x[a.Variable] = g.Value(a, place[a.Column])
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
	before := g.Place(x)
	g.domain.ToValues(x)
	if g.study.Canonicalize(x); g.domain.Rules.Project(x) {
		after := g.Place(g.domain.Point(x))
		for _, a := range g.Axes {
			place[a.Column] += after[a.Column] - before[a.Column]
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
