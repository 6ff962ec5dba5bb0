package surrogate

import (
	"maps"
	"math"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// mostKeptOutputs bounds the further outputs that are modelled.
const mostKeptOutputs = 1000

// A Role says what an output is to the study.
type Role int

// The roles.
const (
	Objective Role = iota
	Constraint
	Kept
)

// An Output is anything that an evaluation gives.
type Output struct {
	Name string
	Role Role
	// Index is its place among the objectives or the constraints.
	Index int

	// worse is 1 where high values are bad, -1 where low ones are, and 0 where either may be.
	worse float64
}

// Of returns the output's value in an outcome, or NaN if that has none.
func (o *Output) Of(outcome *problems.Outcome) float64 {
	switch {
	case o.Role == Objective && o.Index < len(outcome.Objectives):
		return outcome.Objectives[o.Index]
	case o.Role == Constraint && o.Index < len(outcome.Constraints):
		return outcome.Constraints[o.Index]
	}
	if value, given := outcome.Outputs[o.Name]; given && !math.IsInf(value, 0) {
		return value
	}
	return math.NaN()
}

// outputsOf lists the objectives, the constraints, and by name what else the model gave for some designs.
func outputsOf(spec *problems.Spec, designs []*Design) []Output {
	var outputs []Output
	for i, objective := range spec.Objectives {
		outputs = append(outputs, Output{Name: objective.Name, Role: Objective, Index: i, worse: 1})
		if objective.Maximize {
			outputs[i].worse = -1
		}
	}
	for i, constraint := range spec.Constraints {
		output := Output{Name: constraint.Name, Role: Constraint, Index: i}
		if constraint.Max != nil {
			output.worse++
		}
		if constraint.Min != nil {
			output.worse--
		}
		outputs = append(outputs, output)
	}
	kept := map[string]bool{}
	for _, design := range designs {
		for name := range design.Evaluations[0].Outcome.Outputs {
			kept[name] = true
		}
	}
	for _, output := range outputs {
		delete(kept, output.Name)
	}
	for _, derived := range spec.Derived {
		delete(kept, derived.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(kept))[:min(len(kept), mostKeptOutputs)] {
		outputs = append(outputs, Output{Name: name, Role: Kept})
	}
	return outputs
}
