// Package front holds designs, bounded sets of non-dominated ones, and measures
// of how a design stands to such a set.
package front

import (
	"math"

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
	// Visited is the number of results known when a scout last used the design, or 0.
	Visited int
}

// Feasible reports whether the design has values and meets the constraints.
func (d *Design) Feasible() bool { return !d.Failed && d.Violation == 0 }

// Apart returns the squared distance between two places.
//
//go:norace
func Apart(a, b []float64) float64 {
	sum := 0.0
	for i, value := range b[:len(a)] {
		gap := a[i] - value
		sum += gap * gap
	}
	return sum
}

// Nearest returns the design that is nearest to a place, or nil if there is none.
func Nearest(designs []*Design, place []float64) *Design {
	var nearest *Design
	least := math.Inf(1)
	for _, d := range designs {
		if apart := Apart(d.Place, place); apart < least {
			nearest, least = d, apart
		}
	}
	return nearest
}

// Thin returns at most that many items, taken at even steps.
func Thin[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	taken := make([]T, most)
	for i := range taken {
		taken[i] = items[i*(len(items)-1)/max(1, most-1)]
	}
	return taken
}
