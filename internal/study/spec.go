package study

import (
	"cmp"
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

type derived struct {
	Name    string `yaml:"name" required:"true" doc:"The name that the model, formulas and the results use."`
	Formula string `yaml:"formula" required:"true" doc:"A formula over the variables and the derived values above, such as bore + 2 * wall."`
	Unit    string `yaml:"unit" doc:"A label for the values in summaries and reports, such as mm."`
}

type output struct {
	Name string `yaml:"name" required:"true" doc:"The name that the model, formulas and the results use."`
	Unit string `yaml:"unit" doc:"A label for the values in summaries and reports, such as EUR."`
}

type objective struct {
	Name    string   `yaml:"name" required:"true" doc:"The name that the model and the results use."`
	Goal    string   `yaml:"goal" enum:"minimize,maximize,minimise,maximise,min,max" doc:"The better direction; minimize if left out."`
	Unit    string   `yaml:"unit" doc:"A label for the values in summaries and reports, such as kg."`
	Formula string   `yaml:"formula" doc:"Computes the value from variables and outputs, so that the model is not asked for it."`
	Min     *float64 `yaml:"min" doc:"The least feasible value."`
	Max     *float64 `yaml:"max" doc:"The greatest feasible value."`
}

func (o *objective) objective() problems.Objective {
	return problems.Objective{Name: o.Name, Maximize: strings.HasPrefix(o.Goal, "max"), Unit: o.Unit, Formula: o.Formula, Min: o.Min, Max: o.Max}
}

type constraint struct {
	Name    string   `yaml:"name" required:"true" doc:"The name that the model and the results use."`
	Min     *float64 `yaml:"min" doc:"The least feasible value."`
	Max     *float64 `yaml:"max" doc:"The greatest feasible value."`
	Unit    string   `yaml:"unit" doc:"A label for the values in summaries and reports, such as MPa."`
	Formula string   `yaml:"formula" doc:"Computes the value from variables and outputs, so that the model is not asked for it."`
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

// declareProblem sets the Spec of a study that describes its own.
func (s *Study) declareProblem(f *file) (err error) {
	spec, places := problems.Spec{Rules: f.Rules}, map[string]string{}
	firsts := make([]int, len(f.Variables))
	for i, declared := range f.Variables {
		path := fmt.Sprintf("variables.%d", i)
		variables, err := declared.variables()
		if err == nil && declared.Count > 0 && len(spec.Variables)+len(variables) > maxCount {
			err = options.Errorf("count", "with this array there are more than %d variables; use fewer", maxCount)
		}
		if err != nil {
			return options.Within(path, err)
		}
		firsts[i] = len(spec.Variables)
		for _, v := range variables {
			places[fmt.Sprintf("variables.%d", len(spec.Variables))], spec.Variables = path, append(spec.Variables, v)
		}
	}
	for i, declared := range f.Derived {
		spec.Derived = append(spec.Derived, problems.Derived(declared))
		// The model sees them as further variables.
		places[fmt.Sprintf("variables.%d", len(spec.Variables)+i)] = fmt.Sprintf("derived.%d", i)
	}
	s.places = places
	for _, declared := range f.Outputs {
		spec.Outputs = append(spec.Outputs, problems.Output(declared))
	}
	for _, declared := range f.Objectives {
		spec.Objectives = append(spec.Objectives, declared.objective())
	}
	for _, declared := range f.Constraints {
		spec.Constraints = append(spec.Constraints, problems.Constraint(declared))
	}
	// Conditions come second, since they can only be read against sound variables.
	if err := spec.Validate(); err != nil {
		return err
	}
	index := indexOf(spec.Variables)
	for i, declared := range f.Variables {
		if err := declared.addConditions(spec.Variables, index); err != nil {
			return options.Within(fmt.Sprintf("variables.%d.when", firsts[i]), err)
		}
	}
	if spec.Configuration, err = f.configuration(spec.Variables); err != nil {
		return err
	}
	s.Spec = spec
	return cmp.Or(checkFormulas(spec), s.CheckTarget(&spec))
}

// configuration lists the variables that the key names, with arrays written out.
func (f *file) configuration(variables []problems.Variable) (names []string, err error) {
	index := indexOf(variables)
	for i, name := range f.Configuration {
		found, err := index.find(name)
		if err != nil {
			return nil, options.Within(fmt.Sprintf("configuration.%d", i), err)
		}
		for _, place := range found {
			names = append(names, variables[place].Name)
		}
	}
	return names, nil
}

// A variableIndex gives the place of a variable, or the places of an array's elements.
type variableIndex map[string][]int

func indexOf(variables []problems.Variable) variableIndex {
	index := variableIndex{}
	for i, v := range variables {
		if index[v.Name] = []int{i}; v.Array != "" {
			index[v.Array] = append(index[v.Array], i)
		}
	}
	return index
}

func (index variableIndex) find(name string) ([]int, error) {
	if places, ok := index[name]; ok {
		return places, nil
	}
	return nil, fmt.Errorf("%s is not a variable; %s", quote(name), human.Remedy(name, slices.Sorted(maps.Keys(index))))
}

// addConditions lets each element of an array depend on one variable, or on its own element of another array.
func (v *variable) addConditions(variables []problems.Variable, index variableIndex) error {
	own := index[v.Name]
	for _, name := range slices.Sorted(maps.Keys(v.When)) {
		tested, err := index.find(name)
		switch {
		case err != nil:
			return options.Within(name, err)
		case tested[0] >= own[0]:
			return options.Errorf(name, "%s can only depend on a variable declared before it; reorder them", quote(v.Name))
		case len(tested) > 1 && len(tested) != len(own):
			return options.Errorf(name, "%s is an array of %d; name one element, or give %s the same count", quote(name), len(tested), quote(v.Name))
		}
		converted, err := v.When[name].on(&variables[tested[0]])
		if err != nil {
			return options.Within(name, err)
		}
		for i, place := range own {
			converted.Variable = tested[min(i, len(tested)-1)]
			variables[place].When = append(variables[place].When, converted)
		}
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
