package space

import (
	"math"

	"github.com/manyfront/manyfront/problems"
)

// Kind says how a variable is searched.
type Kind int

const (
	// Constant has one value.
	Constant Kind = iota
	// Continuous is a real.
	Continuous
	// Ordinal is an integer: its values have an order.
	Ordinal
	// Categorical is a choice or a boolean: its values are only equal or not.
	Categorical
)

// A Dimension maps one variable to the unit interval. Each value of a discrete
// variable owns a cell of the interval, so uniform numbers give uniform values.
type Dimension struct {
	Kind         Kind
	Lower, Upper float64

	log           bool
	origin, width float64
	// low and reach locate the bounds in the unit interval.
	low, reach float64
}

func newDimension(v *problems.Variable) Dimension {
	var d Dimension
	d.Lower, d.Upper = v.Bounds()
	margin := 0.5
	switch {
	case d.Lower == d.Upper:
		d.Kind = Constant
	case v.Kind == problems.Real:
		d.Kind, d.log, margin = Continuous, v.Log, 0
	case v.Kind == problems.Integer:
		d.Kind, d.log = Ordinal, v.Log
	default:
		d.Kind = Categorical
	}
	from, to := d.Lower-margin, d.Upper+margin
	// Bounds too close for their logarithms to differ are searched linearly.
	if d.log = d.log && math.Log(from) < math.Log(to); d.log {
		from, to = math.Log(from), math.Log(to)
	}
	d.origin, d.width = from, to-from
	if d.width == 0 {
		d.width = 1
	}
	d.low = d.Encode(d.Lower)
	d.reach = d.Encode(d.Upper) - d.low
	return d
}

// Encode returns the place of a value in the unit interval.
func (d *Dimension) Encode(value float64) float64 {
	if d.log {
		value = math.Log(value)
	}
	return (value - d.origin) / d.width
}

// Decode returns the value at a place, or the nearer bound outside the unit interval.
func (d *Dimension) Decode(unit float64) float64 {
	value := d.origin + unit*d.width
	if d.log {
		value = math.Exp(value)
	}
	if d.Kind != Continuous {
		// Unlike math.Round, this never gives a negative zero.
		value = math.Floor(value + 0.5)
	}
	switch {
	case unit >= 1 || value >= d.Upper:
		return d.Upper
	case unit > 0 && value > d.Lower:
		return value
	}
	return d.Lower
}

// position is Encode stretched so that the bounds lie at 0 and 1.
func (d *Dimension) position(value float64) float64 {
	if d.reach == 0 {
		return 0
	}
	return (d.Encode(value) - d.low) / d.reach
}
