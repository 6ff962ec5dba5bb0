package nearoptimal

import (
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/problems"
)

// A Quantity is a number of a design, or one of its choices.
type Quantity struct {
	Name, Unit string
	// Variable is its index among the variables, or -1 if it comes with the outcome.
	Variable int
	// Values holds those that a choice or boolean can take, coded as in a point. It is nil for a number.
	Values []float64
	// Optional marks a number variable that starts at 0 and has no condition, and so can be done without.
	Optional bool

	read func(*problems.Outcome) float64
}

// Of returns the quantity's value in a design, or NaN if it has none, as an inactive variable has not.
func (q *Quantity) Of(x problems.Point, active []bool, outcome *problems.Outcome) float64 {
	switch {
	case q.Variable < 0:
		return q.read(outcome)
	case !active[q.Variable]:
		return math.NaN()
	}
	return x[q.Variable]
}

// Priced returns the values whose best designs are of interest: those of a choice, or the 0 of an optional number.
func (q *Quantity) Priced() []float64 {
	if q.Optional {
		return []float64{0}
	}
	return q.Values
}

// goesBy reports whether the name is the quantity's own, or that of its list.
func (q *Quantity) goesBy(name string) bool {
	return q.Name == name || strings.HasPrefix(q.Name, name+"[")
}

// Quantities returns those that By names, in its order, or else every variable.
// Unless it names a choice or boolean, all of those are added.
func (g *Goal) Quantities(spec *problems.Spec) []Quantity {
	all := quantitiesOf(spec)
	if len(g.By) == 0 {
		return all[:len(spec.Variables)]
	}
	var named []Quantity
	taken := map[string]bool{}
	for _, name := range g.By {
		for _, q := range all {
			if q.goesBy(name) && !taken[q.Name] {
				named, taken[q.Name] = append(named, q), true
			}
		}
	}
	if slices.ContainsFunc(named, func(q Quantity) bool { return q.Values != nil }) {
		return named
	}
	return append(named, slices.DeleteFunc(all, func(q Quantity) bool { return q.Values == nil })...)
}

func quantitiesOf(spec *problems.Spec) []Quantity {
	var all []Quantity
	for i := range spec.Variables {
		v := &spec.Variables[i]
		q := Quantity{Name: v.Name, Unit: v.Unit, Variable: i}
		if lower, upper := v.Bounds(); v.Kind == problems.Choice || v.Kind == problems.Boolean {
			for value := lower; value <= upper; value++ {
				q.Values = append(q.Values, value)
			}
		} else {
			q.Optional = lower == 0 && upper > 0 && len(v.When) == 0
		}
		all = append(all, q)
	}
	add := func(name, unit string, read func(*problems.Outcome) float64) {
		all = append(all, Quantity{Name: name, Unit: unit, Variable: -1, read: read})
	}
	addOutput := func(name, unit string) {
		add(name, unit, func(o *problems.Outcome) float64 {
			if value, given := o.Outputs[name]; given {
				return value
			}
			return math.NaN()
		})
	}
	for _, derived := range spec.Derived {
		addOutput(derived.Name, derived.Unit)
	}
	for _, output := range spec.Outputs {
		addOutput(output.Name, output.Unit)
	}
	for j, objective := range spec.Objectives {
		add(objective.Name, objective.Unit, func(o *problems.Outcome) float64 { return o.Objectives[j] })
	}
	for k, constraint := range spec.Constraints {
		add(constraint.Name, constraint.Unit, func(o *problems.Outcome) float64 { return o.Constraints[k] })
	}
	return all
}
