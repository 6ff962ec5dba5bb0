// Package gp is Gaussian-process regression (Rasmussen and Williams 2006) with a
// Matérn 5/2 kernel, a length for each input, a quadratic trend, learned noise and a
// warped output.
//
// The innermost loops touch only a model's own numbers. They are marked norace,
// since the race detector would slow every test of the default algorithm tenfold.
package gp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Model predicts one output, in warped units. It is not for concurrent use.
type Model struct {
	Warp Warp

	n, d int
	// inputs holds the rows, each divided by the lengths.
	inputs, inverseLengths []float64
	trend                  trend
	factor                 triangle
	weights                []float64
	mean, variance, noise  float64
	point, row             []float64
}

// New conditions a model on at least one row. The settings must have been tuned.
func New(settings *Settings, x [][]float64, y []float64) *Model {
	m := factorized(settings, x)
	m.Warp = newWarp(settings.Shape, y)
	m.condition(m.Warp.all(y))
	m.trend.collapse(m.weights)
	return m
}

// factorized returns a model without outputs, with as much noise as it takes to have a factor.
func factorized(settings *Settings, x [][]float64) *Model {
	m := newModel(x)
	m.factorizeSurely(x, settings.Logs, nil)
	return m
}

// factorizeSurely adds noise until there is a factor. Rows that have none even then, as
// where one is not a number, are taken to be independent.
func (m *Model) factorizeSurely(x [][]float64, logs []float64, slopes triangle) {
	for m.noise = math.Exp(logs[m.d]); m.noise > 0 && m.noise < 1e6; m.noise *= 10 {
		if m.factorize(x, logs, m.noise, slopes) {
			return
		}
	}
	clear(m.factor)
	for i := range m.n {
		m.factor.row(i)[i] = 1
	}
	m.noise = 1
}

func newModel(x [][]float64) *Model {
	n, d := len(x), len(x[0])
	return &Model{
		n: n, d: d, inputs: make([]float64, n*d), inverseLengths: make([]float64, d),
		trend: newTrend(x), factor: newTriangle(n), weights: make([]float64, n), point: make([]float64, d), row: make([]float64, n),
	}
}

// squaredDistance is clustering.SquaredDistance in two sums, which the processor adds side by side.
// It rounds differently, so an exchange of the two would alter the course of seeded runs.
//
//go:norace
func squaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	even, odd, i := 0.0, 0.0, 1
	for ; i < len(a); i += 2 {
		p, q := a[i-1]-b[i-1], a[i]-b[i]
		even, odd = even+p*p, odd+q*q
	}
	if i == len(a) {
		p := a[i-1] - b[i-1]
		even += p * p
	}
	return even + odd
}

// factorize reports whether the correlations have a Cholesky factor. It fills
// slopes, if given, with the kernel's slope for each pair of rows.
//
//go:norace
func (m *Model) factorize(x [][]float64, logs []float64, noise float64, slopes triangle) bool {
	for k := range m.inverseLengths {
		m.inverseLengths[k] = math.Exp(-logs[k])
	}
	m.trend.weight = math.Exp(logs[m.d+1])
	for i := range x {
		input, row := m.input(i), m.factor.row(i)
		floats.MulTo(input, x[i], m.inverseLengths)
		products := m.trend.products.row(i)
		for j := range i {
			value, slope := kernel(squaredDistance(input, m.input(j)))
			if row[j] = value + m.trend.weight*products[j]; slopes != nil {
				slopes.row(i)[j] = slope
			}
		}
		m.factor.solve(row[:i])
		pivot := 1 + m.trend.weight*products[i] + noise - floats.Dot(row[:i], row[:i])
		if !(pivot >= noise/4) {
			return false
		}
		row[i] = math.Sqrt(pivot)
	}
	return true
}

//go:norace
func (m *Model) input(i int) []float64 { return m.inputs[i*m.d : (i+1)*m.d] }

// condition sets the mean and variance that make z likeliest, and the weights.
// It returns the negative log likelihood, less a constant.
func (m *Model) condition(z []float64) float64 {
	ones := m.row
	for i := range ones {
		ones[i] = 1
	}
	copy(m.weights, z)
	m.factor.solve(ones)
	m.factor.solve(m.weights)
	m.mean = floats.Dot(ones, m.weights) / floats.Dot(ones, ones)
	floats.AddScaled(m.weights, -m.mean, ones)
	m.variance = max(floats.Dot(m.weights, m.weights)/float64(m.n), 1e-24)
	m.factor.solveTransposed(m.weights)
	cost := float64(m.n) / 2 * math.Log(m.variance)
	for i := range m.n {
		cost += math.Log(m.factor.row(i)[i])
	}
	return cost
}

// Mean returns the prediction at x.
//
//go:norace
func (m *Model) Mean(x []float64) float64 {
	floats.MulTo(m.point, x, m.inverseLengths)
	for i := range m.row {
		m.row[i] = squaredDistance(m.point, m.input(i))
	}
	for i, squared := range m.row {
		m.row[i], _ = kernel(squared)
	}
	return m.mean + floats.Dot(m.row, m.weights) + m.trend.at(x, nil)
}

// Predict returns the prediction at x and its standard deviation, which leaves out the noise.
//
//go:norace
func (m *Model) Predict(x []float64) (mean, deviation float64) {
	mean = m.Mean(x)
	for i := range m.row {
		link := m.trend.link(i)
		m.row[i] += m.trend.weight * link * link
	}
	m.factor.solve(m.row)
	own := 1 + floats.Dot(m.trend.point, m.trend.point)
	return mean, math.Sqrt(m.variance * max(1+m.trend.weight*own*own-floats.Dot(m.row, m.row), 1e-16))
}

// Gradient returns the prediction at x, and sets gradient to its derivatives.
//
//go:norace
func (m *Model) Gradient(x, gradient []float64) float64 {
	floats.MulTo(m.point, x, m.inverseLengths)
	clear(gradient)
	mean, total := m.mean, 0.0
	for i, weight := range m.weights {
		input := m.input(i)
		value, slope := kernel(squaredDistance(m.point, input))
		mean += weight * value
		total += weight * slope
		floats.AddScaled(gradient, weight*slope, input)
	}
	floats.AddScaled(gradient, -total, m.point)
	floats.Mul(gradient, m.inverseLengths)
	return mean + m.trend.at(x, gradient)
}
