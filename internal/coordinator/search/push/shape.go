package push

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

// shapeOf returns the inverse root of the covariance of the near-optimal designs, or nil if they are too few or not one lump.
// Where one technology can stand in for another the set is a thin, slanting slab, which a length for each input cannot describe.
func (p *Pusher) shapeOf(v *view) *mat.Dense {
	n := p.geometry.Columns
	if len(v.Spans) > 1 || len(p.geometry.Choices) > 0 || n > mostShapedColumns || len(v.near) < nearPerColumn*n {
		return nil
	}
	places := mat.NewDense(len(v.near), n, nil)
	for i, e := range v.near {
		places.SetRow(i, e.place)
	}
	var covariance mat.SymDense
	var eigen mat.EigenSym
	if stat.CovarianceMatrix(&covariance, places, nil); !eigen.Factorize(&covariance, true) {
		return nil
	}
	scales := eigen.Values(nil)
	greatest := scales[n-1]
	if !(greatest > 0) {
		return nil
	}
	for k, variance := range scales {
		scales[k] = 1 / math.Sqrt(max(variance/greatest, 0)+leastVariance)
	}
	var axes, shape mat.Dense
	eigen.VectorsTo(&axes)
	shape.Product(&axes, mat.NewDiagDense(n, scales), axes.T())
	return &shape
}
