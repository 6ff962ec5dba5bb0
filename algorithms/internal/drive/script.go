package drive

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/problems"
)

// Script returns a run on the problem whose two objectives are its two variables,
// from 0 to 100, to which those points have been told. Their IDs count from 1.
func Script(tb testing.TB, factory algorithms.Factory, seed uint64, points ...problems.Point) *Run {
	tb.Helper()
	run := Start(tb, factory, Box(2, 0, 100, 2, func(x problems.Point) []float64 { return slices.Clone(x) }), seed, 0)
	for _, x := range points {
		run.Inject(x)
	}
	return run
}

// Kept returns the IDs of the archive, rising.
func (r *Run) Kept() []uint64 {
	var ids []uint64
	for _, member := range r.Algorithm.Archive() {
		ids = append(ids, member.ID)
	}
	slices.Sort(ids)
	return ids
}

// Hypervolume measures the archive's front 0 up to the reference point.
func (r *Run) Hypervolume(reference ...float64) float64 {
	var points [][]float64
	for _, result := range r.Fronts()[0] {
		points = append(points, result.Objectives)
	}
	return indicators.Hypervolume(points, reference).Value
}

// Parentage asks for many children, and returns for each evaluation the share of
// them that lie nearest to it. Without crossover, and with small mutations, that is
// its chance to be picked as a parent.
func (r *Run) Parentage() []float64 {
	const children = 6000
	points := make([][]float64, len(r.Results))
	for i, result := range r.Results {
		points[i] = result.Point
	}
	shares := make([]float64, len(points))
	for range children {
		r.ticket++
		x, _ := r.Algorithm.Ask(r.ticket)
		shares[clustering.Nearest(points, x)] += 1.0 / children
	}
	return shares
}

// CheckShares fails unless the shares agree to within sampling error.
func CheckShares(tb testing.TB, got []float64, want ...float64) {
	tb.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 0.025 }) {
		tb.Errorf("the shares are %.3f, want %.3f", got, want)
	}
}
