package landscape

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// Roughness holds, for each objective, standard deviations about a smooth trend.
// Noise shows between nearly equal points, and ripples only between more distant ones.
type Roughness struct{ Noise, Ripples []float64 }

// Transects returns the points that [Measure] needs: evenly spaced along lines from
// the designs, first a very short line and then some long ones.
func Transects(g *breed.Geometry, rng *random.Generator, designs []*front.Design) (points []problems.Point) {
	for line := range 1 + longTransects {
		base, steps := designs[rng.IntN(len(designs))], make([]float64, len(g.Axes))
		for i, axis := range g.Axes {
			size := rippleSpacing
			if line == 0 {
				size = noiseSpacing
			}
			// Unequal speeds, so that no period hides in every variable.
			if size *= 1 + rng.Float64(); axis.Step > 0 {
				size = axis.Step * math.Floor(size/axis.Step)
			}
			steps[i] = math.Copysign(size, 0.5-base.Place[axis.Column])
		}
		for k := range transectPoints {
			x := slices.Clone(base.Point)
			for i, axis := range g.Axes {
				x[axis.Variable] = g.Value(axis, base.Place[axis.Column]+float64(k+1)*steps[i])
			}
			g.Canonicalize(x)
			points = append(points, x)
		}
	}
	return points
}

// Measure takes the results of the transects, which are nil where missing.
func Measure(results []*front.Design, objectives int) Roughness {
	r := Roughness{make([]float64, objectives), make([]float64, objectives)}
	for j := range objectives {
		r.Noise[j] = deviation(results[:transectPoints], j)
		// So few points may put the noise at half of what it is.
		rough, noise := deviation(results[transectPoints:], j), 2*r.Noise[j]
		r.Ripples[j] = math.Sqrt(max(0, rough*rough-noise*noise))
	}
	return r
}

// deviation estimates a standard deviation from third differences, which remove any
// quadratic trend (Hamming 1971). Their median passes over a kink or an outlier.
func deviation(results []*front.Design, objective int) float64 {
	var sizes []float64
	for line := range slices.Chunk(results, transectPoints) {
		for k := 0; k+4 <= len(line); k++ {
			if four := line[k : k+4]; !slices.ContainsFunc(four, func(d *front.Design) bool { return d == nil || d.Failed }) {
				y := func(i int) float64 { return four[i].Objectives[objective] }
				sizes = append(sizes, math.Abs(y(3)-3*y(2)+3*y(1)-y(0)))
			}
		}
	}
	if len(sizes) == 0 {
		return 0
	}
	slices.Sort(sizes)
	// A third difference has 20 times the variance, and half of normal values are within 0.6745 deviations.
	return (sizes[(len(sizes)-1)/2] + sizes[len(sizes)/2]) / 2 / math.Sqrt(20) / 0.6745
}

// Greatest returns the greatest of some deviations, as a share of the objectives' spans.
func Greatest(deviations, spans []float64) (share float64) {
	for j, deviation := range deviations {
		share = max(share, deviation/spans[j])
	}
	return share
}

// Replicate returns a point that is new but as good as the same as a design: only noise tells them apart.
func Replicate(g *breed.Geometry, rng *random.Generator, d *front.Design) problems.Point {
	x := slices.Clone(d.Point)
	for _, axis := range g.Axes {
		if here := d.Place[axis.Column]; axis.Step == 0 {
			x[axis.Variable] = g.Value(axis, here+math.Copysign(noiseSpacing*rng.Float64(), 0.5-here))
		}
	}
	g.Canonicalize(x)
	return x
}
