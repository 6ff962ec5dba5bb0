// Package landscape measures what the search for local fronts must know of a problem:
// which variables matter, and how rough the objectives are.
package landscape

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// A Metric measures distance in the variables that matter. All do, until it has learned otherwise.
type Metric struct {
	geometry *breed.Geometry
	// axes are those along which alternatives may differ.
	axes []breed.Axis
	// weights holds, for each variable, from 0 for an idle one to 1.
	weights []float64
	// radius is that of a neighbourhood, in reaches.
	radius float64
}

// NewMetric returns the metric in which alternatives differ along those axes, or in a choice.
func NewMetric(g *breed.Geometry, axes []breed.Axis) *Metric {
	m := &Metric{geometry: g, axes: axes, weights: slices.Repeat([]float64{1}, len(g.Dimensions))}
	m.update()
	return m
}

// Code saves or loads what the metric has learned.
func (m *Metric) Code(c *snapshot.Codec) {
	if c.Floats(&m.weights, len(m.geometry.Dimensions)); c.Loading() {
		m.update()
	}
}

func (m *Metric) update() { m.radius = math.Sqrt(m.Dimension() / ballDimension) }

// Dimension is the number of axes that matter.
func (m *Metric) Dimension() (count float64) {
	for _, axis := range m.axes {
		count += m.weights[axis.Variable]
	}
	return count
}

// Weight returns how much a variable counts in distances, from 0 to 1.
func (m *Metric) Weight(variable int) float64 { return m.weights[variable] }

// Idle reports whether a variable has made next to no difference.
func (m *Metric) Idle(variable int) bool { return m.weights[variable] < idleWeight }

// Gap returns the distance between two designs along an axis.
func (m *Metric) Gap(a, b *front.Design, axis breed.Axis) float64 {
	return m.weights[axis.Variable] * math.Abs(a.Place[axis.Column]-b.Place[axis.Column])
}

// Squared returns the squared distance between two designs.
//
//go:norace
func (m *Metric) Squared(a, b *front.Design) (sum float64) {
	for _, axis := range m.geometry.Axes {
		gap := m.weights[axis.Variable] * (a.Place[axis.Column] - b.Place[axis.Column])
		sum += gap * gap
	}
	for _, i := range m.geometry.Choices {
		if a.Point[i] != b.Point[i] {
			sum += m.weights[i]
		}
	}
	return sum
}

// Nearest returns the nearest of the designs to d, or nil if there are none.
func (m *Metric) Nearest(designs []*front.Design, d *front.Design) (nearest *front.Design) {
	least := math.Inf(1)
	for _, other := range designs {
		if squared := m.Squared(d, other); squared < least {
			nearest, least = other, squared
		}
	}
	return nearest
}

// SameChoices reports whether two designs agree in every choice that matters.
func (m *Metric) SameChoices(a, b *front.Design) bool {
	return !slices.ContainsFunc(m.geometry.Choices, func(i int) bool { return a.Point[i] != b.Point[i] && !m.Idle(i) })
}

// Within reports whether two designs differ by at most reach, or one step more, along each
// axis. Among many axes some one is nearly always further off, so a ball counts as well.
//
//go:norace
func (m *Metric) Within(a, b *front.Design, reach float64) bool {
	boxed, sum, ball := true, 0.0, reach*reach*m.radius*m.radius
	for _, axis := range m.axes {
		if gap := m.Gap(a, b, axis) - axis.Step; gap > 0 {
			if boxed, sum = boxed && gap <= reach, sum+gap*gap; !boxed && sum > ball {
				return false
			}
		}
	}
	return true
}

// Screening returns the points that show which variables matter around a design: each
// active one moved far, or to each other value, alone. These are the elementary effects of Morris (1991).
func (m *Metric) Screening(rng *random.Generator, base *front.Design) (points []problems.Point) {
	g := m.geometry
	active := g.Spec.Active(base.Point)
	add := func(variable int, value float64) {
		if active[variable] && value != base.Point[variable] {
			x := slices.Clone(base.Point)
			x[variable] = value
			g.Canonicalize(x)
			points = append(points, x)
		}
	}
	for _, axis := range g.Axes {
		here := base.Place[axis.Column]
		move := max(screeningMove*(1+rng.Float64()/4), axis.Step)
		add(axis.Variable, g.Value(axis, here+math.Copysign(move, 0.5-here)))
	}
	for _, i := range g.Choices {
		for value := range int(g.Spec.Variables[i].Levels()) {
			add(i, float64(value))
		}
	}
	return points
}

// Screen sets the weights from the points of a screening and their results, which are nil where missing.
// Only the first screening lowers any.
func (m *Metric) Screen(base *front.Design, points []problems.Point, results []*front.Design, frame front.Frame, first bool) {
	// A constraint has no range of its own, so the most that any variable moves it stands in.
	ranges := make([]float64, len(base.Constraints))
	for _, r := range results {
		for k := 0; r != nil && k < len(r.Constraints); k++ {
			ranges[k] = max(ranges[k], math.Abs(r.Constraints[k]-base.Constraints[k]))
		}
	}
	effects := map[int]float64{}
	for p, r := range results {
		effect := fullEffect
		if r != nil && !r.Failed {
			effect = frame.Distance(r, base)
			for k, span := range ranges {
				if span > 0 {
					effect = max(effect, math.Abs(r.Constraints[k]-base.Constraints[k])/span)
				}
			}
		}
		for i, value := range points[p] {
			if value != base.Point[i] {
				effects[i] = max(effects[i], effect)
			}
		}
	}
	for i, effect := range effects {
		if weight := weightOf(effect); first || weight > m.weights[i] {
			m.weights[i] = weight
		}
	}
	m.update()
}

// Observe takes a slope along an axis, in the objectives' ranges. A variable that is idle in one basin may matter in another.
func (m *Metric) Observe(axis breed.Axis, slope float64) {
	if weight := weightOf(slope * screeningMove); weight > m.weights[axis.Variable] {
		m.weights[axis.Variable] = weight
		m.update()
	}
}

// weightOf takes a root, since near an optimum an effect goes by the square of the distance.
func weightOf(effect float64) float64 { return math.Sqrt(min(effect/fullEffect, 1)) }
