//go:build !amd64 || purego

package simd

var wide = false

func combineWide(_, _, _ []float64, _ int) { panic("no wide vectors") }
func gapsWide(_, _, _ []float64, _ int)    { panic("no wide vectors") }
func dotWide(_, _ []float64) float64       { panic("no wide vectors") }
func matern32Wide(_, _ []float64)          { panic("no wide vectors") }
func matern52Wide(_, _ []float64)          { panic("no wide vectors") }
