// Package grid numbers the values that a stepped or catalogued number can take.
package grid

import (
	"math"
	"slices"
)

// A Grid is a rising sequence of values, whose levels count from 0.
type Grid struct {
	// Last is the highest level.
	Last float64

	listed []float64
	// Level i is (first + i*step) / scale. For decimals the numerator is a whole
	// number, so that three steps of 0.1 are 0.3 and not 0.30000000000000004.
	first, step, scale float64
}

// New returns the grid of the listed values, which must rise, or without any, the steps from least up to most.
func New(least, most, step float64, listed []float64) Grid {
	if len(listed) > 0 {
		return Grid{Last: float64(len(listed) - 1), listed: listed}
	}
	g := Grid{first: least, step: step, scale: 1}
	for scale := 1.0; scale <= 1e22 && scale*max(-least, most, step) < 1<<52; scale *= 10 {
		first, stride := math.Round(least*scale), math.Round(step*scale)
		if first/scale == least && stride/scale == step {
			g.first, g.step, g.scale = first, stride, scale
			break
		}
	}
	if g.Last = math.Round((most - least) / step); g.Last > 0 && g.Value(g.Last) > most {
		g.Last--
	}
	return g
}

// Value returns the value at a whole level from 0 to Last.
func (g *Grid) Value(level float64) float64 {
	if g.listed != nil {
		return g.listed[int(level)]
	}
	// The conversion forbids a fused multiply-add, which only some processors have.
	return (g.first + float64(level*g.step)) / g.scale
}

// Level returns the level of the nearest value.
func (g *Grid) Level(value float64) float64 {
	if g.listed == nil {
		return max(0, min(g.Last, math.Floor((value*g.scale-g.first)/g.step+0.5)))
	}
	i, _ := slices.BinarySearch(g.listed, value)
	if i == len(g.listed) || i > 0 && value-g.listed[i-1] < g.listed[i]-value {
		i--
	}
	return float64(i)
}

// Snap returns the nearest value.
func (g *Grid) Snap(value float64) float64 { return g.Value(g.Level(value)) }
