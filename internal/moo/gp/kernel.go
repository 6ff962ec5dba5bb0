package gp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// A matern is the Matérn 5/2 kernel, and may have a rough part. It compares a point with the rows.
type matern struct {
	// scales holds √5 over each length, and inputs the rows times those, one row to a column.
	scales []float64
	inputs matrix
	// point is the last point times the scales; slopes holds its −(dk/dr)/r for each row.
	point, slopes []float64
	rough         roughPart
}

// A roughPart is a Matérn 3/2 kernel whose lengths are all shorter by one factor. At a factor near 1 it
// follows kinks, and at a large one ripples, while the smooth part keeps the broad shape.
type roughPart struct {
	weight, squaredFactor float64
	// For the last point and each row, these hold its own r², k and −(dk/dr)/r.
	squares, values, slopes []float64
}

func newMatern(n, d int) matern {
	return matern{scales: make([]float64, d), inputs: newMatrix(d, n), point: make([]float64, d), slopes: make([]float64, n)}
}

// setRough takes the logarithms of the rough part's weight and factor, or nothing.
func (k *matern) setRough(logs []float64) {
	r := &k.rough
	if r.weight = 0; len(logs) == 0 || logs[weightAt] <= roughBounds[weightAt].least {
		return
	}
	r.weight, r.squaredFactor = math.Exp(logs[weightAt]), math.Exp(2*logs[factorAt])
	if n := len(k.slopes); r.values == nil {
		r.squares, r.values, r.slopes = make([]float64, n), make([]float64, n), make([]float64, n)
	}
}

// set takes the rows from the trend, where they are centred, which keeps their digits.
//
//go:norace
func (k *matern) set(t *trend, logLengths []float64) {
	for c := range k.scales {
		k.scales[c] = math.Sqrt(5) * math.Exp(-logLengths[c]) * t.spread
		inputs := k.inputs.row(c)
		for i, u := range t.features.row(c) {
			inputs[i] = u * k.scales[c]
		}
	}
}

// correlate sets dst to the correlations of a centred point with the last len(dst) rows.
//
//go:norace
func (k *matern) correlate(dst, u []float64) {
	for c, scale := range k.scales {
		k.point[c] = u[c] * scale
	}
	clear(dst)
	simd.AddSquaredGaps(dst, k.point, k.inputs.values[len(k.slopes)-len(dst):], k.inputs.stride)
	r, n := &k.rough, len(dst)
	if r.weight == 0 {
		simd.Matern52(dst, k.slopes)
		return
	}
	copy(r.values, floats.ScaleTo(r.squares[:n], r.squaredFactor, dst))
	simd.Matern32(r.values[:n], r.slopes)
	simd.Matern52(dst, k.slopes)
	simd.Combine(dst, []float64{r.weight}, r.values, 0)
	simd.Combine(k.slopes[:n], []float64{r.weight * r.squaredFactor}, r.slopes, 0)
}
