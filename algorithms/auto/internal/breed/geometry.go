// Package breed makes new points: evenly spread ones, and children of a front.
package breed

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

const mostCombinationsTried = 16

// A Geometry is a space, and the way between its points and their places.
type Geometry struct {
	*space.Space
	// Axes lists the reals and integers that are not constant.
	Axes []Axis
	// Choices lists the choices and booleans that are not.
	Choices []int
	// Columns is the number of coordinates in a place.
	Columns int
	// Modular says that the choices have too many combinations to try each, as
	// where a system is put together from optional parts.
	Modular bool
}

// An Axis is a variable whose values have an order.
type Axis struct {
	Variable, Column int
	// Step is the mean distance between neighbouring values: 0 for a real.
	Step float64
}

// NewGeometry returns the geometry of a valid description.
func NewGeometry(spec problems.Spec) *Geometry {
	g := &Geometry{Space: space.New(spec)}
	x := g.Decode(make([]float64, len(spec.Variables)))
	combinations := 1.0
	for _, i := range g.Free {
		if g.Dimensions[i].Kind == space.Categorical {
			g.Choices = append(g.Choices, i)
			combinations *= spec.Variables[i].Levels()
		} else {
			g.Axes = append(g.Axes, Axis{i, g.Columns, 1 / (spec.Variables[i].Levels() - 1)})
		}
		g.Columns += len(g.Embed(nil, x, []int{i}))
	}
	g.Modular = combinations > mostCombinationsTried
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
	low, high := d.Encode(d.Lower), d.Encode(d.Upper)
	return d.Decode(low + coordinate*(high-low))
}

// Differences counts the listed variables in which two points differ.
func Differences(a, b problems.Point, variables []int) int {
	count := 0
	for _, i := range variables {
		if a[i] != b[i] {
			count++
		}
	}
	return count
}

// Within reports whether two designs differ by at most reach, or one step more,
// along each of the axes.
//
//go:norace
func Within(a, b *front.Design, axes []Axis, reach float64) bool {
	for _, axis := range axes {
		if math.Abs(a.Place[axis.Column]-b.Place[axis.Column]) > reach+axis.Step {
			return false
		}
	}
	return true
}
