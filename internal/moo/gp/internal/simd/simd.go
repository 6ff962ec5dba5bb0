// Package simd holds the loops in which a Gaussian process spends its time. They use AVX2 and FMA
// where the processor has them, and plain Go elsewhere. The two agree to within rounding.
package simd

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Combine adds weights[k]·rows[k·stride+j] to each dst[j], for every k.
func Combine(dst, weights, rows []float64, stride int) {
	if len(dst) == 0 || len(weights) == 0 {
		return
	}
	rows = rows[:(len(weights)-1)*stride+len(dst)]
	if wide {
		combineWide(dst, weights, rows, stride)
		return
	}
	for k, weight := range weights {
		floats.AddScaled(dst, weight, rows[k*stride:][:len(dst)])
	}
}

// AddSquaredGaps adds (point[k] − rows[k·stride+j])² to each dst[j], for every k.
//
//go:norace
func AddSquaredGaps(dst, point, rows []float64, stride int) {
	if len(dst) == 0 || len(point) == 0 {
		return
	}
	rows = rows[:(len(point)-1)*stride+len(dst)]
	if wide {
		gapsWide(dst, point, rows, stride)
		return
	}
	for k, coordinate := range point {
		for j, value := range rows[k*stride:][:len(dst)] {
			dst[j] += (coordinate - value) * (coordinate - value)
		}
	}
}

// Dot returns the inner product of a and the start of b.
func Dot(a, b []float64) float64 {
	if b = b[:len(a)]; wide {
		return dotWide(a, b)
	}
	return floats.Dot(a, b)
}

// farthest is where the kernels stop falling, long before products of their values would be subnormal and slow.
const farthest = 60

// Matern32 replaces each r² in values by (1 + r)·exp(−r), and sets slopes to exp(−r).
//
//go:norace
func Matern32(values, slopes []float64) {
	if slopes = slopes[:len(values)]; wide {
		matern32Wide(values, slopes)
		return
	}
	for i, squared := range values {
		r := min(math.Sqrt(squared), farthest)
		slopes[i] = math.Exp(-r)
		values[i] = (1 + r) * slopes[i]
	}
}

// Matern52 replaces each r² in values by (1 + r + r²/3)·exp(−r), and sets slopes to (1 + r)/3·exp(−r).
//
//go:norace
func Matern52(values, slopes []float64) {
	if slopes = slopes[:len(values)]; wide {
		matern52Wide(values, slopes)
		return
	}
	for i, squared := range values {
		r := min(math.Sqrt(squared), farthest)
		fall := math.Exp(-r)
		values[i], slopes[i] = (1+r+r*r/3)*fall, (1+r)/3*fall
	}
}
