package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

// An Aim turns the objectives into one: the most by which any exceeds a target.
type Aim struct {
	Frame  front.Frame
	Target []float64
}

// Miss returns the value to minimise.
func (a Aim) Miss(objectives []float64) float64 {
	miss := a.Frame.Excess(objectives, a.Target)
	for j, value := range objectives {
		miss += tuned.Augmentation * (value - a.Target[j]) / a.Frame.Span[j]
	}
	return miss
}

// Descend returns the forecast of the best point for an aim that it finds within
// radius of the start along each axis. Choices and the fixed variables stay as they are.
func (m *Models) Descend(start *front.Design, aim Aim, radius float64, fixed []int) *front.Design {
	g := m.geometry
	active := g.Spec.Active(start.Point)
	axes := slices.DeleteFunc(slices.Clone(g.Axes), func(a breed.Axis) bool {
		return !active[a.Variable] || slices.Contains(fixed, a.Variable)
	})
	x := m.slide(start.Point, start.Place, axes, aim, radius)
	// Integers moved as reals and were rounded, so the reals adapt to that.
	all := len(axes)
	if reals := slices.DeleteFunc(axes, func(a breed.Axis) bool { return a.Step > 0 }); len(reals) < all {
		x = m.slide(x, start.Place, reals, aim, radius)
	}
	return m.forecast(x)
}

// A Descent holds the arguments of [Models.Descend].
type Descent struct {
	Start  *front.Design
	Aim    Aim
	Radius float64
	Fixed  []int
}

// DescendAll returns the end of each descent.
func (m *Models) DescendAll(descents []Descent) []*front.Design {
	return mapped(m, descents, 1, func(m *Models, d Descent) *front.Design { return m.Descend(d.Start, d.Aim, d.Radius, d.Fixed) })
}

// slide is sequential quadratic programming, with a multiple of the identity for the Hessian.
func (m *Models) slide(x problems.Point, centre []float64, axes []breed.Axis, aim Aim, radius float64) problems.Point {
	if len(axes) == 0 {
		return x
	}
	s := m.newSlope(axes, aim)
	here, there := s.newSurvey(), s.newSurvey()
	copy(here.place, m.geometry.Place(x))
	s.takeCare(here.place)
	s.survey(here)
	p := newProgram(len(m.objectives), len(here.values), len(axes))
	p.rate = radius / 2 / max(floats.Norm(here.slopes[0], 2), floats.Norm(here.slopes[len(m.objectives)-1], 2), 1e-9)
	move := func() float64 {
		for i, axis := range axes {
			k := axis.Column
			p.low[i] = max(0, centre[k]-radius) - here.place[k]
			p.high[i] = min(1, centre[k]+radius) - here.place[k]
		}
		p.solve(here.values, here.slopes)
		copy(there.place, here.place)
		for i, axis := range axes {
			there.place[axis.Column] += p.step[i]
		}
		return floats.Norm(p.step, math.Inf(1))
	}
	for range tuned.DescentSteps {
		if move() < tuned.LeastStep {
			break
		}
		s.survey(there)
		if p.merit(there.values) < p.merit(here.values) {
			p.adapt(here.slopes, there.slopes)
			here, there = there, here
		} else {
			p.rate /= 4
		}
	}
	if len(m.limits) > 0 {
		// A last step with next to no pull from the objectives lands inside the limits.
		s.takeCare(here.place)
		s.survey(here)
		p.restore()
		move()
		here = there
	}
	x = slices.Clone(x)
	for _, axis := range axes {
		x[axis.Variable] = m.geometry.Value(axis, here.place[axis.Column])
	}
	m.geometry.Canonicalize(x)
	return x
}

// A slope is the models as a descent sees them.
type slope struct {
	*Models
	axes              []breed.Axis
	aim               Aim
	margins, gradient []float64
}

// A survey holds each objective's excess over the target at a place, then each
// limit's over its level, and their derivatives along the axes.
type survey struct {
	place, values []float64
	slopes        [][]float64
}

func (m *Models) newSlope(axes []breed.Axis, aim Aim) *slope {
	return &slope{m, axes, aim, make([]float64, len(m.limits)), make([]float64, m.geometry.Columns)}
}

func (s *slope) newSurvey() *survey {
	v := &survey{place: make([]float64, s.geometry.Columns), values: make([]float64, len(s.objectives)+len(s.limits))}
	for range v.values {
		v.slopes = append(v.slopes, make([]float64, len(s.axes)))
	}
	return v
}

// takeCare sets the margins by the uncertainty at a place.
func (s *slope) takeCare(place []float64) {
	for k, l := range s.limits {
		_, deviation := l.Predict(place)
		s.margins[k] = l.caution*deviation + 1e-6
	}
}

func (s *slope) survey(v *survey) {
	record := func(row int, value, factor float64) {
		v.values[row] = value
		for i, axis := range s.axes {
			v.slopes[row][i] = factor * s.gradient[axis.Column]
		}
	}
	for j, model := range s.objectives {
		value, factor := model.Warp.Undo(model.Gradient(v.place, s.gradient))
		record(j, (value-s.aim.Target[j])/s.aim.Frame.Span[j], factor/s.aim.Frame.Span[j])
	}
	for k, l := range s.limits {
		record(len(s.objectives)+k, l.Gradient(v.place, s.gradient)-l.level+s.margins[k], 1)
	}
}
