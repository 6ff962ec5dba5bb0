package gp

import "gonum.org/v1/gonum/floats"

// A triangle is a lower triangular matrix, packed by rows. Unlike gonum's
// matrices it starts no goroutines, and is half the size.
type triangle []float64

func newTriangle(n int) triangle { return make(triangle, n*(n+1)/2) }

func (t triangle) row(i int) []float64 { return t[i*(i+1)/2:][:i+1] }

// solve replaces b with L⁻¹b, where L is the leading block of that size.
//
//go:norace
func (t triangle) solve(b []float64) {
	for i := range b {
		row := t.row(i)
		b[i] = (b[i] - floats.Dot(row[:i], b[:i])) / row[i]
	}
}

// solveTransposed replaces b with L⁻ᵀb.
//
//go:norace
func (t triangle) solveTransposed(b []float64) {
	for i := len(b) - 1; i >= 0; i-- {
		row := t.row(i)
		b[i] /= row[i]
		floats.AddScaled(b[:i], -b[i], row[:i])
	}
}

// invertProduct sets inverse to the lower half of (LLᵀ)⁻¹. Work has n² places.
//
//go:norace
func (t triangle) invertProduct(n int, inverse triangle, work []float64) {
	for j := range n {
		column := work[j*n:][:n]
		column[j] = 1 / t.row(j)[j]
		for i := j + 1; i < n; i++ {
			row := t.row(i)
			column[i] = -floats.Dot(row[j:i], column[j:i]) / row[i]
		}
		row := inverse.row(j)
		for i := range row {
			row[i] = floats.Dot(column[j:], work[i*n+j:(i+1)*n])
		}
	}
}
