package insight

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/grid"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// gridOf returns the values of a variable with a step or a catalogue.
func gridOf(v *problems.Variable) (g grid.Grid, found bool) {
	if v.Step == 0 && len(v.Catalog) == 0 {
		return g, false
	}
	return grid.New(v.Min, v.Max, v.Step, v.Catalog), true
}

// valueAt returns a value that the variable can take, from a place in the unit interval.
func valueAt(s *space.Space, variable int, unit float64) float64 {
	v := &s.Spec.Variables[variable]
	g, found := gridOf(v)
	switch {
	case !found:
		return s.Dimensions[variable].Decode(unit)
	case v.Log:
		return g.Snap(s.Dimensions[variable].Decode(unit))
	}
	return g.Value(max(0, min(math.Floor(unit*(g.Last+1)), g.Last)))
}

func pointAt(s *space.Space, unit []float64) problems.Point {
	x := make(problems.Point, len(unit))
	for i, u := range unit {
		x[i] = valueAt(s, i, u)
	}
	s.Canonicalize(x)
	return x
}

// shifted returns the value that lies a share of the range away, within the bounds. A discrete
// variable moves by at least that many of its values.
func shifted(s *space.Space, variable int, value, share, levels float64) float64 {
	d := &s.Dimensions[variable]
	to := d.Decode(d.Encode(value) + share)
	g, found := gridOf(&s.Spec.Variables[variable])
	if !found && d.Kind == space.Continuous {
		return to
	}
	if !found {
		g = grid.New(d.Lower, d.Upper, 1, nil)
	}
	from := g.Level(value)
	steps := math.Copysign(max(levels, math.Abs(g.Level(to)-from)), share)
	return g.Value(max(0, min(from+steps, g.Last)))
}

// moved returns x with one variable changed. A variable that this makes active takes the middle of its range.
func moved(s *space.Space, x problems.Point, variable int, value float64) problems.Point {
	y := slices.Clone(x)
	y[variable] = value
	for i, active := range s.Spec.Active(x) {
		if !active {
			y[i] = valueAt(s, i, 0.5)
		}
	}
	s.Canonicalize(y)
	return y
}

// named reports whether a variable's values are names, among which no step is small.
func named(v *problems.Variable) bool { return v.Kind == problems.Choice || v.Kind == problems.Boolean }
