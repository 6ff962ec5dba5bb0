package space

import "github.com/manyfront/manyfront/problems"

// A Geometry is a space, and the way between its points and their places: the coordinates that models work in.
type Geometry struct {
	*Space
	// Axes lists the reals and integers that are not constant.
	Axes []Axis
	// Choices lists the choices and booleans that are not.
	Choices []int
	// Columns is the number of coordinates in a place.
	Columns int
}

// An Axis is a variable whose values have an order.
type Axis struct {
	Variable, Column int
	// Step is the mean distance between neighbouring values: 0 for a real.
	Step float64
}

// NewGeometry returns the geometry of a valid description.
func NewGeometry(spec problems.Spec) *Geometry {
	g := &Geometry{Space: New(spec)}
	x := g.Decode(make([]float64, len(spec.Variables)))
	for _, i := range g.Free {
		if g.Dimensions[i].Kind == Categorical {
			g.Choices = append(g.Choices, i)
		} else {
			g.Axes = append(g.Axes, Axis{i, g.Columns, 1 / (spec.Variables[i].Levels() - 1)})
		}
		g.Columns += len(g.Embed(nil, x, []int{i}))
	}
	return g
}

// Place returns the coordinates of a canonical point. An inactive axis stays at
// its lower bound, since a part that is left out is most like a small one.
func (g *Geometry) Place(x problems.Point) []float64 {
	place := g.Embed(make([]float64, 0, g.Columns), x, g.Free)
	for _, axis := range g.Axes {
		if x[axis.Variable] == g.Dimensions[axis.Variable].Lower {
			place[axis.Column] = 0
		}
	}
	return place
}

// Value returns the value of an axis that is nearest to a coordinate.
func (g *Geometry) Value(axis Axis, coordinate float64) float64 {
	d := &g.Dimensions[axis.Variable]
	return d.Decode(d.low + coordinate*d.reach)
}
