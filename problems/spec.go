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
	// Derived values are computed from the variables. The model gets them after the variables.
	Derived []Derived `json:"derived,omitempty"`
	// Rules are conditions on the variables and derived values, such as "a + b <= 1".
	// A design that breaks one is never evaluated.
	Rules []string `json:"rules,omitempty"`
	// Outputs are further values that the model must give. Formulas can use them.
	Outputs []Output `json:"outputs,omitempty"`
	// Configuration names the variables that tell one kind of design from
	// another. Where it is given, clustering uses them by default.
	Configuration []string `json:"configuration,omitempty"`
	// Identity holds whatever else decides the outcomes, such as options and
	// digests of data files. A node whose identity differs is refused.
	Identity map[string]string `json:"identity,omitempty"`
}

// A Derived value is a formula over the variables and the derived values before it.
type Derived struct {
	Name    string `json:"name"`
	Formula string `json:"formula"`
	// Unit labels the values, such as "mm". Nothing is converted.
	Unit string `json:"unit,omitempty"`
}

// An Output is a value of the model that is neither an objective nor a constraint.
type Output struct {
	Name string `json:"name"`
	// Unit labels the values, such as "EUR". Nothing is converted.
	Unit string `json:"unit,omitempty"`
}

// An Objective is an output to minimise or maximise.
type Objective struct {
	Name     string `json:"name"`
	Maximize bool   `json:"maximize,omitempty"`
	// Unit labels the values, such as "kg". Nothing is converted.
	Unit string `json:"unit,omitempty"`
	// Formula, if given, computes the value, and the model is not asked for it.
	Formula string `json:"formula,omitempty"`
	// Min and Max, where given, are limits beyond which a design is infeasible.
	Min *float64 `json:"min,omitempty"`
	Max *float64 `json:"max,omitempty"`
}

// A Constraint is an output that must stay within Min, Max or both.
type Constraint struct {
	Name string   `json:"name"`
	Min  *float64 `json:"min,omitempty"`
	Max  *float64 `json:"max,omitempty"`
	// Unit labels the values, such as "MPa". Nothing is converted.
	Unit string `json:"unit,omitempty"`
	// Formula, if given, computes the value, and the model is not asked for it.
	Formula string `json:"formula,omitempty"`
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

// Violation sums the excess of the constraints that do not hold. It leaves
// out the limits of objectives, which [Spec.Infeasibility] adds.
func (s *Spec) Violation(constraints []float64) float64 {
	total := 0.0
	for i, value := range constraints {
		if excess := s.Constraints[i].Excess(value); excess > 0 {
			total += excess
		}
	}
	return total
}

// Infeasibility sums how far the constraints and the objectives lie beyond their
// limits. It is zero for a feasible outcome.
func (s *Spec) Infeasibility(outcome Outcome) float64 {
	total := s.Violation(outcome.Constraints)
	for i, value := range outcome.Objectives {
		limit := Constraint{Min: s.Objectives[i].Min, Max: s.Objectives[i].Max}
		if excess := limit.Excess(value); excess > 0 {
			total += excess
		}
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
		if v.Kind == Real && value >= v.Min && value <= v.Max && !v.onGrid() {
			continue // the usual case, without a call
		}
		if err := v.check(value); err != nil {
			return err
		}
	}
	return nil
}

// CheckOutcome returns an error unless the outcome has one finite value for
// each objective and constraint. Beside a violated constraint, a value may be NaN.
func (s *Spec) CheckOutcome(outcome Outcome) error {
	partial := len(outcome.Constraints) == len(s.Constraints) && s.Violation(outcome.Constraints) > 0
	err := checkValues("objective", outcome.Objectives, len(s.Objectives), partial,
		func(i int) string { return s.Objectives[i].Name })
	if err != nil {
		return err
	}
	return checkValues("constraint", outcome.Constraints, len(s.Constraints), partial,
		func(i int) string { return s.Constraints[i].Name })
}

func checkValues(role string, values []float64, want int, partial bool, name func(int) string) error {
	if len(values) < want {
		return fmt.Errorf("%s %q is missing: the model gave %d of %d %ss",
			role, name(len(values)), len(values), want, role)
	}
	if len(values) > want {
		return fmt.Errorf("the model gave %d %ss, but the problem has %d", len(values), role, want)
	}
	for i, value := range values {
		if math.IsNaN(value) && !partial || math.IsInf(value, 0) {
			return fmt.Errorf("%s %q is %v; it must be a finite number", role, name(i), value)
		}
	}
	return nil
}
