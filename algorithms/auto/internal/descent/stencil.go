package descent

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/problems"
)

// A probe is one point of a stencil: the centre, moved along one axis.
type probe struct {
	axis   int
	offset float64
}

// Stencil begins an iteration, and returns its first round. The axes for whose
// index skip is true are neither probed nor moved.
func (d *Descent) Stencil(g *breed.Geometry, skip func(axis int) bool) (points []problems.Point) {
	d.probes = nil
	active := g.Spec.Active(d.centre.Point)
	for i, axis := range g.Axes {
		if !active[axis.Variable] || skip(i) {
			continue
		}
		spacing, here := max(d.spacing, axis.Step), d.centre.Place[axis.Column]
		for _, side := range [...]float64{1, -1} {
			x := slices.Clone(d.centre.Point)
			x[axis.Variable] = g.Value(axis, here+side*spacing)
			offset := g.Place(x)[axis.Column] - here
			if math.Abs(offset) < d.spacing/10 {
				continue
			}
			g.Canonicalize(x)
			points, d.probes = append(points, x), append(d.probes, probe{i, offset})
			if spacing <= widestForwardSpacing {
				break
			}
		}
	}
	return points
}

// Slope returns the steepest of the objectives' last slopes along an axis, in their spans.
func (d *Descent) Slope(axis int) (steepest float64) {
	for _, row := range d.slopes[:len(d.Aim.Target)] {
		steepest = max(steepest, math.Abs(row[axis]))
	}
	return steepest
}

// measureSlopes fits each axis's slopes to its one or two probes, and learns the curvature from their change.
func (d *Descent) measureSlopes(g *breed.Geometry, results []*front.Design) {
	centre, n := d.outputs(d.centre), len(g.Axes)
	slopes, squares, beaten := make([][]float64, len(centre)), make([]float64, n), make([]bool, n)
	for k := range slopes {
		slopes[k] = make([]float64, n)
	}
	for p, r := range results {
		if r == nil || r.Failed {
			continue
		}
		i, offset := d.probes[p].axis, d.probes[p].offset
		squares[i] += offset * offset
		for k, value := range d.outputs(r) {
			slopes[k][i] += offset * (value - centre[k])
		}
		beaten[i] = beaten[i] || floats.Sum(d.Aim.terms(r.Objectives)) < floats.Sum(centre[:len(d.Aim.Target)]) ||
			d.Aim.Miss(r.Objectives) < d.Aim.Miss(d.centre.Objectives)
	}
	d.frozen = make([]bool, n)
	for i, axis := range g.Axes {
		// A coarse integer that is better than both its neighbours still has a slope between them.
		d.frozen[i] = squares[i] == 0 || axis.Step > widestForwardSpacing && !beaten[i]
		for k := range slopes {
			if squares[i] > 0 {
				slopes[k][i] /= squares[i]
			}
		}
	}
	if d.previous != d.centre {
		d.learnCurvature(g, slopes)
	}
	d.slopes, d.probes = slopes, nil
}

// learnCurvature takes the last step, and the change that it made to the Lagrangian's gradient.
func (d *Descent) learnCurvature(g *breed.Geometry, slopes [][]float64) {
	step, change := make([]float64, len(g.Axes)), make([]float64, len(g.Axes))
	for i, axis := range g.Axes {
		if step[i] = d.centre.Place[axis.Column] - d.previous.Place[axis.Column]; step[i] == 0 || d.frozen[i] {
			continue
		}
		for k, multiplier := range d.multipliers {
			change[i] += multiplier * (slopes[k][i] - d.slopes[k][i])
		}
	}
	d.curvature.learn(step, change)
}
