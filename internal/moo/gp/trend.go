package gp

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A trend is the kernel weight·(1 + u·v)², whose functions are the quadratics. It
// carries what is learned about a broad bowl across inputs whose lengths are short.
type trend struct {
	weight float64
	// The rows and the point are measured from the centre of the data, in units of its spread.
	centre, point []float64
	spread        float64
	rows          [][]float64
	// products holds the unweighted kernel of each pair of rows.
	products triangle
	// The weighted sum of the rows' kernels is constant + u·(2 linear + curvature u).
	constant  float64
	linear    []float64
	curvature []float64
}

//go:norace
func newTrend(x [][]float64) trend {
	n, d := len(x), len(x[0])
	t := trend{centre: make([]float64, d), rows: make([][]float64, n), products: newTriangle(n)}
	for _, row := range x {
		floats.AddScaled(t.centre, 1/float64(n), row)
	}
	for _, row := range x {
		t.spread += squaredDistance(row, t.centre) / float64(n)
	}
	t.spread = max(math.Sqrt(t.spread), 1e-6)
	storage := make([]float64, (n+1)*d)
	for i, row := range x {
		t.point = storage[i*d:][:d]
		t.moveTo(row)
		t.rows[i] = t.point
		products := t.products.row(i)
		for j := range products {
			link := t.link(j)
			products[j] = link * link
		}
	}
	t.point = storage[n*d:]
	return t
}

func (t *trend) moveTo(x []float64) { floats.Scale(1/t.spread, floats.SubTo(t.point, x, t.centre)) }

// link returns 1 + u·v for the point and a row.
//
//go:norace
func (t *trend) link(row int) float64 { return 1 + floats.Dot(t.point, t.rows[row]) }

// collapse sums the rows into one quadratic, so that a prediction need not visit them.
//
//go:norace
func (t *trend) collapse(weights []float64) {
	d := len(t.point)
	t.linear, t.curvature = make([]float64, d), make([]float64, d*d)
	for i, row := range t.rows {
		weight := t.weight * weights[i]
		t.constant += weight
		floats.AddScaled(t.linear, weight, row)
		for k, value := range row {
			floats.AddScaled(t.curvature[k*d:][:d], weight*value, row)
		}
	}
}

// at returns the collapsed trend at x, and adds its derivatives to gradient unless that is nil.
//
//go:norace
func (t *trend) at(x, gradient []float64) float64 {
	t.moveTo(x)
	sum, d := t.constant, len(x)
	for k, u := range t.point {
		half := t.linear[k] + floats.Dot(t.curvature[k*d:][:d], t.point)
		sum += u * (t.linear[k] + half)
		if gradient != nil {
			gradient[k] += 2 * half / t.spread
		}
	}
	return sum
}
