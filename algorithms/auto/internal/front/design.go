// Package front holds designs, bounded sets of non-dominated ones, and measures
// of how a design stands to such a set.
package front

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/problems"
)

// A Design is an evaluation, or a model's forecast of one.
type Design struct {
	ID    uint64
	Point problems.Point
	// Place holds the coordinates of the point, each from 0 to 1.
	Place                   []float64
	Failed                  bool
	Objectives, Constraints []float64
	Violation               float64
	// Partial marks objectives that the model did not compute, and that are stand-ins.
	Partial bool
	// Raw holds the objectives as evaluated, once estimates have taken their place.
	Raw []float64
	// Visited is the number of results known when a descent last used the design, or 0.
	Visited int
}

// Observed returns the objectives as they were evaluated.
func (d *Design) Observed() []float64 {
	if d.Raw != nil {
		return d.Raw
	}
	return d.Objectives
}

// Feasible reports whether the design has values and meets the constraints.
func (d *Design) Feasible() bool { return !d.Failed && d.Violation == 0 }

// Nearest returns the design that is nearest to a place, or nil if there is none.
func Nearest(designs []*Design, place []float64) *Design {
	var nearest *Design
	least := math.Inf(1)
	for _, d := range designs {
		if apart := clustering.SquaredDistance(d.Place, place); apart < least {
			nearest, least = d, apart
		}
	}
	return nearest
}
