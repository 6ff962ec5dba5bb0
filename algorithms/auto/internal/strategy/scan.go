package strategy

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/problems"
)

// Scan moves one variable of a member of the front into the widest stretch that no design like it has tried.
// It asks no model, since one that has seen a single piece of a front may be sure that there is no other.
type Scan struct{}

// Propose implements [Strategy].
func (Scan) Propose(r Request, count int) (points []problems.Point) {
	b := &r.Breeder
	if len(b.Axes) == 0 {
		return nil
	}
	for range count {
		// Other pieces mostly lie further along an axis that this one runs along.
		member, other := r.Known[b.RNG.IntN(len(r.Known))], r.Known[b.RNG.IntN(len(r.Known))]
		axis, most := b.Axes[0], -1.0
		for _, a := range b.Axes {
			if run := (math.Abs(member.Place[a.Column]-other.Place[a.Column]) + 1e-3) * b.RNG.Float64(); run > most {
				axis, most = a, run
			}
		}
		var tried []float64
		for _, x := range slices.Concat(pointsOf(r.Rows), r.Pending, points) {
			place := b.Place(x)
			along := place[axis.Column]
			if place[axis.Column] = member.Place[axis.Column]; clustering.SquaredDistance(place, member.Place) < tuned.Alike*tuned.Alike*float64(len(b.Axes)) {
				tried = append(tried, along)
			}
		}
		x := slices.Clone(member.Point)
		low, high := widestGap(tried)
		x[axis.Variable] = b.Value(axis, low+(high-low)*(0.3+0.4*b.RNG.Float64()))
		if r.usable(x) {
			points = append(points, x)
		}
	}
	return points
}

// widestGap returns the longest stretch from 0 to 1 without a value.
func widestGap(values []float64) (low, high float64) {
	values = slices.Sorted(slices.Values(append(values, 0, 1)))
	for i, value := range values[1:] {
		if value-values[i] > high-low {
			low, high = values[i], value
		}
	}
	return low, high
}
