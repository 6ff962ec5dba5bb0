package problems

import (
	"fmt"
	"math"
)

// A Spec describes a problem without evaluating it.
type Spec struct {
	Name        string       `json:"name,omitempty"`
	Variables   []Variable   `json:"variables"`
	Objectives  []Objective  `json:"objectives"`
	Constraints []Constraint `json:"constraints,omitempty"`
	// Configuration names the variables that tell one kind of design from
	// another. Where it is given, clustering uses them by default.
	Configuration []string `json:"configuration,omitempty"`
	// Identity holds whatever else decides the outcomes, such as options and
	// digests of data files. A node whose identity differs is refused.
	Identity map[string]string `json:"identity,omitempty"`
}

// An Objective is an output to minimise or maximise.
type Objective struct {
	Name     string `json:"name"`
	Maximize bool   `json:"maximize,omitempty"`
	// Unit labels the values, such as "kg". Nothing is converted.
	Unit string `json:"unit,omitempty"`
}

// A Constraint is an output that must stay within Min, Max or both.
type Constraint struct {
	Name string   `json:"name"`
	Min  *float64 `json:"min,omitempty"`
	Max  *float64 `json:"max,omitempty"`
	// Unit labels the values, such as "MPa". Nothing is converted.
	Unit string `json:"unit,omitempty"`
}

// Excess returns how far value lies beyond the nearer limit. The constraint
// holds at or below zero.
func (c *Constraint) Excess(value float64) float64 {
	excess := math.Inf(-1)
	if c.Min != nil {
		excess = *c.Min - value
	}
	if c.Max != nil {
		excess = max(excess, value-*c.Max)
	}
	return excess
}

// Violation sums the excess of the constraints that do not hold. It is zero
// for a feasible outcome.
func (s *Spec) Violation(constraints []float64) float64 {
	total := 0.0
	for i, value := range constraints {
		total += max(0, s.Constraints[i].Excess(value))
	}
	return total
}

// Minimized appends the objectives to dst with the maximised ones negated.
func (s *Spec) Minimized(dst, objectives []float64) []float64 {
	for i, value := range objectives {
		if s.Objectives[i].Maximize {
			value = -value
		}
		dst = append(dst, value)
	}
	return dst
}

// Active reports, for each variable, whether its conditions hold at x.
func (s *Spec) Active(x Point) []bool {
	active := make([]bool, len(s.Variables))
	for i := range s.Variables {
		active[i] = true
		for _, condition := range s.Variables[i].When {
			active[i] = active[i] && active[condition.Variable] && condition.Holds(x[condition.Variable])
		}
	}
	return active
}

// Canonicalize sets the inactive variables of x to their lower bounds, so that
// points which stand for the same design are equal.
func (s *Spec) Canonicalize(x Point) {
	conditional := false
	for i := range s.Variables {
		conditional = conditional || len(s.Variables[i].When) > 0
	}
	if !conditional {
		return
	}
	for i, active := range s.Active(x) {
		if !active {
			x[i], _ = s.Variables[i].Bounds()
		}
	}
}

// CheckPoint returns an error unless x is a point of the problem.
func (s *Spec) CheckPoint(x Point) error {
	if len(x) != len(s.Variables) {
		return fmt.Errorf("the point has %d values, but the problem has %d variables", len(x), len(s.Variables))
	}
	for i, value := range x {
		v := &s.Variables[i]
		if v.Kind == Real && value >= v.Min && value <= v.Max {
			continue // the usual case, without a call
		}
		if err := v.check(value); err != nil {
			return err
		}
	}
	return nil
}

// CheckOutcome returns an error unless the outcome has one finite value for
// each objective and constraint.
func (s *Spec) CheckOutcome(outcome Outcome) error {
	err := checkValues("objective", outcome.Objectives, len(s.Objectives),
		func(i int) string { return s.Objectives[i].Name })
	if err != nil {
		return err
	}
	return checkValues("constraint", outcome.Constraints, len(s.Constraints),
		func(i int) string { return s.Constraints[i].Name })
}

func checkValues(role string, values []float64, want int, name func(int) string) error {
	if len(values) < want {
		return fmt.Errorf("%s %q is missing: the model gave %d of %d %ss",
			role, name(len(values)), len(values), want, role)
	}
	if len(values) > want {
		return fmt.Errorf("the model gave %d %ss, but the problem has %d", len(values), role, want)
	}
	for i, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("%s %q is %v; it must be a finite number", role, name(i), value)
		}
	}
	return nil
}
