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
	_, d.multipliers = d.solve(g, 1)
	return d.lay(g, 1/lengthening, 1, lengthening)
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
		step, multipliers := d.solve(g, length)
		for k, multiplier := range multipliers[len(d.Aim.Target):] {
			d.penalties[k] = max(d.penalties[k], 2*multiplier)
		}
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
func (d *Descent) continueLine(g *breed.Geometry, results []*front.Design) []problems.Point {
	refined := len(d.lengths) == 1
	for i, length := range d.lengths {
		d.tried = append(d.tried, attempt{length, results[i]})
	}
	d.lengths = nil
	slices.SortFunc(d.tried, func(a, b attempt) int { return cmp.Compare(a.length, b.length) })
	best := d.firstMinimum()
	switch length := d.tried[best].length; {
	case refined || len(d.tried) > mostAttempts:
		return nil
	case best == 0:
		shortest := d.tried[1].length
		return d.lay(g, shortest*shortening, shortest*shortening*shortening)
	case best == len(d.tried)-1:
		return d.lay(g, length*lengthening, length*lengthening*lengthening)
	default:
		if vertex := d.vertex(best); math.Abs(vertex-length) > vertexDistance*length {
			return d.lay(g, vertex)
		}
		return nil
	}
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

// vertex returns the length at which the parabola through an attempt and its neighbours is least, or NaN.
func (d *Descent) vertex(i int) float64 {
	a, b, c := d.tried[i-1], d.tried[i], d.tried[i+1]
	left, right := b.length-a.length, c.length-b.length
	fall, rise := d.merit(a.design)-d.merit(b.design), d.merit(c.design)-d.merit(b.design)
	if math.IsInf(rise, 1) {
		return b.length + right/2
	}
	return b.length + (right*right*fall-left*left*rise)/(2*(right*fall+left*rise))
}
