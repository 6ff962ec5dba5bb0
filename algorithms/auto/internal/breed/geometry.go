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
	*space.Geometry
	// Modular says that the choices have too many combinations to try each, as
	// where a system is put together from optional parts.
	Modular bool
}

// An Axis is a variable whose values have an order.
type Axis = space.Axis

// NewGeometry returns the geometry of a valid description.
func NewGeometry(spec problems.Spec) *Geometry {
	g, combinations := space.NewGeometry(spec), 1.0
	for _, i := range g.Choices {
		combinations *= spec.Variables[i].Levels()
	}
	return &Geometry{Geometry: g, Modular: combinations > mostCombinationsTried}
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
