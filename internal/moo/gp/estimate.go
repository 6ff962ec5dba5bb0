package gp

import (
	"math"
	"slices"
)

// fitSteps is enough for untuned settings to settle.
const fitSteps = 16

// Fit tunes a model from scratch and conditions it on at least one row. Inputs should run from
// about 0 to 1. It costs the cube of the rows, so it suits some hundreds at most.
func Fit(x [][]float64, y []float64) *Model {
	var settings Settings
	settings.Tune(x, y, fitSteps)
	return New(&settings, x, y)
}

// Noise returns the standard deviation of an observation about the truth, in warped units.
func (m *Model) Noise() float64 { return math.Sqrt(m.variance * m.noise) }

// Lengths returns the length scale of each input.
func (m *Model) Lengths() []float64 {
	lengths := make([]float64, m.d)
	for k := range lengths {
		lengths[k] = math.Sqrt(5) * m.trend.spread / m.kernel.scales[k]
	}
	return lengths
}

// LeaveOneOut returns by how much each row's output exceeds its prediction from all the other rows,
// and the standard deviation of that, noise included (Rasmussen and Williams 2006, section 5.4.2).
// Both are in warped units.
func (m *Model) LeaveOneOut() (residuals, deviations []float64) {
	residuals, deviations = make([]float64, m.n), make([]float64, m.n)
	// The mean must do without the row too (Dubrule 1983), or it gives the row away wherever the trend fits all the others.
	pulls := slices.Repeat([]float64{1}, m.n)
	m.factor.forward(pulls)
	total := m.factor.product(pulls, pulls)
	m.factor.backward(pulls)
	for i, precision := range m.factor.precisions() {
		precision = max(precision-pulls[i]*pulls[i]/total, 1e-12*precision)
		residuals[i], deviations[i] = m.weights[i]/precision, math.Sqrt(m.variance/precision)
	}
	return residuals, deviations
}
