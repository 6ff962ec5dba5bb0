package study

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

type variable struct {
	Name   string               `yaml:"name" required:"true" doc:"The name that the model and the results use."`
	Type   problems.Kind        `yaml:"type" required:"true" enum:"real,integer,choice,boolean" doc:"The kind of value."`
	Min    *float64             `yaml:"min" doc:"The least value of a real or an integer."`
	Max    *float64             `yaml:"max" doc:"The greatest value of a real or an integer; equal bounds make a constant."`
	Scale  string               `yaml:"scale" enum:"linear,log" doc:"The scale on which a real or an integer is searched."`
	Unit   string               `yaml:"unit" doc:"A label for a real or an integer in summaries and reports, such as mm."`
	Values []string             `yaml:"values" doc:"The values of a choice."`
	When   map[string]condition `yaml:"when" doc:"Conditions on earlier variables, which must all hold for this one to matter."`
}

type objective struct {
	Name string `yaml:"name" required:"true" doc:"The name that the model and the results use."`
	Goal string `yaml:"goal" enum:"minimize,maximize,minimise,maximise,min,max" doc:"The better direction; minimize if left out."`
	Unit string `yaml:"unit" doc:"A label for the values in summaries and reports, such as kg."`
}

type constraint struct {
	Name string   `yaml:"name" required:"true" doc:"The name that the model and the results use."`
	Min  *float64 `yaml:"min" doc:"The least feasible value."`
	Max  *float64 `yaml:"max" doc:"The greatest feasible value."`
	Unit string   `yaml:"unit" doc:"A label for the values in summaries and reports, such as MPa."`
}

// A condition is a value, a list of values, or a range.
type condition struct {
	Min    *float64 `yaml:"min" doc:"The least accepted value."`
	Max    *float64 `yaml:"max" doc:"The greatest accepted value."`
	values []string
}

// UnmarshalYAML reads the forms other than a range, whose keys are tagged.
func (c *condition) UnmarshalYAML(node *yaml.Node) error {
	switch node.Kind {
	case yaml.ScalarNode:
		c.values = []string{node.Value}
	case yaml.SequenceNode:
		for _, item := range node.Content {
			c.values = append(c.values, item.Value)
		}
	}
	if c.values == nil && c.Min == nil && c.Max == nil {
		return errors.New("the condition is empty; give a value, a list of values, or min or max")
	}
	return nil
}

func (f *file) spec() (problems.Spec, error) {
	spec := problems.Spec{Configuration: f.Configuration}
	for i, declared := range f.Variables {
		if err := declared.checkKeys(); err != nil {
			return spec, options.Within(fmt.Sprintf("variables.%d", i), err)
		}
		spec.Variables = append(spec.Variables, declared.variable())
	}
	for _, declared := range f.Objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{
			Name: declared.Name, Maximize: strings.HasPrefix(declared.Goal, "max"), Unit: declared.Unit,
		})
	}
	for _, declared := range f.Constraints {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: declared.Name, Min: declared.Min, Max: declared.Max, Unit: declared.Unit})
	}
	// Conditions come second, since they can only be read against sound variables.
	unconditional := spec
	unconditional.Configuration = nil
	if err := unconditional.Validate(); err != nil {
		return spec, err
	}
	index := variableIndex{}
	for i, v := range spec.Variables {
		index[v.Name] = i
	}
	for i, declared := range f.Variables {
		if err := declared.addConditions(spec.Variables, index); err != nil {
			return spec, options.Within(fmt.Sprintf("variables.%d.when", i), err)
		}
	}
	for i, name := range f.Configuration {
		if _, err := index.find(name); err != nil {
			return spec, options.Within(fmt.Sprintf("configuration.%d", i), err)
		}
	}
	return spec, spec.Validate()
}

type variableIndex map[string]int

func (index variableIndex) find(name string) (int, error) {
	if i, ok := index[name]; ok {
		return i, nil
	}
	return 0, fmt.Errorf("%s is not a variable; %s", quote(name), human.Remedy(name, slices.Sorted(maps.Keys(index))))
}

func isNumeric(kind problems.Kind) bool { return kind == problems.Real || kind == problems.Integer }

// The keys of a variable that depend on its type, and those that each type takes.
var (
	typedKeys = []string{"values", "min", "max", "scale"}
	typeKeys  = map[problems.Kind]struct {
		needed   []string
		optional string
	}{
		problems.Real:    {[]string{"min", "max"}, "scale"},
		problems.Integer: {[]string{"min", "max"}, "scale"},
		problems.Choice:  {needed: []string{"values"}},
		problems.Boolean: {},
	}
)

// checkKeys refuses missing bounds, and keys that belong to another type.
func (v *variable) checkKeys() error {
	given := map[string]bool{"values": v.Values != nil, "min": v.Min != nil, "max": v.Max != nil, "scale": v.Scale != ""}
	keys := typeKeys[v.Type]
	for _, key := range typedKeys {
		needed := slices.Contains(keys.needed, key)
		if given[key] && !needed && key != keys.optional {
			return options.Errorf(key, "%s %s takes no %s; remove the key or change the type", v.Type, quote(v.Name), key)
		}
		if needed && !given[key] {
			return options.Errorf(key, "%s %s is missing its %s; give %s", v.Type, quote(v.Name), key, strings.Join(keys.needed, " and "))
		}
	}
	return nil
}

func (v *variable) variable() problems.Variable {
	converted := problems.Variable{Name: v.Name, Kind: v.Type, Log: v.Scale == "log", Values: v.Values, Unit: v.Unit}
	if isNumeric(v.Type) {
		converted.Min, converted.Max = *v.Min, *v.Max
	}
	return converted
}

func (v *variable) addConditions(variables []problems.Variable, index variableIndex) error {
	own := index[v.Name]
	for _, name := range slices.Sorted(maps.Keys(v.When)) {
		tested, err := index.find(name)
		if err != nil {
			return options.Within(name, err)
		}
		if tested >= own {
			return options.Errorf(name, "%s can only depend on a variable declared before it; reorder them", quote(v.Name))
		}
		converted, err := v.When[name].on(&variables[tested])
		if err != nil {
			return options.Within(name, err)
		}
		converted.Variable = tested
		variables[own].When = append(variables[own].When, converted)
	}
	return nil
}

func (c condition) on(tested *problems.Variable) (problems.Condition, error) {
	converted := problems.Condition{Min: c.Min, Max: c.Max}
	for _, text := range c.values {
		value, err := tested.Parse(text)
		if err != nil {
			return converted, err
		}
		converted.Values = append(converted.Values, value)
	}
	if c.values != nil {
		return converted, nil
	}
	if !isNumeric(tested.Kind) {
		return converted, fmt.Errorf("%s %s has no range; give a value or a list of values", tested.Kind, quote(tested.Name))
	}
	lower, upper := tested.Bounds()
	if c.Min != nil {
		lower = max(lower, *c.Min)
	}
	if c.Max != nil {
		upper = min(upper, *c.Max)
	}
	if lower > upper {
		return converted, fmt.Errorf("the condition never holds, since %s runs from %g to %g; correct min or max",
			quote(tested.Name), tested.Min, tested.Max)
	}
	return converted, nil
}
