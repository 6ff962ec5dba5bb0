package problems

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/manyfront/manyfront/internal/study/options"
)

const (
	maxVariables   = 10_000
	maxObjectives  = 100
	maxConstraints = 10_000
	maxFormulas    = 10_000
	maxOutputs     = 1000
	maxNameBytes   = 200
	maxUnitBytes   = 40
	// Up to here a float64 holds every integer, and the count of those between two bounds.
	maxInteger = 1 << 51
)

// Validate returns the first fault of the description, naming the field. The
// text of formulas is checked when a run or a node starts.
func (s *Spec) Validate() error {
	for _, list := range []struct {
		key                string
		count, least, most int
	}{
		{"variables", len(s.Variables), 1, maxVariables},
		{"objectives", len(s.Objectives), 1, maxObjectives},
		{"constraints", len(s.Constraints), 0, maxConstraints},
		{"derived", len(s.Derived), 0, maxOutputs},
		{"rules", len(s.Rules), 0, maxFormulas},
		{"outputs", len(s.Outputs), 0, maxOutputs},
	} {
		if list.count < list.least || list.count > list.most {
			return options.Errorf(list.key, "there are %d %s; give from %d to %d", list.count, list.key, list.least, list.most)
		}
	}
	names := nameSet{}
	for i := range s.Variables {
		path := fmt.Sprintf("variables.%d", i)
		if err := names.add(path, s.Variables[i].Name); err != nil {
			return err
		}
		if err := s.validateVariable(i); err != nil {
			return options.Within(path, err)
		}
	}
	if err := s.validateArrays(names); err != nil {
		return err
	}
	for _, name := range s.Configuration {
		if !names[name] || slices.ContainsFunc(s.Variables, func(v Variable) bool { return v.Array == name }) {
			return options.Errorf("configuration", "%q is not a variable", name)
		}
	}
	for i, derived := range s.Derived {
		path := fmt.Sprintf("derived.%d", i)
		if err := cmp.Or(names.add(path, derived.Name), options.Within(path, validateUnit(derived.Unit))); err != nil {
			return err
		}
	}
	for i, output := range s.Outputs {
		path := fmt.Sprintf("outputs.%d", i)
		if err := cmp.Or(names.add(path, output.Name), options.Within(path, validateUnit(output.Unit))); err != nil {
			return err
		}
	}
	for i, objective := range s.Objectives {
		path := fmt.Sprintf("objectives.%d", i)
		if err := names.add(path, objective.Name); err != nil {
			return err
		}
		if err := cmp.Or(validateLimits("objective", objective.Name, objective.Min, objective.Max), validateUnit(objective.Unit)); err != nil {
			return options.Within(path, err)
		}
	}
	for i, constraint := range s.Constraints {
		path := fmt.Sprintf("constraints.%d", i)
		if slices.ContainsFunc(s.Objectives, func(o Objective) bool { return o.Name == constraint.Name }) {
			return options.Errorf(path+".name", "duplicate name %q, which is an objective; to limit it, give the objective min or max", constraint.Name)
		}
		if err := names.add(path, constraint.Name); err != nil {
			return err
		}
		if err := constraint.validate(); err != nil {
			return options.Within(path, err)
		}
	}
	return nil
}

// validateArrays checks that the elements of each array stand together and in order.
func (s *Spec) validateArrays(names nameSet) error {
	element := 0
	for i := range s.Variables {
		v := &s.Variables[i]
		if v.Array == "" {
			continue
		}
		path := fmt.Sprintf("variables.%d", i)
		if element++; i == 0 || s.Variables[i-1].Array != v.Array {
			element = 0
			if err := names.add(path, v.Array); err != nil {
				return err
			}
		}
		if want := fmt.Sprintf("%s[%d]", v.Array, element); v.Name != want {
			return options.Errorf(path+".name", "%q is element %d of the array %q; name it %q", v.Name, element, v.Array, want)
		}
	}
	return nil
}

// A nameSet spans all that has a name, because each becomes a column of one table.
type nameSet map[string]bool

func (names nameSet) add(path, name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return options.Errorf(path, "the name is missing; give one")
	case len(name) > maxNameBytes || strings.ContainsFunc(name, unicode.IsControl):
		return options.Errorf(path+".name", "a name is one line of at most %d bytes; shorten it", maxNameBytes)
	case names[name]:
		return options.Errorf(path+".name",
			"duplicate name %q; give each variable, objective and constraint its own", name)
	}
	names[name] = true
	return nil
}

func validateUnit(unit string) error {
	if len(unit) > maxUnitBytes || strings.ContainsFunc(unit, unicode.IsControl) {
		return options.Errorf("unit", "a unit is one line of at most %d bytes; shorten it", maxUnitBytes)
	}
	return nil
}

