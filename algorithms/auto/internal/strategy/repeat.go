package strategy

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/acquisition"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

// Repeat evaluates noisy designs again: those that would change the front most if their estimates
// are too bad. They lie on or just behind it, and are uncertain.
type Repeat struct{}

// Propose implements [Strategy].
func (Repeat) Propose(r Request, count int) (points []problems.Point) {
	bound := acquisition.NewConfidenceBound(front.FrameOf(r.Known, r.Usual), r.Known, tuned.BoldOptimism)
	for _, p := range r.Model.Predict(r.Model.Forecast(r.Pending)) {
		bound.Believe(p)
	}
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(d *front.Design) bool { return !d.Feasible() })
	for _, i := range acquisition.Select(bound, r.Model.Predict(rows), count) {
		points = append(points, rows[i].Point)
	}
	return points
}
