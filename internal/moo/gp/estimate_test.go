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

func TestFindsOutliersThatWouldHideEachOther(t *testing.T) {
	x, y := table(1, 80, noisyWave(1, 0.01))
	var settings Settings
	settings.Tune(x, y, 8)
	if got := New(&settings, x, y).Outliers(); len(got) > 0 {
		t.Errorf("clean rows %v are called outliers", got)
	}
	want := []int{3, 17, 25, 40, 41, 66, 70, 78}
	for _, i := range want {
		y[i] += 3
	}
	y[50]--
	if got := slices.Sorted(slices.Values(New(&settings, x, y).Outliers())); !slices.Equal(got, want) {
		t.Errorf("the outliers are %v, want %v", got, want)
	}
}

func TestASeparableBowlNeedsTwoRowsAnInput(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	x, y := make([][]float64, 100), make([]float64, 100)
	for i := range x {
		for k := range 30 {
			x[i] = append(x[i], rng.Float64())
			y[i] += float64(1+k%4) * math.Pow(x[i][k]-float64(k)/30, 2)
		}
	}
	miss := func(without Parts) (most float64) {
		settings := Settings{Without: without}
		settings.Tune(x[:75], y[:75], 8)
		model := New(&settings, x[:75], y[:75])
		for i := 75; i < len(x); i++ {
			value, _ := model.Warp.Undo(model.Fork().Mean(x[i]))
			most = max(most, math.Abs(value-y[i]))
		}
		return most
	}
	if graded, plain := miss(0), miss(GradedTrend); graded > 0.05 || plain < 0.5 {
		t.Errorf("the worst error is %.3g, and %.3g without the graded trend", graded, plain)
	}
}
