package strategy

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// violationWeight puts nearly every feasible design ahead of an infeasible one.
const violationWeight = 1e3

// leastLagging returns the design that lags least behind the known front, or nil.
func (r Request) leastLagging(designs []*front.Design) (best *front.Design) {
	frame, rivals, least := front.FrameOf(r.Known, r.Usual), pareto.Thin(r.Known, 60), math.Inf(1)
	for _, d := range designs {
		if lag := frame.Lag(d, rivals) + violationWeight*d.Violation; lag < least {
			best, least = d, lag
		}
	}
	return best
}

// SwitchPart switches one choice of a system of parts, whatever the model expects of that, and lets the model
// pick how to complete the switch. A model that has seen a part only in poor designs would never try it again.
type SwitchPart struct{}

// Propose implements [Strategy].
func (SwitchPart) Propose(r Request, count int) (points []problems.Point) {
	for range count {
		variants := slices.DeleteFunc(r.forecast(r.Breeder.Variants(tuned.Variants)), func(d *front.Design) bool { return !r.Fresh(d.Point) })
		if best := r.leastLagging(variants); best != nil {
			points = append(points, best.Point)
		}
	}
	return points
}

// TryValue gives the value of a choice that has had fewest results the best design that the model knows for it.
// Each value may have an optimum of its own, which the designs of the others say little about.
type TryValue struct{}

// Propose implements [Strategy].
func (TryValue) Propose(r Request, count int) (points []problems.Point) {
	b, tried := &r.Breeder, slices.Concat(pointsOf(r.Rows), r.Pending)
	frame := front.FrameOf(r.Known, r.Usual)
	for range count {
		choice, value, results := r.rarestValue(slices.Concat(tried, points))
		// Ventures fade once the value has had enough to find its optimum.
		if enough := tuned.VenturesPerAxis * float64(len(b.Axes)+1); b.RNG.Float64() > math.Pow(enough/float64(results+1), 4) {
			continue
		}
		member := r.Known[b.RNG.IntN(len(r.Known))]
		starts := []problems.Point{slices.Clone(b.Complete(b.RNG, member.Point, nil))}
		starts[0][choice] = value
		b.Canonicalize(starts[0])
		for _, x := range tried {
			if x[choice] == value {
				starts = append(starts, x)
			}
		}
		aim := surrogate.Aim{Frame: frame, Target: member.Objectives}
		start := slices.MinFunc(r.Model.Forecast(starts), func(p, q *front.Design) int {
			return int(math.Copysign(1, aim.Miss(p.Objectives)-aim.Miss(q.Objectives)+violationWeight*(p.Violation-q.Violation)))
		})
		end := r.Model.DescendAll([]surrogate.Descent{{Start: start, Aim: aim, Radius: tuned.VentureRadius}})[0]
		if x := r.scattered(end, tuned.VentureScatter); x != nil {
			points = append(points, x)
		}
	}
	return points
}

// rarestValue returns the value that fewest of the points have, among the choices that are active in any.
func (r Request) rarestValue(points []problems.Point) (choice int, value float64, count int) {
	b := &r.Breeder
	choice, count = b.Choices[0], math.MaxInt-1
	counts := make([][]int, len(b.Spec.Variables))
	for _, x := range points {
		active := b.Spec.Active(x)
		for _, i := range b.Choices {
			if active[i] {
				if counts[i] == nil {
					counts[i] = make([]int, int(b.Spec.Variables[i].Levels()))
				}
				counts[i][int(x[i])]++
			}
		}
	}
	for i, tally := range counts {
		for v, n := range tally {
			if n < count {
				choice, value, count = i, float64(v), n
			}
		}
	}
	return choice, value, count
}
