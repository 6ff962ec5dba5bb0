package descent

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// curvature is the inverse Hessian of limited-memory BFGS (Nocedal 1980). A scale of 0 is not yet known.
type curvature struct {
	scale float64
	pairs []pair
}

// A pair is a step, and the change in the gradient over it.
type pair struct{ step, change []float64 }

func (c curvature) clone() curvature { return curvature{c.scale, slices.Clone(c.pairs)} }

// learn passes over a step that shows no positive curvature.
func (c *curvature) learn(step, change []float64) {
	product := floats.Dot(step, change)
	if product > 1e-3*floats.Norm(step, 2)*floats.Norm(change, 2) && product > 1e-100 {
		c.scale = product / floats.Dot(change, change)
		c.pairs = append(c.pairs[max(0, len(c.pairs)+1-memory):], pair{step, change})
	}
}

// times returns the product with a gradient, by the two-loop recursion.
func (c *curvature) times(gradient []float64) []float64 {
	v, weights := slices.Clone(gradient), make([]float64, len(c.pairs))
	for i, p := range slices.Backward(c.pairs) {
		weights[i] = floats.Dot(p.step, v) / floats.Dot(p.step, p.change)
		floats.AddScaled(v, -weights[i], p.change)
	}
	floats.Scale(c.scale, v)
	for i, p := range c.pairs {
		floats.AddScaled(v, weights[i]-floats.Dot(p.change, v)/floats.Dot(p.step, p.change), p.step)
	}
	return v
}
