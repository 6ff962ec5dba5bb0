package gp

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// tile is the number of sums that [simd.Combine] keeps in registers.
const tile = 32

// A matrix is stored by rows. Unlike gonum's it starts no goroutines, and uses wide vectors.
type matrix struct {
	values          []float64
	columns, stride int
}

func newMatrix(rows, columns int) matrix {
	// An odd number of cache lines in a row spreads a column over the whole cache.
	stride := 8 * ((columns+7)/8 | 1)
	return matrix{make([]float64, rows*stride), columns, stride}
}

func (m matrix) row(i int) []float64 { return m.values[i*m.stride:][:m.columns] }

// combine adds the weighted rows of the block that begins at a row and column to dst.
func (m matrix) combine(dst, weights []float64, row, column int) {
	if len(dst) > 0 && len(weights) > 0 {
		simd.Combine(dst, weights, m.values[row*m.stride+column:], m.stride)
	}
}

// column copies the part of a column that begins at a row.
//
//go:norace
func (m matrix) column(dst []float64, row, column int) []float64 {
	for k := range dst {
		dst[k] = m.values[(row+k)*m.stride+column]
	}
	return dst
}

// A cholesky is the factor L of LLᵀ. Each entry is divided by its column's diagonal and negated, and stored
// on both sides of the diagonal, so that every operation is a sum of rows.
type cholesky struct {
	matrix
	// pivots holds the squares of L's diagonal.
	pivots, work []float64
}

func newCholesky(n int) cholesky {
	return cholesky{newMatrix(n, n), make([]float64, n), make([]float64, n)}
}

// factorize reports whether every pivot is at least the least. Fill gives row i from the diagonal on.
//
//go:norace
func (c cholesky) factorize(least float64, fill func(i int, row []float64)) bool {
	for i := range c.columns {
		row := c.row(i)
		fill(i, row[i:])
		for k, value := range c.column(row[:i], 0, i) {
			c.work[k] = -value * c.pivots[k]
		}
		c.combine(row[i:], c.work[:i], 0, i)
		if c.pivots[i] = row[i]; !(row[i] >= least) {
			return false
		}
		factor := -1 / row[i]
		for j := i; j < len(row); j++ {
			row[j] *= factor
		}
	}
	return true
}

// forward replaces b with v, such that bᵀ(LLᵀ)⁻¹b is the sum of v²/pivot.
//
//go:norace
func (c cholesky) forward(b []float64) {
	const block = tile / 4
	for from := 0; from < len(b); from += block {
		to, start := min(from+block, len(b)), from/tile*tile
		if from == start {
			c.combine(b[from:min(from+tile, len(b))], b[:from], 0, from)
		}
		for i := from + 1; i < to; i++ {
			sum, solved := b[i], b[from:i]
			for k, value := range c.values[i*c.stride+from:][:len(solved)] {
				sum += value * solved[k]
			}
			b[i] = sum
		}
		c.combine(b[to:min(start+tile, len(b))], b[from:to], from, to)
	}
}

// product returns aᵀ(LLᵀ)⁻¹b from the forward solutions of a and b.
//
//go:norace
func (c cholesky) product(a, b []float64) (sum float64) {
	for i, pivot := range c.pivots {
		sum += a[i] * b[i] / pivot
	}
	return sum
}

// backward turns the forward solution of b into (LLᵀ)⁻¹b.
//
//go:norace
func (c cholesky) backward(v []float64) {
	for i := len(v) - 1; i >= 0; i-- {
		v[i] = v[i]/c.pivots[i] + simd.Dot(v[i+1:], c.row(i)[i+1:])
	}
}

// inverseColumn returns a column of (LLᵀ)⁻¹.
func (c cholesky) inverseColumn(i int) []float64 {
	column := make([]float64, c.columns)
	column[i] = 1
	c.forward(column)
	c.backward(column)
	return column
}

func (c cholesky) halfLogDeterminant() (sum float64) {
	for _, pivot := range c.pivots {
		sum += math.Log(pivot) / 2
	}
	return sum
}

// invert sets w, whose upper half must be 0, to the matrix of [cholesky.forward].
func (c cholesky) invert(w matrix) matrix {
	for i := range c.columns {
		row := w.row(i)
		clear(row[:i])
		for from := 0; from < i; from += tile {
			w.combine(row[from:min(from+tile, c.columns)], c.row(i)[from:i], from, from)
		}
		row[i] = 1
	}
	return w
}

// inverseRow sets dst to row i of (LLᵀ)⁻¹ from the diagonal on, given the result of invert.
//
//go:norace
func (c cholesky) inverseRow(dst []float64, w matrix, i int) {
	weights := w.column(c.work[:len(dst)], i, i)
	for k, pivot := range c.pivots[i:] {
		weights[k] /= pivot
	}
	clear(dst)
	for from := 0; from < len(dst); from += tile {
		w.combine(dst[from:min(from+tile, len(dst))], weights[from:], i+from, i+from)
	}
}

// inverse returns (LLᵀ)⁻¹.
func (c cholesky) inverse() matrix {
	w, inverse := c.invert(newMatrix(c.columns, c.columns)), newMatrix(c.columns, c.columns)
	for i := range c.columns {
		inverse.column(inverse.row(i)[:i], 0, i)
		c.inverseRow(inverse.row(i)[i:], w, i)
	}
	return inverse
}

// precisions returns the diagonal of (LLᵀ)⁻¹.
//
//go:norace
func (c cholesky) precisions() []float64 {
	w, diagonal := c.invert(newMatrix(c.columns, c.columns)), make([]float64, c.columns)
	for k, pivot := range c.pivots {
		factor := 1 / pivot
		for i, value := range w.row(k)[:k+1] {
			diagonal[i] += factor * value * value
		}
	}
	return diagonal
}
