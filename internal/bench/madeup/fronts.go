package madeup

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// A Landscape is a problem and its local Pareto sets.
type Landscape struct {
	problems.Problem
	Sets []truth.Set
}

// ThreeFronts returns problems of five variables with three local fronts each.
// The seed places the basins.
func ThreeFronts(seed uint64) []Landscape {
	rng := random.New(seed)
	return []Landscape{
		valleys("funnels", rng, func(basin int, squared float64) float64 { return 3 * squared * float64(1+basin) }),
		valleys("pits", rng, func(_ int, squared float64) float64 { return 1 - math.Exp(-squared/0.06) }),
		valleys("narrow-best", rng, func(basin int, squared float64) float64 { return squared * [...]float64{20, 6, 2}[basin] }),
		pairs(rng),
	}
}

// centres returns three inner points that are at least 0.5 apart.
func centres(rng *random.Generator, n int) [][]float64 {
	for {
		a, b, c := inner(rng, n), inner(rng, n), inner(rng, n)
		if min(floats.Distance(a, b, 2), floats.Distance(a, c, 2), floats.Distance(b, c, 2)) >= 0.5 {
			return [][]float64{a, b, c}
		}
	}
}

// valleys has fronts like ZDT1's along x1, at three places in the other variables.
func valleys(name string, rng *random.Generator, rise func(basin int, squared float64) float64) Landscape {
	places := centres(rng, 4)
	var sets []truth.Set
	for _, place := range places {
		sets = append(sets, truth.Set{{slices.Concat([]float64{0}, place), slices.Concat([]float64{1}, place)}})
	}
	return Landscape{define(name, 5, 2, 0, func(x []float64) []float64 {
		g := math.Inf(1)
		for basin, place := range places {
			g = min(g, 1+0.1*float64(basin)+rise(basin, math.Pow(floats.Distance(x[1:], place, 2), 2)))
		}
		return []float64{x[0], g - math.Sqrt(x[0]*g)}
	}), sets}
}

// pairs has, in each basin, the squared distances to the ends of a short slanted line.
func pairs(rng *random.Generator) Landscape {
	var sets []truth.Set
	for _, centre := range centres(rng, 5) {
		half := inner(rng, 5)
		floats.AddConst(-0.5, half)
		floats.Scale(0.12/floats.Norm(half, 2), half)
		sets = append(sets, truth.Set{{floats.SubTo(make([]float64, 5), centre, half), floats.AddTo(make([]float64, 5), centre, half)}})
	}
	return Landscape{define("pairs", 5, 2, 0, func(x []float64) []float64 {
		best := []float64{math.Inf(1), 0}
		for basin, set := range sets {
			a, b, lift := floats.Distance(x, set[0][0], 2), floats.Distance(x, set[0][1], 2), 0.005*float64(basin)
			if f := []float64{a*a + lift, b*b + lift}; floats.Sum(f) < floats.Sum(best) {
				best = f
			}
		}
		return best
	}), sets}
}

// Found counts the sets that have a front of their own: one whose designs lie
// mostly within the tolerance of that set.
func Found(fronts [][][]float64, sets []truth.Set, tolerance float64) int {
	found := 0
	for _, set := range sets {
		samples := truth.Sample([]truth.Set{set}, 200)
		if slices.ContainsFunc(fronts, func(points [][]float64) bool {
			near := 0
			for _, x := range points {
				if slices.ContainsFunc(samples, func(y []float64) bool { return floats.Distance(x, y, 2) <= tolerance }) {
					near++
				}
			}
			return 3*near > 2*len(points)
		}) {
			found++
		}
	}
	return found
}
