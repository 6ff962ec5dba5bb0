package insight

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

const (
	// Slip is the share of its range by which one variable is put off, to see how forgiving a design is.
	Slip = 0.05
	// Window is the share of its range that a curve covers on either side, in curveSteps steps.
	Window, curveSteps = 0.25, 8
	// mostCurves bounds the variables that get a curve, and mostNames the values on that of a choice.
	mostCurves, mostNames = 8, 12
	// leastShare is the least importance, over the space or near the design, that earns a curve.
	leastShare = 0.01
	// closeMargin is the share of an output's spread within which it is at its limit.
	closeMargin = 0.002
)

// A Closeup says how the outputs respond to single variables around one design.
type Closeup struct {
	Design *result.Design
	// Variables are those that matter, most first.
	Variables []int
	// Responses holds one for each model.
	Responses []Response
}

// A Response is that of one output.
type Response struct {
	// Fit is the model's among the designs nearby.
	Fit float64
	// Curves holds one for each of the closeup's variables. There are none without a model.
	Curves [][]Knot
	// Rise and Fall are the slips that change the output most in each direction.
	Rise, Fall Change
}

// A Knot is a prediction at one value of a variable.
type Knot struct {
	At float64
	surrogate.Estimate
}

// A Change is what happens to an output when one variable slips. Variable is -1 where none has that effect.
type Change struct {
	Variable int
	To, By   float64
}

// Examine looks around a design. The shares are those of [Importance] for the same models.
func Examine(s *space.Space, design *result.Design, models []*surrogate.Model, shares [][]float64) Closeup {
	c := Closeup{Design: design, Responses: make([]Response, len(models))}
	local := make([][]float64, len(models))
	surrogate.InParallel(len(models), func(j int) { c.Responses[j], local[j] = slips(s, design.Point, models[j]) })
	scores := make([]float64, len(s.Dimensions))
	for j, m := range models {
		weight := 1.0
		if limit := LimitOf(s.Spec, m, design, &c.Responses[j]); m.Role != surrogate.Objective && (limit == nil || !limit.Binds()) {
			weight /= 4
		}
		if m.Fit < surrogate.FairFit {
			weight /= 2
		}
		for i := range scores {
			if score := weight * max(shares[j][i], local[j][i]); score > scores[i] {
				scores[i] = score
			}
		}
	}
	for i, active := range s.Spec.Active(design.Point) {
		if active && scores[i] >= leastShare {
			c.Variables = append(c.Variables, i)
		}
	}
	slices.SortStableFunc(c.Variables, func(i, j int) int { return cmp.Compare(scores[j], scores[i]) })
	c.Variables = c.Variables[:min(len(c.Variables), mostCurves)]
	surrogate.InParallel(len(models), func(j int) {
		for _, variable := range c.Variables {
			if !math.IsNaN(models[j].Fit) {
				c.Responses[j].Curves = append(c.Responses[j].Curves, curve(s, design.Point, variable, models[j]))
			}
		}
	})
	return c
}

// slips also returns each variable's share of the squared changes.
func slips(s *space.Space, x problems.Point, m *surrogate.Model) (Response, []float64) {
	r := Response{Fit: m.FitNear(x), Rise: Change{Variable: -1}, Fall: Change{Variable: -1}}
	shares, total := make([]float64, len(x)), math.SmallestNonzeroFloat64
	if math.IsNaN(m.Fit) || m.Constant {
		return r, shares
	}
	here, active := m.Mean(x), s.Spec.Active(x)
	for _, i := range m.Uses() {
		if !active[i] || named(&s.Spec.Variables[i]) {
			continue
		}
		for _, share := range []float64{-Slip, Slip} {
			change := Change{Variable: i, To: shifted(s, i, x[i], share, 1)}
			change.By = m.Mean(moved(s, x, i, change.To)) - here
			if change.By > r.Rise.By {
				r.Rise = change
			} else if change.By < r.Fall.By {
				r.Fall = change
			}
			shares[i], total = shares[i]+change.By*change.By, total+change.By*change.By
		}
	}
	for i := range shares {
		shares[i] /= total
	}
	return r, shares
}

func curve(s *space.Space, x problems.Point, variable int, m *surrogate.Model) []Knot {
	values := []float64{x[variable]}
	if v := &s.Spec.Variables[variable]; named(v) {
		for level := range min(int(v.Levels()), mostNames) {
			values = append(values, float64(level))
		}
	} else {
		for step := 1.0; step <= curveSteps; step++ {
			share, levels := Window*step/curveSteps, min(step, 2)
			values = append(values, shifted(s, variable, x[variable], -share, levels), shifted(s, variable, x[variable], share, levels))
		}
	}
	slices.Sort(values)
	var knots []Knot
	for _, value := range slices.Compact(values) {
		knots = append(knots, Knot{value, m.Predict(moved(s, x, variable, value))})
	}
	return knots
}

// A Limit says how near a design is to the nearer limit of an output.
type Limit struct {
	// Margin is the distance to the limit, and negative beyond it.
	Value, Margin float64
	// Reached says that the design is at the limit. That needs no model.
	Reached bool
	// Broken is a slip that is predicted to pass the limit, or nil. A poor fit predicts none.
	Broken *Change
}

// Binds reports whether the limit holds the design where it is.
func (l *Limit) Binds() bool { return l.Reached || l.Broken != nil }

// LimitOf returns nil for an output that has no limit, or no value at the design.
func LimitOf(spec *problems.Spec, m *surrogate.Model, design *result.Design, r *Response) *Limit {
	least, most := Limits(spec, m.Output)
	value := m.Of(&design.Outcome)
	var nearest *Limit
	for _, side := range []struct {
		limit  *float64
		sign   float64
		change *Change
	}{{most, 1, &r.Rise}, {least, -1, &r.Fall}} {
		if side.limit == nil || math.IsNaN(value) {
			continue
		}
		l := &Limit{Value: *side.limit, Margin: side.sign * (*side.limit - value)}
		scale := m.Spread
		if l.Value != 0 {
			scale = min(scale, 5*math.Abs(l.Value)) // A long tail would make any margin look small.
		}
		l.Reached = l.Margin <= closeMargin*scale
		if r.Fit >= surrogate.FairFit && side.change.Variable >= 0 && side.sign*side.change.By > l.Margin {
			l.Broken = side.change
		}
		if nearest == nil || l.Binds() && !nearest.Binds() || l.Binds() == nearest.Binds() && l.Margin < nearest.Margin {
			nearest = l
		}
	}
	return nearest
}

// Limits returns those of a constraint or an objective.
func Limits(spec *problems.Spec, output *surrogate.Output) (least, most *float64) {
	switch output.Role {
	case surrogate.Objective:
		return spec.Objectives[output.Index].Min, spec.Objectives[output.Index].Max
	case surrogate.Constraint:
		return spec.Constraints[output.Index].Min, spec.Constraints[output.Index].Max
	}
	return nil, nil
}
