package simd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Each loop is checked against its definition at every length of tail, and must leave what follows alone.
func TestLoopsMatchTheirDefinitions(t *testing.T) {
	native := wide
	defer func() { wide = native }()
	rng := rand.New(rand.NewPCG(1, 1))
	vector := func(n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = rng.NormFloat64()
		}
		return v
	}
	for _, wide = range []bool{native, false} {
		for n := range 100 {
			stride, weights := n+3, vector(n%7)
			rows, start := vector(7*stride), vector(n+20)
			sums, gaps, dot := slices.Clone(start), slices.Clone(start), 0.0
			for j := range n {
				dot += start[j] * rows[j]
				for k, weight := range weights {
					sums[j] += weight * rows[k*stride+j]
					gaps[j] += (weight - rows[k*stride+j]) * (weight - rows[k*stride+j])
				}
			}
			gotSums, gotGaps := slices.Clone(start), slices.Clone(start)
			Combine(gotSums[:n], weights, rows, stride)
			AddSquaredGaps(gotGaps[:n], weights, rows, stride)
			if !floats.EqualApprox(gotSums, sums, 1e-13) || !floats.EqualApprox(gotGaps, gaps, 1e-13) || math.Abs(Dot(start[:n], rows)-dot) > 1e-13 {
				t.Fatalf("wide %v: a sum of length %d is wrong", wide, n)
			}
			checkKernel(t, Matern32, start, n, func(r float64) [2]float64 { return [2]float64{(1 + r) * math.Exp(-r), math.Exp(-r)} })
			checkKernel(t, Matern52, start, n, func(r float64) [2]float64 {
				return [2]float64{(1 + r + r*r/3) * math.Exp(-r), (1 + r) / 3 * math.Exp(-r)}
			})
		}
	}
}

func checkKernel(t *testing.T, kernel func(values, slopes []float64), start []float64, n int, definition func(r float64) [2]float64) {
	t.Helper()
	values, slopes := slices.Clone(start), slices.Clone(start)
	for j := range n {
		values[j] = math.Pow(start[j], 8)
	}
	kernel(values[:n], slopes)
	for j, value := range start {
		want := [2]float64{value, value}
		if j < n {
			want = definition(min(math.Pow(value, 4), farthest))
		}
		for k, got := range [2]float64{values[j], slopes[j]} {
			if !(math.Abs(got/want[k]-1) < 1e-13) {
				t.Fatalf("wide %v: result %d at %d of %d is %v, want %v", wide, k, j, n, got, want[k])
			}
		}
	}
}
