package surrogate

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	ventureShare, variantsTried = 0.3, 20
	// violationWeight puts nearly every feasible variant ahead of an infeasible one.
	violationWeight = 1e3
)

// ventures returns the points of a request that switch a choice whatever the models
// expect of it. Models that have seen a part only in poor designs would never try it again.
func (s *selection) ventures() (points []problems.Point) {
	if b := s.Breeder; !b.Modular || len(b.Fixed) > 0 {
		return nil
	}
	rivals := pareto.Thin(s.Known, 60)
	for range s.Count {
		if s.Breeder.RNG.Float64() < ventureShare {
			if x := s.bestVariant(rivals); x != nil {
				points = append(points, x)
			}
		}
	}
	return points
}

// bestVariant returns the way to make one switch that should lag least behind the rivals, or nil.
func (s *selection) bestVariant(rivals []*front.Design) (best problems.Point) {
	least := math.Inf(1)
	for _, x := range s.Breeder.Variants(variantsTried) {
		d := s.forecast(x)
		if lag := s.frame.Lag(d, rivals) + violationWeight*d.Violation; lag < least && s.Fresh(x) {
			best, least = x, lag
		}
	}
	return best
}
