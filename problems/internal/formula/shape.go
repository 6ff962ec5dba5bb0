package formula

import "math"

// Shape fills f with a point of a front that is a product of factors, as in
// DTLZ and WFG. The last objective is across(position[0]); each earlier one
// takes one more factor along, and the first has only those.
func Shape(f, position []float64, along, across func(float64) float64) {
	product := 1.0
	for i, p := range position[:len(f)-1] {
		f[len(f)-1-i] = product * across(p)
		product *= along(p)
	}
	f[0] = product
}

// Plane fills f with a point whose coordinates add up to 1.
func Plane(f, position []float64) {
	Shape(f, position, func(p float64) float64 { return p }, func(p float64) float64 { return 1 - p })
}

// Sine returns the sine of p right angles.
func Sine(p float64) float64 { return math.Sin(p * math.Pi / 2) }

// Cosine returns the cosine of p right angles.
func Cosine(p float64) float64 { return math.Cos(p * math.Pi / 2) }

// FourPieces is Deb's (1999) front in four pieces, at the distance g from the origin.
func FourPieces(x, g float64) (f1, f2 float64) { return x, g - x*x/g - x*math.Sin(8*math.Pi*x) }
