package gp

import (
	"math"
	"slices"
)

// shapes lists the warps to choose from. A logarithm starts this many times the
// distance to the median below the least value; a negative entry mirrors it, and 0 is no warp.
var shapes = [...]float64{0, 3, 1, 0.3, 0.1, 0.02, -1, -0.2}

// A Warp is a rising map that draws in the long tail of an output, such as that
// of a stress near zero thickness, and brings it to about unit size.
type Warp struct {
	// side is 1 for a long upper tail, -1 for a lower one, and 0 for none.
	side, origin, scale float64
}

func newWarp(shape int, y []float64) Warp {
	sorted := slices.Sorted(slices.Values(y))
	least, median, most := sorted[0], sorted[len(y)/2], sorted[len(y)-1]
	// A value that many rows share would be the likelier the more a logarithm stretched it.
	second, last := sorted[min(2, len(y)-1)], sorted[max(0, len(y)-3)]
	switch offset := shapes[shape]; {
	case offset > 0 && median-least > 1e-100 && second-least > 1e-9*(median-least):
		return Warp{1, least, offset * (median - least)}
	case offset < 0 && most-median > 1e-100 && most-last > 1e-9*(most-median):
		return Warp{-1, most, -offset * (most - median)}
	case most-least > 1e-100:
		return Warp{0, median, most - least}
	}
	return Warp{0, median, 1}
}

// Apply returns a value in warped units. Beyond the data, on the short side, the
// logarithm goes on as a straight line.
func (w Warp) Apply(y float64) float64 {
	z := (y - w.origin) / w.scale
	if w.side*z > 0 {
		return w.side * math.Log1p(w.side*z)
	}
	return z
}

// Undo returns the value of a warped one, and its derivative.
func (w Warp) Undo(z float64) (y, slope float64) {
	if w.side*z > 0 {
		grown := math.Expm1(min(w.side*z, 100))
		return w.origin + w.scale*w.side*grown, w.scale * (1 + grown)
	}
	return w.origin + w.scale*z, w.scale
}

func (w Warp) all(y []float64) []float64 {
	z := make([]float64, len(y))
	for i, value := range y {
		z[i] = w.Apply(value)
	}
	return z
}

// cost is what the change of units adds to the negative log likelihood of z.
func (w Warp) cost(z []float64) float64 {
	total := float64(len(z)) * math.Log(w.scale)
	for _, value := range z {
		total += w.side * value
	}
	return total
}
