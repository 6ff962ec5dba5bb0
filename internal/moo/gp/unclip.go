package gp

import (
	"math"
	"slices"
)

const unclipSweeps = 20

// Unclip takes outputs that were clipped at 0, and replaces each 0 by its expected
// value before the clipping, given all the other rows. Untuned settings give a rough guess.
func (s *Settings) Unclip(x [][]float64, y []float64) []float64 {
	if len(s.Logs) == 0 {
		z, _ := guessClipped(y)
		return z
	}
	return factorized(s, x).unclip(y)
}

// NewUnclipped is [New] of the result of [Settings.Unclip], with one factorization for both.
func NewUnclipped(settings *Settings, x [][]float64, y []float64) *Model {
	m := factorized(settings, x)
	return m.learn(settings.Shape, m.unclip(y))
}

// guessClipped returns the outputs with a guess for each 0, and the rows of those.
func guessClipped(y []float64) (z []float64, clipped []int) {
	z, guess := slices.Clone(y), -slices.Max(y)/4
	for i, value := range y {
		if value == 0 {
			z[i], clipped = guess, append(clipped, i)
		}
	}
	return z, clipped
}

//go:norace
func (m *Model) unclip(y []float64) []float64 {
	z, clipped := guessClipped(y)
	inverse := m.factor.inverse()
	for range unclipSweeps {
		m.condition(z)
		for _, i := range clipped {
			// The prediction that leaves row i out (Rasmussen and Williams 2006, section 5.4.2).
			precision := inverse.row(i)[i]
			mean, deviation := z[i]-m.weights[i]/precision, math.Sqrt(m.variance/precision)
			step := mean - deviation*tailMean(mean/deviation) - z[i]
			z[i] += step
			inverse.combine(m.weights, []float64{step}, i, 0)
		}
	}
	return z
}

// tailMean is the mean of a standard normal variable that is known to exceed t.
func tailMean(t float64) float64 {
	if t > 20 {
		return t + 1/t
	}
	return math.Sqrt(2/math.Pi) * math.Exp(-t*t/2) / math.Erfc(t/math.Sqrt2)
}
