package strategy

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/problems"
)

// Probe samples around the front. Points on it say little about where it should move, since slopes vanish
// at an optimum, and what is left of them drowns in noise or roughness.
type Probe struct {
	// Scatter is the standard deviation along each axis.
	Scatter float64
}

// Propose implements [Strategy].
func (p Probe) Propose(r Request, count int) (points []problems.Point) {
	members := r.Breeder.Front.Members
	for range count {
		if x := r.scattered(members[r.Breeder.RNG.IntN(len(members))], p.Scatter); x != nil {
			points = append(points, x)
		}
	}
	return points
}

// scattered returns a new point at a normal step from a design, or nil.
func (r Request) scattered(d *front.Design, deviation float64) problems.Point {
	b, x := &r.Breeder, slices.Clone(d.Point)
	for _, axis := range b.Axes {
		x[axis.Variable] = b.Value(axis, d.Place[axis.Column]+deviation*b.RNG.NormFloat64())
	}
	if !r.usable(x) {
		return nil
	}
	return x
}
