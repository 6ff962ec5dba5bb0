package strategy

import (
	"math"
	"math/bits"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

// An Opening gives the points that need no model.
type Opening struct {
	Geometry *breed.Geometry
	Sequence *breed.Sequence
	Without  tuned.Mechanisms
}

// At returns a canonical point: first the centre, which is nearest to most optima, and then the space-filling
// sequence. Among many axes the first of those are drawn towards the centre.
func (o Opening) At(index int) problems.Point {
	x := o.Sequence.At(index)
	if o.Without.Has(tuned.Centre) {
		return x
	}
	spread := 0.0
	if index > 0 {
		spread = min(1, math.Sqrt(max(tuned.FullSpreadAxes, float64(index)/4)/float64(len(o.Geometry.Axes))))
	}
	if spread == 1 {
		return x
	}
	return o.moved(x, func(coordinate float64) float64 { return 0.5 + spread*(coordinate-0.5) })
}

// Diagonal returns a canonical point with all axes alike: at the lower bounds, at the upper, and then ever more
// finely in between. Engineers' limits are mostly met by "all thick" or "all slow", which random points never are.
func (o Opening) Diagonal(index int) problems.Point {
	along := float64(index)
	if index > 1 {
		// Van der Corput's sequence, less the centre.
		along = float64(bits.Reverse32(uint32(index))) / (1 << 32)
	}
	return o.moved(o.Sequence.At(index), func(float64) float64 { return along })
}

func (o Opening) moved(x problems.Point, to func(coordinate float64) float64) problems.Point {
	g := o.Geometry
	place := g.Place(x)
	for _, axis := range g.Axes {
		x[axis.Variable] = g.Value(axis, to(place[axis.Column]))
	}
	g.Canonicalize(x)
	return x
}