func (s *Spec) validateVariable(index int) error {
	v := &s.Variables[index]
	for _, condition := range v.When {
		if condition.Variable < 0 || condition.Variable >= index {
			return options.Errorf("when", "%q can only depend on a variable declared before it; reorder them", v.Name)
		}
		for _, value := range condition.Values {
			if err := s.Variables[condition.Variable].check(value); err != nil {
				return options.Within("when", err)
			}
		}
	}
	if v.Unit != "" && (v.Kind == Choice || v.Kind == Boolean) {
		return options.Errorf("unit", "%s %q takes no unit; remove it or change the type", v.Kind, v.Name)
	}
	if v.Ordered && v.Kind != Choice {
		return options.Errorf("ordered", "%s %q takes no ordered; remove the key or change the type", v.Kind, v.Name)
	}
	pinned := v.Step == 0 && len(v.Catalog) == 1 && (v.Catalog[0] == 0 || v.Catalog[0] == 1)
	if v.onGrid() && (v.Kind == Choice || v.Kind == Boolean && !pinned) {
		return options.Errorf("step", "%s %q takes no step or catalog; remove it or change the type", v.Kind, v.Name)
	}
	switch v.Kind {
	case Real, Integer:
		if len(v.Catalog) > 0 {
			return cmp.Or(v.validateCatalog(), validateUnit(v.Unit))
		}
		return cmp.Or(v.validateBounds(), v.validateStep(), validateUnit(v.Unit))
	case Choice:
		return v.validateValues()
	case Boolean:
		return nil
	default:
		return options.Errorf("type", "%q has the type %q; use real, integer, choice or boolean", v.Name, v.Kind)
	}
}

func (v *Variable) validateBounds() error {
	switch {
	case !finite(v.Max - v.Min):
		return options.Errorf("min", "%q has the bounds %g and %g; both, and their distance, must be finite", v.Name, v.Min, v.Max)
	case v.Min > v.Max:
		return options.Errorf("min", "%q has min %g greater than max %g; swap the reversed bounds", v.Name, v.Min, v.Max)
	case v.Log && v.Min <= 0:
		return options.Errorf("min", "%q has min %g on a log scale; use a min above 0 or a linear scale", v.Name, v.Min)
	case v.Kind == Integer && (v.Min != math.Trunc(v.Min) || v.Max != math.Trunc(v.Max)):
		return options.Errorf("min", "integer %q has the bounds %g and %g; use whole numbers", v.Name, v.Min, v.Max)
	case v.Kind == Integer && max(-v.Min, v.Max) > maxInteger:
		return options.Errorf("min", "integer %q has bounds beyond ±2^51; narrow them or use a real", v.Name)
	}
	return nil
}

func (v *Variable) validateStep() error {
	switch {
	case v.Step == 0:
	case v.Step < 0 || !finite(v.Step):
		return options.Errorf("step", "%q has the step %g; give a number above 0", v.Name, v.Step)
	case v.Kind == Integer && v.Step != math.Trunc(v.Step):
		return options.Errorf("step", "integer %q has the step %g; use a whole number, or the type real", v.Name, v.Step)
	case v.Min < v.Max && v.grid().Last == 0:
		return options.Errorf("step", "%q has the step %g, which is more than from min to max; give a smaller one", v.Name, v.Step)
	case v.Step < 1e-12*max(-v.Min, v.Max):
		return options.Errorf("step", "%q has the step %g, which is lost in the rounding of its bounds; remove it", v.Name, v.Step)
	}
	return nil
}

func (v *Variable) validateCatalog() error {
	for i, value := range v.Catalog {
		switch {
		case !finite(value - v.Catalog[0]):
			return options.Errorf("values", "%q lists %g; the values, and their distances, must be finite", v.Name, value)
		case v.Kind == Integer && (value != math.Trunc(value) || math.Abs(value) > maxInteger):
			return options.Errorf("values", "integer %q lists %g; use whole numbers within ±2^51, or the type real", v.Name, value)
		case i > 0 && value == v.Catalog[i-1]:
			return options.Errorf("values", "%q lists %g twice; remove one", v.Name, value)
		case i > 0 && value < v.Catalog[i-1]:
			return options.Errorf("values", "%q lists %g after %g; list the values in rising order", v.Name, value, v.Catalog[i-1])
		}
	}
	lower, upper := v.Bounds()
	if v.Step != 0 || v.Log || (v.Min != 0 || v.Max != 0) && (v.Min != lower || v.Max != upper) {
		return options.Errorf("values", "%q lists its values, so it takes no min, max, step or scale; remove them", v.Name)
	}
	return nil
}

func (v *Variable) validateValues() error {
	if len(v.Values) == 0 {
		return options.Errorf("values", "choice %q has no values; list at least one", v.Name)
	}
	sorted := slices.Sorted(slices.Values(v.Values))
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return options.Errorf("values", "choice %q lists %q twice; remove one", v.Name, sorted[i])
		}
	}
	return nil
}

func (c *Constraint) validate() error {
	if c.Min == nil && c.Max == nil {
		return options.Errorf("", "constraint %q has no limit; give min, max or both, or list it under outputs to keep it without one", c.Name)
	}
	return cmp.Or(validateLimits("constraint", c.Name, c.Min, c.Max), validateUnit(c.Unit))
}

func validateLimits(role, name string, least, most *float64) error {
	switch {
	case least != nil && !finite(*least), most != nil && !finite(*most):
		return options.Errorf("", "%s %q has a limit that is not finite; leave that limit out", role, name)
	case least != nil && most != nil && *least > *most:
		return options.Errorf("min", "%s %q has min %g greater than max %g; swap them", role, name, *least, *most)
	}
	return nil
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
