package descent

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
)

// Code saves or loads a descent. The caller codes the designs, of which some are nil.
func (d *Descent) Code(c *snapshot.Codec, g *breed.Geometry, design func(**front.Design)) {
	objectives, constraints, axes := len(g.Spec.Objectives), len(g.Spec.Constraints), len(g.Axes)
	c.Floats(&d.Aim.Target, objectives)
	c.Floats(&d.Aim.Span, objectives)
	for _, slot := range []**front.Design{&d.Best, &d.centre, &d.previous} {
		design(slot)
		c.Require(*slot != nil && !(*slot).Failed, "a descent stands on no design")
	}
	c.Int(&d.Iterations, 0, math.MaxInt)
	c.Int(&d.stalls, 0, mostStalls)
	for _, value := range []*float64{&d.spacing, &d.leastSpacing, &d.curvature.scale, &d.promise} {
		c.Float(value)
	}
	snapshot.List(c, &d.probes, func(p *probe) {
		c.Int(&p.axis, 0, axes-1)
		c.Float(&p.offset)
	})
	snapshot.List(c, &d.lengths, c.Float)
	snapshot.List(c, &d.slopes, func(row *[]float64) { c.Floats(row, axes) })
	snapshot.List(c, &d.frozen, c.Bool)
	snapshot.List(c, &d.curvature.pairs, func(p *pair) {
		c.Floats(&p.step, axes)
		c.Floats(&p.change, axes)
	})
	snapshot.List(c, &d.multipliers, c.Float)
	c.Floats(&d.penalties, constraints)
	snapshot.List(c, &d.tried, func(a *attempt) {
		c.Float(&a.length)
		design(&a.design)
	})
	c.Require(len(d.slopes) == 0 && d.Probing() || len(d.slopes) == objectives+constraints && len(d.frozen) == axes &&
		len(d.multipliers) == len(d.slopes),
		"a descent's slopes do not fit the problem")
}
