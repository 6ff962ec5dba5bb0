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
	maxNameBytes   = 200
	maxUnitBytes   = 40
	// Up to here a float64 holds every integer, and the count of those between two bounds.
	maxInteger = 1 << 51
)

// Validate returns the first fault of the description, naming the field.
func (s *Spec) Validate() error {
	for _, list := range []struct {
		key                string
		count, least, most int
	}{
		{"variables", len(s.Variables), 1, maxVariables},
		{"objectives", len(s.Objectives), 1, maxObjectives},
		{"constraints", len(s.Constraints), 0, maxConstraints},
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
	for _, name := range s.Configuration {
		if !names[name] {
			return options.Errorf("configuration", "%q is not a variable", name)
		}
	}
	for i, objective := range s.Objectives {
		path := fmt.Sprintf("objectives.%d", i)
		if err := names.add(path, objective.Name); err != nil {
			return err
		}
		if err := validateUnit(objective.Unit); err != nil {
			return options.Within(path, err)
		}
	}
	for i, constraint := range s.Constraints {
		path := fmt.Sprintf("constraints.%d", i)
		if err := names.add(path, constraint.Name); err != nil {
			return err
		}
		if err := constraint.validate(); err != nil {
			return options.Within(path, err)
		}
	}
	return nil
}

// A nameSet spans variables, objectives and constraints, because they become
// the columns of one table.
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
	switch v.Kind {
	case Real, Integer:
		return cmp.Or(v.validateBounds(), validateUnit(v.Unit))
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
	switch {
	case c.Min == nil && c.Max == nil:
		return options.Errorf("", "constraint %q has no limit; give min, max or both", c.Name)
	case c.Min != nil && !finite(*c.Min), c.Max != nil && !finite(*c.Max):
		return options.Errorf("", "constraint %q has a limit that is not finite; leave that limit out", c.Name)
	case c.Min != nil && c.Max != nil && *c.Min > *c.Max:
		return options.Errorf("min", "constraint %q has min %g greater than max %g; swap them", c.Name, *c.Min, *c.Max)
	}
	return validateUnit(c.Unit)
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
