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

// farthest is where [Decay] stops falling, long before products of its values would be subnormal and slow.
const farthest = 60

// Decay takes squares r² in radii and leaves r there. It sets falls to exp(−r), and values to
// (1 + linear·r + quadratic·r²)·exp(−r).
//
//go:norace
func Decay(values, falls, radii []float64, linear, quadratic float64) {
	if values, falls = values[:len(radii)], falls[:len(radii)]; wide {
		decayWide(values, falls, radii, linear, quadratic)
		return
	}
	for i, squared := range radii {
		r := min(math.Sqrt(squared), farthest)
		radii[i], falls[i] = r, math.Exp(-r)
		values[i] = (1 + r*(linear+r*quadratic)) * falls[i]
	}
}
