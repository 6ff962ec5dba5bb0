//go:build !purego

package simd

import (
	"math"

	"golang.org/x/sys/cpu"
)

var wide = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// masks holds 16 lanes that are on and 16 that are off, so that a window on it selects a tail.
var masks = [32]int64{-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1} //nolint:unused // The assembly reads it.

// decayConstants holds the limit, the terms of the reduction r = t − n·ln 2, the Taylor series of exp, and a third.
var decayConstants = [...]float64{ //nolint:unused // The assembly reads it.
	farthest, -math.Log2E, 0x1.8p52, -math.Ln2,
	1.0 / 479001600, 1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320, 1.0 / 5040,
	1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2, 1, 1.0 / 3,
}

//go:noescape
func combineWide(dst, weights, rows []float64, stride int)

//go:noescape
func gapsWide(dst, weights, rows []float64, stride int)

//go:noescape
func dotWide(a, b []float64) float64

//go:noescape
func matern32Wide(values, slopes []float64)

//go:noescape
func matern52Wide(values, slopes []float64)
