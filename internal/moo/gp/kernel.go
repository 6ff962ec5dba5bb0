package gp

import "math"

// kernel returns the correlation at a squared distance, and minus twice its derivative.
func kernel(squared float64) (value, slope float64) {
	r := math.Sqrt(5 * squared)
	fall := decay(r)
	return (1 + r + r*r*(1.0/3)) * fall, (5.0 / 3) * (1 + r) * fall
}

const decayEnd, decaySteps = 48, 64

var decays = func() (table [decayEnd * decaySteps]float64) {
	for i := range table {
		table[i] = math.Exp(-float64(i) / decaySteps)
	}
	return table
}()

// decay is exp(-r) to within rounding, and several times faster than math.Exp.
//
//go:norace
func decay(r float64) float64 {
	if !(r < decayEnd-1) {
		return 0
	}
	i := int(r*decaySteps + 0.5)
	t := float64(i)/decaySteps - r
	u := t * t
	return decays[i] * (1 + t + u*(1.0/2+t*(1.0/6)+u*(1.0/24+t*(1.0/120))))
}
