// Package descent finds the bottom of one basin by sequential quadratic programming on
// finite differences. It needs no model of the whole landscape, so its cost in evaluations
// and in time grows only in step with the number of variables.
//
// It goes in rounds: a stencil, then a line search. The points of a round may be evaluated
// at once. On a rough landscape the stencil starts wide and shrinks, which is implicit
// filtering (Kelley 2011). Choices stay as they are.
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

// A Status says what a descent needs next.
type Status int

const (
	// Searching comes with the points of a line search.
	Searching Status = iota
	// Moved ends an iteration. [Descent.Stencil] begins the next.
	Moved
	// Converged means that further iterations would gain too little.
	Converged
)

// An Aim turns the objectives into one, by the augmented Chebyshev function
// (Steuer and Choo 1983): the most by which any exceeds a target.
type Aim struct{ Target, Span []float64 }

// terms returns the values of which Miss is about the greatest.
func (a Aim) terms(objectives []float64) []float64 {
	terms := floats.SubTo(make([]float64, len(objectives)), objectives, a.Target)
	floats.Div(terms, a.Span)
	floats.AddConst(augmentation*floats.Sum(terms), terms)
	return terms
}

// Miss returns the value to minimise.
func (a Aim) Miss(objectives []float64) float64 { return smoothMax(a.terms(objectives)) }

// smoothMax is the greatest value of w·terms − smoothing·(|w|² − 1)/2 over weights w that sum to 1 (Nesterov 2005).
// At a sharp maximum, a good step towards the bottom is refused for a small slip along the front.
func smoothMax(terms []float64) float64 {
	// The weights are the terms' excesses over a level.
	level, sum := math.Inf(-1), 0.0
	for i, term := range slices.Backward(slices.Sorted(slices.Values(terms))) {
		sum += term
		level = max(level, (sum-smoothing)/float64(len(terms)-i))
	}
	value := level
	for _, term := range terms {
		value += math.Pow(max(0, term-level), 2) / (2 * smoothing)
	}
	return value + smoothing/2
}

// A Descent is one local search. Its outputs are the terms of its aim, then the constraints.
type Descent struct {
	Aim Aim
	// Best is the design that has missed the aim least, feasibility coming first.
	Best *front.Design
	// Iterations counts the finished line searches.
	Iterations int

	// centre is the present iterate, which may be a little infeasible, and previous the one before.
	centre, previous      *front.Design
	spacing, leastSpacing float64
	// probes describes the stencil that is out, and lengths the line search.
	probes  []probe
	lengths []float64
	// slopes holds each output's derivative along each axis, as last measured.
	slopes [][]float64
	// frozen marks the axes that the next step leaves alone.
	frozen    []bool
	curvature curvature
	// multipliers are those of the last quadratic program, and penalties weigh each constraint in the merit.
	multipliers, penalties []float64
	tried                  []attempt
	// promise is what the last program expected a full step to gain, if the slopes held.
	promise float64
	stalls  int
}

// New starts a descent from a design that has values. The roughness and the noise are
// standard deviations, as shares of the usual spread of the objectives.
func New(start *front.Design, aim Aim, roughness, noise float64) *Descent {
	// A difference's error is least where its spacing is about the root of the noise (Moré and Wild 2012).
	spacing := func(deviation float64) float64 { return min(max(math.Sqrt(deviation), finestSpacing), widestSpacing) }
	return &Descent{
		Aim: aim, Best: start, centre: start, previous: start,
		spacing: spacing(max(roughness-smoothRoughness, noise)), leastSpacing: spacing(noise),
		penalties: make([]float64, len(start.Constraints)),
	}
}

// Towards returns a descent from where this one has ended to another aim. It
// inherits the slopes and the curvature, so its first round is a line search.
func (d *Descent) Towards(g *breed.Geometry, target []float64) (*Descent, []problems.Point) {
	next := &Descent{
		Aim: Aim{target, d.Aim.Span}, Best: d.Best, centre: d.Best, previous: d.Best,
		spacing: d.spacing, leastSpacing: d.leastSpacing, slopes: d.slopes, frozen: d.offFront(),
		curvature: d.curvature.clone(), penalties: slices.Clone(d.penalties),
	}
	return next, next.beginLine(g)
}

