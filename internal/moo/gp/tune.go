package gp

import (
	"math"
	"slices"
)

const (
	leastLogNoise, mostLogNoise   = -25.0, 1.0
	leastLogLength, mostLogLength = -9.0, 6.0
	leastLogTrend, mostLogTrend   = -12.0, 7.0
	// The priors: how far the log lengths stray from their mean, and that from the data's spread.
	lengthScatter, meanScatter = 0.8, 1.5
	// firstLogNoise is high, since far below the true noise the likelihood is flat and shows no way up.
	firstLogNoise = -3.5
	// noiseCost is the prior's price of each e-fold of noise.
	noiseCost = 0.1
	// warpCost is the evidence, in log likelihood a row, that a warp needs.
	warpCost = 0.1
)

// Settings are the hyperparameters of a model. The zero value is untuned.
type Settings struct {
	// Logs holds the logarithm of each input's length, then those of the noise and of
	// the trend's weight, as shares of the variance.
	Logs  []float64
	Shape int
}

// Fits reports whether the settings could be those of a model with that many inputs.
func (s *Settings) Fits(inputs int) bool {
	return (len(s.Logs) == 0 || len(s.Logs) == inputs+2) && s.Shape >= 0 && s.Shape < len(shapes)
}

// Tune moves the settings towards the most probable ones, by that many steps of
// resilient propagation (Riedmiller and Braun 1993), or twice as many at first.
func (s *Settings) Tune(x [][]float64, y []float64, steps int) {
	t := newTuner(x)
	stride := 0.25
	if len(s.Logs) == 0 {
		s.Logs = append(slices.Repeat([]float64{t.usual}, t.d), firstLogNoise, -2)
		steps, stride = 2*steps, 0.5
	}
	logs := slices.Clone(s.Logs)
	strides := slices.Repeat([]float64{stride}, len(logs))
	strides[t.d], strides[t.d+1] = 1.5, 1
	gradient, previous := make([]float64, len(logs)), make([]float64, len(logs))
	best := math.Inf(1)
	var z []float64
	var warp Warp
	for step := range steps {
		t.factorizeSurely(x, logs, t.slopes)
		logs[t.d] = math.Log(t.noise)
		if step%5 == 0 {
			s.Shape = t.likeliestShape(y)
			warp = newWarp(s.Shape, y)
			z = warp.all(y)
		}
		if cost := t.cost(z, logs, gradient) + warp.cost(z); cost < best {
			best = cost
			copy(s.Logs, logs)
		}
		for k, slope := range gradient {
			if turn := slope * previous[k]; turn > 0 {
				strides[k] = min(1.3*strides[k], 2)
			} else if turn < 0 {
				strides[k] /= 2
			}
			logs[k] -= math.Copysign(strides[k], slope)
			if k < t.d {
				logs[k] = min(max(logs[k], leastLogLength), mostLogLength)
			}
		}
		logs[t.d] = min(max(logs[t.d], leastLogNoise), mostLogNoise)
		logs[t.d+1] = min(max(logs[t.d+1], leastLogTrend), mostLogTrend)
		copy(previous, gradient)
	}
}

type tuner struct {
	*Model
	// usual is the log length that the prior expects.
	usual           float64
	slopes, inverse triangle
	work            []float64
}

func newTuner(x [][]float64) *tuner {
	n, model := len(x), newModel(x)
	return &tuner{
		Model: model, usual: max(math.Log(math.Sqrt2*model.trend.spread), leastLogLength),
		slopes: newTriangle(n), inverse: newTriangle(n), work: make([]float64, n*n),
	}
}

func (t *tuner) likeliestShape(y []float64) int {
	best, least := 0, math.Inf(1)
	for shape := range shapes {
		warp := newWarp(shape, y)
		z := warp.all(y)
		if cost := t.condition(z) + warp.cost(z) + warpCost*float64(20+t.n)*math.Abs(warp.side); cost < least {
			best, least = shape, cost
		}
	}
	return best
}

// cost returns the negative log posterior of the factorized settings, and sets its gradient.
//
//go:norace
func (t *tuner) cost(z, logs, gradient []float64) float64 {
	cost := t.condition(z)
	t.factor.invertProduct(t.n, t.inverse, t.work)
	clear(gradient)
	trend := 0.0
	for i := range t.n {
		a, inverse, slopes := t.input(i), t.inverse.row(i), t.slopes.row(i)
		products := t.trend.products.row(i)
		weight, sums := t.weights[i]/t.variance, gradient[:len(a)]
		for j := range i {
			misfit := inverse[j] - weight*t.weights[j]
			trend += misfit * products[j]
			pull := misfit * slopes[j]
			for k, value := range t.input(j)[:len(a)] {
				gap := a[k] - value
				sums[k] += pull * gap * gap
			}
		}
		misfit := (inverse[i] - weight*t.weights[i]) / 2
		gradient[t.d] += misfit
		trend += misfit * products[i]
	}
	gradient[t.d+1] = trend * t.trend.weight
	gradient[t.d] = gradient[t.d]*math.Exp(logs[t.d]) + noiseCost
	return cost + noiseCost*logs[t.d] + t.prior(logs[:t.d], gradient)
}

// prior returns the cost of the lengths, and adds its gradient.
func (t *tuner) prior(logs, gradient []float64) float64 {
	mean := 0.0
	for _, value := range logs {
		mean += value / float64(t.d)
	}
	shift := (mean - t.usual) / meanScatter
	cost := shift * shift / 2
	for k, value := range logs {
		stray := (value - mean) / lengthScatter
		cost += stray * stray / 2
		gradient[k] += stray/lengthScatter + shift/meanScatter/float64(t.d)
	}
	return cost
}
