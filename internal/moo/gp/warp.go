package gp

import (
	"math"
	"slices"
)

// A form is the curve of a warp.
type form int

const (
	plain form = iota
	// upperLog draws in a long upper tail, such as that of a stress near zero thickness, and lowerLog a lower one.
	upperLog
	lowerLog
	// square makes a bowl of a cone, such as a distance or a root mean square.
	square
)

// shapes lists the warps to choose from. A curve starts offset times the distance to the median beyond the end of the values.
// Saved settings hold an index, so new ones go last.
var shapes = [...]struct {
	form   form
	offset float64
}{
	{plain, 0}, {upperLog, 3}, {upperLog, 1}, {upperLog, 0.3}, {upperLog, 0.1}, {upperLog, 0.02},
	{lowerLog, 1}, {lowerLog, 0.2}, {square, 3}, {square, 1}, {square, 0.3},
}

// A Warp is a rising map that makes an output easier to model, and brings it to about unit size.
// Beyond the end of the values where it starts, it goes on as a straight line.
type Warp struct {
	form          form
	origin, scale float64
}

func newWarp(shape int, y []float64) Warp {
	return warpOfSorted(shape, slices.Sorted(slices.Values(y)))
}

func warpOfSorted(shape int, y []float64) Warp {
	least, median, most := y[0], y[len(y)/2], y[len(y)-1]
	// A value that many rows share would be the likelier the more a curve stretched it.
	second, last := y[min(2, len(y)-1)], y[max(0, len(y)-3)]
	switch s := shapes[shape]; {
	case (s.form == upperLog || s.form == square) && median-least > 1e-100 && second-least > 1e-9*(median-least):
		return Warp{s.form, least, s.offset * (median - least)}
	case s.form == lowerLog && most-median > 1e-100 && most-last > 1e-9*(most-median):
		return Warp{s.form, most, s.offset * (most - median)}
	case most-least > 1e-100:
		return Warp{plain, median, most - least}
	}
	return Warp{plain, median, 1}
}

// Apply returns a value in warped units.
func (w Warp) Apply(y float64) float64 {
	z := (y - w.origin) / w.scale
	switch {
	case w.form == upperLog && z > 0:
		return math.Log1p(z)
	case w.form == lowerLog && z < 0:
		return -math.Log1p(-z)
	case w.form == square && z > 0:
		return z + z*z/2
	}
	return z
}

// Undo returns the value of a warped one, and its derivative.
func (w Warp) Undo(z float64) (y, slope float64) {
	y, slope = z, 1
	switch {
	case w.form == upperLog && z > 0:
		y = math.Expm1(min(z, 100))
		slope = 1 + y
	case w.form == lowerLog && z < 0:
		y = -math.Expm1(min(-z, 100))
		slope = 1 - y
	case w.form == square && z > 0:
		root := math.Sqrt(1 + 2*z)
		y, slope = 2*z/(1+root), 1/root
	}
	return w.origin + w.scale*y, w.scale * slope
}

func (w Warp) all(y []float64) []float64 {
	z := make([]float64, len(y))
	for i, value := range y {
		z[i] = w.Apply(value)
	}
	return z
}

// cost is what the change of units adds to the negative log likelihood of the values that gave z.
func (w Warp) cost(z []float64) float64 {
	total := float64(len(z)) * math.Log(w.scale)
	for _, value := range z {
		switch w.form {
		case upperLog, lowerLog:
			total += math.Abs(value)
		case square:
			total -= math.Log1p(2*value) / 2
		case plain:
		}
	}
	return total
}
