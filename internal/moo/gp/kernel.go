package gp

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// A matern is the Matérn 5/2 kernel. It compares a point with the rows.
type matern struct {
	// scales holds √5 over each length, and inputs the rows times those, one row to a column.
	scales []float64
	inputs matrix
	// point is the last point times the scales; slopes holds its −(dk/dr)/r for each row.
	point, slopes []float64
}

func newMatern(n, d int) matern {
	return matern{make([]float64, d), newMatrix(d, n), make([]float64, d), make([]float64, n)}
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
	simd.Matern(dst, k.slopes)
}
