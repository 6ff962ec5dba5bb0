package report

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// A fan has as many rays as keep rays times points within fanEffort, between these bounds.
const (
	fewestRays = 128
	mostRays   = 4096
	fanEffort  = 8_000_000
)

// A fan estimates the share of the unit cube that a growing set of points
// dominates. It sends rays from the worst corner through random spots. Where the
// share t of a ray is dominated, so is the share t^m of the thin cone around it.
// The rays stay the same as points come, so the estimate never falls.
type fan struct{ rays []ray }

type ray struct {
	// direction has 1 as its greatest coordinate. tip is reach along it from the corner.
	direction, tip []float64
	reach          float64
}

func newFan(objectives, points int) *fan {
	generator := random.New(1)
	f := &fan{rays: make([]ray, min(max(fewestRays, fanEffort/max(points, 1)), mostRays))}
	for i := range f.rays {
		direction := make([]float64, objectives)
		for j := range direction {
			direction[j] = 1 - generator.Float64()
		}
		direction[i%objectives] = 1
		f.rays[i] = ray{direction: direction, tip: slices.Repeat([]float64{1}, objectives)}
	}
	return f
}

func (f *fan) add(cost []float64) {
	for i := range f.rays {
		r := &f.rays[i]
		if !pareto.Covers(cost, r.tip) {
			continue
		}
		r.reach = 1
		for j, step := range r.direction {
			r.reach = min(r.reach, (1-cost[j])/step)
		}
		for j, step := range r.direction {
			r.tip[j] = 1 - r.reach*step
		}
	}
}

func (f *fan) volume() float64 {
	total := 0.0
	for _, r := range f.rays {
		total += math.Pow(r.reach, float64(len(r.tip)))
	}
	return total / float64(len(f.rays))
}
