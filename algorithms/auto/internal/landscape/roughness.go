package landscape

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// Roughness holds, for each objective, standard deviations about a smooth trend.
// Noise shows between nearly equal points, and ripples only between more distant ones.
type Roughness struct{ Noise, Ripples []float64 }

// TransectPoints is the number of points that [Transects] returns.
const TransectPoints = (1 + longTransects) * transectPoints

// Transects returns the points that [Measure] needs: evenly spaced along lines that
// pass by a design, first a very short line and then some long ones.
func Transects(g *breed.Geometry, rng *random.Generator, base *front.Design) (points []problems.Point) {
	for line := range 1 + longTransects {
		starts, steps := make([]float64, len(g.Axes)), make([]float64, len(g.Axes))
		for i, axis := range g.Axes {
			size := rippleSpacing
			if line == 0 {
				size = noiseSpacing
			}
			// Unequal speeds, so that no period hides in every variable.
			if size *= 1 + rng.Float64(); axis.Step > 0 {
				size = axis.Step * math.Floor(size/axis.Step)
			}
			length := size * (transectPoints - 1)
			starts[i], steps[i] = min(max(base.Place[axis.Column]-length*rng.Float64(), 0), 1-length), size
			if rng.IntN(2) == 0 {
				starts[i], steps[i] = starts[i]+length, -size
			}
		}
		for k := range transectPoints {
			x := slices.Clone(base.Point)
			for i, axis := range g.Axes {
				x[axis.Variable] = g.Value(axis, starts[i]+float64(k)*steps[i])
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
		r.Noise[j] = scatter(results[:transectPoints], j)
		// Ripples show all along a line, and a ridge in only a part of it. But a line may run along their crests.
		rough, noise := 0.0, noiseMargin*r.Noise[j]
		for line := range slices.Chunk(results[transectPoints:], transectPoints) {
			rough = max(rough, deviation(line, j))
		}
		r.Ripples[j] = math.Sqrt(max(0, rough*rough-noise*noise))
	}
	return r
}

// differences returns an objective's differences of that order along a line, wherever no value is missing.
func differences(line []*front.Design, objective, order int) []float64 {
	values := make([]float64, len(line))
	for i, d := range line {
		if values[i] = math.NaN(); d != nil && !d.Failed {
			values[i] = d.Objectives[objective]
		}
	}
	for range order {
		values = floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])
	}
	return slices.DeleteFunc(values, math.IsNaN)
}

// normalDeviation returns the standard deviation of normal values whose distances from the centre have that quantile.
func normalDeviation(values []float64, centre, quantile float64) float64 {
	sizes := make([]float64, len(values))
	for i, value := range values {
		sizes[i] = math.Abs(value - centre)
	}
	slices.Sort(sizes)
	return stat.Quantile(quantile, stat.Empirical, sizes, nil) / (math.Sqrt2 * math.Erfinv(quantile))
}

// scatter estimates a standard deviation along a very short line from second differences,
// which have 6 times the variance. An outlier spoils only three, so the median passes over it.
func scatter(line []*front.Design, objective int) float64 {
	bends := differences(line, objective, 2)
	if len(bends) == 0 {
		return 0
	}
	return normalDeviation(bends, stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(bends)), nil), 0.6) / math.Sqrt(6)
}

// deviation estimates a standard deviation from fourth differences, which remove any cubic trend
// (Hamming 1971) and have 70 times the variance. It is low unless all of them are large.
func deviation(line []*front.Design, objective int) float64 {
	sizes := differences(line, objective, 4)
	// After failures, all that are left may lie across a ridge.
	if len(sizes) <= spoiledByRidge {
		return 0
	}
	// A regular wave has no small differences, so their least alone would overstate it.
	deviation := min(normalDeviation(sizes, 0, leastQuantile), normalDeviation(sizes, 0, 0.5)) / math.Sqrt(70)
	// The walls of a steep basin have large fourth differences too, but steady ones.
	if fifths := differences(line, objective, 5); len(fifths) > 0 {
		deviation = min(deviation, steadyMargin*normalDeviation(fifths, 0, leastQuantile)/math.Sqrt(252))
	}
	return deviation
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

// Average returns the mean objectives of some replicates, which are nil where missing, and
// their squared standard errors. It returns nil if none has values.
func Average(replicates []*front.Design) (means, squaredErrors []float64) {
	replicates = slices.DeleteFunc(slices.Clone(replicates), func(d *front.Design) bool { return d == nil || d.Failed })
	if len(replicates) == 0 {
		return nil, nil
	}
	values := make([]float64, len(replicates))
	for j := range replicates[0].Objectives {
		for i, d := range replicates {
			values[i] = d.Objectives[j]
		}
		mean, variance := stat.MeanVariance(values, nil)
		if len(values) == 1 {
			variance = 0
		}
		means, squaredErrors = append(means, mean), append(squaredErrors, variance/float64(len(values)))
	}
	return means, squaredErrors
}