// offFront marks the axes that trade next to nothing between the objectives. What is left of their
// slopes is error, which a long step along the front would multiply. An active constraint needs them all.
func (d *Descent) offFront() []bool {
	terms, frozen := len(d.Aim.Target), slices.Clone(d.frozen)
	if floats.Sum(d.multipliers[terms:]) > 0 {
		return frozen
	}
	trades := make([]float64, len(frozen))
	for i := range trades {
		for _, row := range d.slopes[1:terms] {
			trades[i] = max(trades[i], math.Abs(row[i]-d.slopes[0][i]))
		}
	}
	most := floats.Max(trades)
	for i, trade := range trades {
		frozen[i] = frozen[i] || trade < leastTrade*most
	}
	return frozen
}

func (d *Descent) outputs(design *front.Design) []float64 {
	return append(d.Aim.terms(design.Objectives), design.Constraints...)
}

// Probing reports whether the round that is out is a stencil.
func (d *Descent) Probing() bool { return len(d.lengths) == 0 }

// Advance takes the results of a round, in its order and with nil for any that is
// missing. An iteration that gains no more than the tolerance has stalled.
func (d *Descent) Advance(g *breed.Geometry, results []*front.Design, tolerance float64) ([]problems.Point, Status) {
	for _, r := range results {
		if r != nil && !r.Failed && cmp.Or(cmp.Compare(r.Violation, d.Best.Violation),
			cmp.Compare(d.Aim.Miss(r.Objectives), d.Aim.Miss(d.Best.Objectives))) < 0 {
			d.Best = r
		}
	}
	if d.Probing() {
		d.measureSlopes(g, results)
		if points := d.beginLine(g); d.Iterations == 0 || d.promise > tolerance || d.spacing > d.leastSpacing {
			return points, Searching
		}
		return nil, Converged
	}
	if points := d.continueLine(g, results, tolerance); len(points) > 0 {
		return points, Searching
	}
	return nil, d.step(tolerance)
}

// step moves to the best point of the line search.
func (d *Descent) step(tolerance float64) Status {
	best := d.tried[d.firstMinimum()]
	gain := d.merit(d.centre) - d.merit(best.design)
	d.Iterations++
	d.previous, d.centre, d.tried = d.centre, best.design, nil
	if best.length > 0 {
		d.curvature.scale *= best.length
	} else {
		d.curvature = curvature{scale: d.curvature.scale * shortening}
	}
	switch {
	case gain > tolerance:
		d.stalls = 0
	case d.spacing > d.leastSpacing:
		// Differences over two spacings have different biases, which would pass for curvature.
		d.spacing, d.previous = max(d.spacing*shortening*shortening, d.leastSpacing), d.centre
		d.stalls = mostStalls - 1
	case best.length == 0:
		// The same stencil would be laid again.
		return Converged
	default:
		if d.stalls++; d.stalls >= mostStalls {
			return Converged
		}
	}
	return Moved
}

// merit is the exact penalty function of Han (1977).
func (d *Descent) merit(design *front.Design) float64 {
	if design == nil || design.Failed {
		return math.Inf(1)
	}
	merit := d.Aim.Miss(design.Objectives)
	for k, value := range design.Constraints {
		if d.penalties[k] == 0 && value > max(0, d.centre.Constraints[k]) && d.margin(k) == 0 {
			// A constraint that showed no slope, as a clipped one does, is a wall.
			return math.Inf(1)
		}
		merit += d.penalties[k] * max(0, value+d.margin(k))
	}
	return merit
}

// margin is how far inside a constraint the descent aims, so that it ends on a feasible design.
func (d *Descent) margin(constraint int) float64 {
	return finestSpacing * floats.Norm(d.slopes[len(d.Aim.Target)+constraint], 2)
}
