package gp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// The terms of a trend. Each has a learned weight, so that few rows suffice where a simple term fits.
const (
	linear    = iota
	isotropic // one curvature for all inputs
	separable // a curvature for each input
	additive  // any smooth function of each input, as a cosine series
	coupled   // every product of two inputs
	terms
)

// sizes weighs the harmonics of the additive term, as those of a function with kinks fall.
var sizes = [...]float64{1, 1.0 / 2, 1.0 / 3, 1.0 / 4}

// A trend is a sum of kernels that are inner products of features. It carries what is learned
// about a broad shape across inputs whose lengths are short.
type trend struct {
	weights [terms]float64
	// Inputs are measured from the centre of the data, in units of its spread.
	centre []float64
	spread float64
	// features has a column for each row, less the means. Those of a term begin at its start; the coupled term has none.
	features matrix
	means    []float64
	starts   [terms]int
	// point holds the features of the last point.
	point []float64
	// The weighted sum of the rows' kernels is coefficients·point + u·(curvature u).
	coefficients []float64
	curvature    matrix
	// rowWeights stand in for the curvature where that would be larger than the rows.
	rowWeights     []float64
	weighted, work []float64
}

func newTrend(x [][]float64) *trend {
	n, d := len(x), len(x[0])
	t := &trend{centre: make([]float64, d), starts: [terms]int{0, d, d + 1, 2*d + 1, (2+len(sizes))*d + 1}, work: make([]float64, n)}
	for _, row := range x {
		floats.AddScaled(t.centre, 1/float64(n), row)
	}
	for _, row := range x {
		t.spread += clustering.SquaredDistance(row, t.centre) / float64(n)
	}
	t.spread = max(math.Sqrt(t.spread), 1e-6)
	count := t.starts[coupled]
	t.features, t.means = newMatrix(count, n), make([]float64, count)
	t.point, t.weighted = make([]float64, count), make([]float64, count)
	for i, row := range x {
		t.moveTo(row)
		t.store(i)
	}
	for f := d; f < count; f++ {
		t.means[f] = floats.Sum(t.features.row(f)) / float64(n)
		floats.AddConst(-t.means[f], t.features.row(f))
	}
	return t
}

//go:norace
func (t *trend) store(row int) {
	for f, value := range t.point {
		t.features.values[f*t.features.stride+row] = value
	}
}

// moveTo sets the point. Each term's features have about unit length.
//
//go:norace
func (t *trend) moveTo(x []float64) {
	d, total := len(x), 0.0
	root, scale := math.Sqrt(float64(d)), 1/t.spread
	point, means := t.point, t.means[:len(t.point)]
	for k, value := range x {
		u := (value - t.centre[k]) * scale
		point[k], point[d+1+k] = u, root*u*u-means[d+1+k]
		total += u * u
		// The cosines of multiples of an angle, by Chebyshev's recurrence.
		cosine, _ := nearCosine(value)
		before, wave := 1/root, cosine/root
		for h, size := range sizes {
			f := (2+h)*d + 1 + k
			point[f] = size*wave - means[f]
			before, wave = wave, 2*cosine*wave-before
		}
	}
	point[d] = total - means[d]
}

// nearCosine is within 0.02 of cos(πx) from 0 to 1, and far quicker. It also returns its derivative.
func nearCosine(x float64) (value, slope float64) {
	x = min(max(x, 0), 1)
	return 1 + x*x*(4*x-6), 12 * x * (x - 1)
}

func (t *trend) moveToRow(i int) { t.features.column(t.point, 0, i) }

// u returns the centred inputs of the point.
func (t *trend) u() []float64 { return t.point[:len(t.centre)] }

// addKernel adds the kernel of the point and each of the last len(dst) rows, under those weights.
//
//go:norace
func (t *trend) addKernel(dst []float64, weights *[terms]float64) {
	from := t.features.columns - len(dst)
	if weights[linear] > 0 || weights[coupled] > 0 {
		products := t.work[:len(dst)]
		clear(products)
		t.features.combine(products, t.u(), 0, from)
		for i, product := range products {
			dst[i] += product * (weights[linear] + weights[coupled]*product)
		}
	}
	for term := isotropic; term < coupled; term++ {
		if start, end := t.starts[term], t.starts[term+1]; weights[term] > 0 {
			t.features.combine(dst, floats.ScaleTo(t.weighted[start:end], weights[term], t.point[start:end]), start, from)
		}
	}
}

// variance returns the kernel of the point with itself.
func (t *trend) variance() float64 {
	length := simd.Dot(t.u(), t.u())
	sum := t.weights[coupled] * length * length
	for term := range coupled {
		features := t.point[t.starts[term]:t.starts[term+1]]
		sum += t.weights[term] * simd.Dot(features, features)
	}
	return sum
}

// collapse sums the rows into one function, so that a prediction need not visit them.
//
//go:norace
func (t *trend) collapse(weights []float64) {
	d := len(t.centre)
	t.coefficients = make([]float64, len(t.point))
	for term := range coupled {
		for f := t.starts[term]; f < t.starts[term+1]; f++ {
			t.coefficients[f] = t.weights[term] * simd.Dot(weights, t.features.row(f))
		}
	}
	if d > len(weights) {
		t.rowWeights = floats.ScaleTo(make([]float64, len(weights)), t.weights[coupled], weights)
		return
	}
	t.curvature = newMatrix(d, d)
	for k := range d {
		weighted := floats.MulTo(t.work[:len(weights)], weights, t.features.row(k))
		for l := range k + 1 {
			value := t.weights[coupled] * simd.Dot(weighted, t.features.row(l))
			t.curvature.row(k)[l], t.curvature.row(l)[k] = value, value
		}
	}
}

// bend returns the curvature times the point.
func (t *trend) bend() []float64 {
	bend, products := t.weighted[:len(t.centre)], t.work[:len(t.rowWeights)]
	if t.rowWeights == nil {
		clear(bend)
		t.curvature.combine(bend, t.u(), 0, 0)
		return bend
	}
	clear(products)
	t.features.combine(products, t.u(), 0, 0)
	floats.Mul(products, t.rowWeights)
	for k := range bend {
		bend[k] = simd.Dot(products, t.features.row(k))
	}
	return bend
}

// at moves to x and returns the collapsed trend there. It adds the derivatives to gradient unless that is nil.
//
//go:norace
func (t *trend) at(x, gradient []float64) float64 {
	t.moveTo(x)
	u, c := t.u(), t.coefficients
	d, bend := len(u), t.bend()
	root := math.Sqrt(float64(d))
	for k := range gradient {
		// Chebyshev's polynomials of the second kind give the derivatives of the first.
		cosine, slope := nearCosine(x[k])
		before, wave, sum := 0.0, slope/root, 0.0
		for h, size := range sizes {
			sum += c[(2+h)*d+1+k] * size * float64(h+1) * wave
			before, wave = wave, 2*cosine*wave-before
		}
		gradient[k] += sum + (c[k]+2*bend[k]+2*u[k]*(c[d]+root*c[d+1+k]))/t.spread
	}
	return simd.Dot(c, t.point) + simd.Dot(bend, u)
}
