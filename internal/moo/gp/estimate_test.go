package gp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func noisyWave(seed uint64, deviation float64) func([]float64) float64 {
	rng := rand.New(rand.NewPCG(seed, 2))
	return func(x []float64) float64 { return wave(x) + deviation*rng.NormFloat64() }
}

func TestLearnsTheNoise(t *testing.T) {
	for seed, truth := range []float64{0.03, 0.1, 0.3, 0} {
		model := Fit(table(uint64(seed), 80, noisyWave(uint64(seed), truth)))
		_, slope := model.Warp.Undo(model.Mean([]float64{0.5, 0.5, 0.5}))
		if got := model.Noise() * slope; math.Abs(got-truth) > 0.3*truth+0.002 {
			t.Errorf("noise of %v is taken for %v", truth, got)
		}
	}
}

func TestLeaveOneOutFindsTheOddRow(t *testing.T) {
	x, y := table(1, 60, noisyWave(1, 0.05))
	y[17] += 0.6
	residuals, deviations := Fit(x, y).LeaveOneOut()
	if slices.Max(residuals) != residuals[17] || residuals[17] < 3*deviations[17] {
		t.Errorf("the odd row's residual is %v ± %v, and the greatest %v", residuals[17], deviations[17], slices.Max(residuals))
	}
}

func TestFitEndsOnRowsThatAreNotNumbers(t *testing.T) {
	x, y := table(1, 10, wave)
	x[3][1] = math.NaN()
	if got := len(Fit(x, y).Lengths()); got != 3 {
		t.Errorf("there are %d lengths", got)
	}
}
