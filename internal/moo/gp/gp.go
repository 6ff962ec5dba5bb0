// Package gp is Gaussian-process regression (Rasmussen and Williams 2006) with a Matérn 5/2 kernel,
// a length for each input, a trend, learned noise, a warped output and, if asked, a rough part.
// Inputs should run from about 0 to 1.
//
// The innermost loops touch only a model's own numbers. They are marked norace,
// since the race detector would slow every test of the default algorithm tenfold.
package gp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// A Model predicts one output, in warped units. It is not for concurrent use.
type Model struct {
	Warp Warp

	n, d   int
	kernel matern
	trend  *trend
	factor cholesky
	// z holds the warped outputs. The noise, like the kernel and the trend, is a share of the variance.
	z, weights            []float64
	mean, variance, noise float64
	row                   []float64
}

// New conditions a model on at least one row. The settings must have been tuned.
func New(settings *Settings, x [][]float64, y []float64) *Model {
	return factorized(settings, x).learn(settings.Shape, y)
}

// learn gives a factorized model its outputs.
func (m *Model) learn(shape int, y []float64) *Model {
	m.Warp = newWarp(shape, y)
	m.condition(m.Warp.all(y))
	m.trend.collapse(m.weights)
	return m
}

// Fork returns a copy that another goroutine may predict with. The two share what they have learned.
func (m *Model) Fork() *Model {
	fork, trend := *m, *m.trend
	fork.trend = &trend
	for _, scratch := range []*[]float64{
		&fork.row, &fork.kernel.point, &fork.kernel.slopes, &trend.point, &trend.weighted, &trend.work,
		&fork.kernel.rough.squares, &fork.kernel.rough.values, &fork.kernel.rough.slopes,
	} {
		*scratch = make([]float64, len(*scratch))
	}
	return &fork
}

// factorized returns a model without outputs.
func factorized(settings *Settings, x [][]float64) *Model {
	m := newModel(x)
	m.factorize(settings.Logs, func(_ int, row []float64) { m.trend.addKernel(row, &m.trend.weights) })
	return m
}

func newModel(x [][]float64) *Model {
	n, d := len(x), len(x[0])
	return &Model{
		n: n, d: d, kernel: newMatern(n, d), trend: newTrend(x), factor: newCholesky(n),
		weights: make([]float64, n), row: make([]float64, n),
	}
}

// factorize takes the hyperparameters, with as much noise as it takes to have a factor. Rows that have none
// even so, as where one is not a number, are taken to be independent. AddTrend completes a row of correlations.
func (m *Model) factorize(logs []float64, addTrend func(i int, row []float64)) {
	m.kernel.set(m.trend, logs[:m.d])
	m.kernel.setRough(logs[m.d+extras:])
	for term := range terms {
		if m.trend.weights[term] = math.Exp(logs[m.d+trendAt+term]); logs[m.d+trendAt+term] <= bounds[trendAt].least {
			m.trend.weights[term] = 0
		}
	}
	fill := func(i int, row []float64) {
		m.trend.moveToRow(i)
		m.kernel.correlate(row, m.trend.u())
		addTrend(i, row)
		row[0] += m.noise
	}
	for m.noise = max(math.Exp(logs[m.d+noiseAt]), resolution*(1+floats.Sum(m.trend.weights[:]))); m.noise < mostJitter; m.noise *= 10 {
		if m.factor.factorize(m.noise/4, fill) {
			return
		}
	}
	m.noise = 1
	m.factor.factorize(0, func(_ int, row []float64) {
		clear(row)
		row[0] = 1
	})
}

// condition sets the mean and variance that make z likeliest, and the weights.
// It returns the negative log likelihood, less a constant.
func (m *Model) condition(z []float64) float64 {
	ones := m.row
	for i := range ones {
		ones[i] = 1
	}
	m.z = z
	copy(m.weights, z)
	m.factor.forward(ones)
	m.factor.forward(m.weights)
	m.mean = m.factor.product(ones, m.weights) / m.factor.product(ones, ones)
	floats.AddScaled(m.weights, -m.mean, ones)
	m.variance = max(m.factor.product(m.weights, m.weights)/float64(m.n), 1e-24)
	m.factor.backward(m.weights)
	return float64(m.n)/2*math.Log(m.variance) + m.factor.halfLogDeterminant()
}

// Mean returns the prediction at x.
func (m *Model) Mean(x []float64) float64 { return m.predict(x, nil) }

func (m *Model) predict(x, trendGradient []float64) float64 {
	trend := m.trend.at(x, trendGradient)
	m.kernel.correlate(m.row, m.trend.u())
	return m.mean + simd.Dot(m.row, m.weights) + trend
}

// Predict returns the prediction at x and its standard deviation, which leaves out the noise.
func (m *Model) Predict(x []float64) (mean, deviation float64) {
	mean = m.Mean(x)
	m.trend.addKernel(m.row, &m.trend.weights)
	m.factor.forward(m.row)
	return mean, math.Sqrt(m.variance * max(1+m.kernel.rough.weight+m.trend.variance()-m.factor.product(m.row, m.row), 1e-16))
}

// Gradient returns the prediction at x, and sets gradient to its derivatives.
//
//go:norace
func (m *Model) Gradient(x, gradient []float64) float64 {
	clear(gradient)
	mean := m.predict(x, gradient)
	total := simd.Dot(m.kernel.slopes, m.weights)
	floats.MulTo(m.row, m.kernel.slopes, m.weights)
	for k, scale := range m.kernel.scales {
		gradient[k] += (simd.Dot(m.row, m.kernel.inputs.row(k)) - total*m.kernel.point[k]) * scale / m.trend.spread
	}
	return mean
}
