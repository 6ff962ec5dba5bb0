package descent

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/problems"
)

// An attempt is a point of a line search. Its design is nil if the result is missing.
type attempt struct {
	length float64
	design *front.Design
}

func (d *Descent) beginLine(g *breed.Geometry) []problems.Point {
	if d.curvature.scale == 0 {
		d.guessScale(g)
	}
	d.tried = []attempt{{0, d.centre}}
	points := d.lay(g, 1/lengthening, 1, lengthening)
	var step []float64
	step, d.multipliers = d.solve(g, 1)
	forecast, terms := d.outputs(d.centre), len(d.Aim.Target)
	for k, slopes := range d.slopes {
		forecast[k] += floats.Dot(slopes, step)
	}
	for k, multiplier := range d.multipliers[terms:] {
		// Penalties may fall again (Powell 1978), or the multipliers of a distant start would forbid every step along a curved limit.
		d.penalties[k] = max(2*multiplier, d.penalties[k]*shortening*shortening)
	}
	d.promise = d.merit(d.centre) - smoothMax(forecast[:terms])
	return points
}

// guessScale makes the first step about firstStride along each axis, however flat or steep the start is.
func (d *Descent) guessScale(g *breed.Geometry) {
	moving := 0.0
	for i := range g.Axes {
		if !d.frozen[i] && d.Slope(i) > 0 {
			moving++
		}
	}
	// Bisection, of the scale's logarithm.
	low, high := -30.0, 30.0
	for range 10 {
		d.curvature.scale = math.Exp((low + high) / 2)
		if step, _ := d.solve(g, 1); floats.Norm(step, 2) < firstStride*math.Sqrt(moving) {
			low = (low + high) / 2
		} else {
			high = (low + high) / 2
		}
	}
}

// lay returns the points at those lengths. They lie on a curve, since each has a program of its own.
func (d *Descent) lay(g *breed.Geometry, lengths ...float64) (points []problems.Point) {
	d.lengths = lengths
	for _, length := range lengths {
		step, _ := d.solve(g, length)
		x := slices.Clone(d.centre.Point)
		for i, axis := range g.Axes {
			if math.Abs(step[i]) > 0 {
				x[axis.Variable] = g.Value(axis, d.centre.Place[axis.Column]+step[i])
			}
		}
		g.Canonicalize(x)
		points = append(points, x)
	}
	return points
}

// continueLine takes a round's results, and returns another round unless the line's minimum is well enough known.
func (d *Descent) continueLine(g *breed.Geometry, results []*front.Design, tolerance float64) []problems.Point {
	refined := len(d.lengths) == 1
	for i, length := range d.lengths {
		d.tried = append(d.tried, attempt{length, results[i]})
	}
	d.lengths = nil
	slices.SortFunc(d.tried, func(a, b attempt) int { return cmp.Compare(a.length, b.length) })
	best := d.firstMinimum()
	switch {
	case refined || len(d.tried) > mostAttempts:
		return nil
	case best == 0:
		if shortest := d.tried[1].length; d.promise*shortest > tolerance {
			return d.lay(g, shortest*shortening, shortest*shortening*shortening)
		}
		return nil
	}
	share := vertexShare
	if d.Iterations == 0 {
		// The first line often ends near enough to the bottom to show that the basin is known.
		share = 0
	}
	vertex, least := d.vertex(min(best, len(d.tried)-2))
	switch length := d.tried[best].length; {
	case best == len(d.tried)-1 && !(vertex > 0 && vertex < lengthening*length):
		return d.lay(g, length*lengthening, length*lengthening*lengthening)
	case d.merit(d.tried[best].design)-least > max(tolerance, share*(d.merit(d.centre)-least)):
		return d.lay(g, vertex)
	}
	return nil
}

// firstMinimum returns the index of the shortest attempt that is better than the centre and
// no worse than the next. A better one further on may lie in another basin.
func (d *Descent) firstMinimum() (best int) {
	for i, a := range d.tried {
		if d.merit(a.design) < d.merit(d.tried[best].design) {
			best = i
		} else if best > 0 {
			break
		}
	}
	return best
}

// vertex returns the length at which the parabola through an attempt and its neighbours
// is least, and its merit there. Both are NaN if it has no least.
func (d *Descent) vertex(i int) (length, merit float64) {
	a, b, c := d.tried[i-1], d.tried[i], d.tried[i+1]
	left := (d.merit(b.design) - d.merit(a.design)) / (b.length - a.length)
	right := (d.merit(c.design) - d.merit(b.design)) / (c.length - b.length)
	bend := (right - left) / (c.length - a.length)
	if !(bend > 0) || math.IsInf(bend, 1) {
		return math.NaN(), math.NaN()
	}
	slope := left + bend*(b.length-a.length)
	return b.length - slope/(2*bend), d.merit(b.design) - slope*slope/(4*bend)
}
