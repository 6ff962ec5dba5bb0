package gp

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/gp/internal/simd"
)

// A matern is the Matérn 5/2 kernel, mixed with a share of the Matérn 1/2 for what is rough.
// It compares a point with the rows.
type matern struct {
	roughness float64
	// scales holds √5 over each length, and inputs the rows times those, one row to a column.
	scales []float64
	inputs matrix
	// point is the last point times the scales; radii and falls are its r and exp(−r) for each row.
	point, radii, falls []float64
}

func newMatern(n, d int) matern {
	return matern{0, make([]float64, d), newMatrix(d, n), make([]float64, d), make([]float64, n), make([]float64, n)}
}

// set takes the rows from the trend, where they are centred, which keeps their digits.
//
//go:norace
func (k *matern) set(t *trend, logLengths []float64, logRoughness float64) {
	k.roughness = 1 / (1 + math.Exp(-logRoughness))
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
	radii := k.radii[:len(dst)]
	clear(radii)
	simd.AddSquaredGaps(radii, k.point, k.inputs.values[len(k.radii)-len(dst):], k.inputs.stride)
	simd.Decay(dst, k.falls, radii, 1-k.roughness, (1-k.roughness)/3)
}

// slopes sets dst to −(dk/dr)/r for the last correlations. The rough part has a cusp at each row, which is
// rounded off within that radius.
//
//go:norace
func (k *matern) slopes(dst []float64, rounding float64) {
	smooth, falls := (1-k.roughness)/3, k.falls[:len(dst)]
	for i, r := range k.radii[:len(dst)] {
		dst[i] = (smooth*(1+r) + k.roughness*r/(r*r+rounding*rounding)) * falls[i]
	}
}
