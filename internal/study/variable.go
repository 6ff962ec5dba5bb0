package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// maxCount is the most variables that a problem may have.
const maxCount = 10_000

type variable struct {
	Name    string               `yaml:"name" required:"true" doc:"The name that the model and the results use."`
	Type    problems.Kind        `yaml:"type" enum:"real,integer,choice,boolean" doc:"The kind of value."`
	Min     *float64             `yaml:"min" doc:"The least value of a real or an integer."`
	Max     *float64             `yaml:"max" doc:"The greatest value of a real or an integer; equal bounds make a constant."`
	Step    *float64             `yaml:"step" doc:"The distance between the values of a real or an integer, counted from min."`
	Scale   string               `yaml:"scale" enum:"linear,log" doc:"The scale on which a real or an integer is searched."`
	Unit    string               `yaml:"unit" doc:"A label for a real or an integer in summaries and reports, such as mm."`
	Values  []string             `yaml:"values" doc:"The values of a choice, or in place of min and max, the only values of a real or an integer."`
	Ordered bool                 `yaml:"ordered" doc:"The values of a choice are in order, so that neighbours are alike."`
	Count   int                  `yaml:"count" min:"1" doc:"Make an array of this many variables, name[0] and so on."`
	When    map[string]condition `yaml:"when" doc:"Conditions on earlier variables, which must all hold for this one to matter."`
}

func isNumeric(kind problems.Kind) bool { return kind == problems.Real || kind == problems.Integer }

// The keys of a variable that depend on its type, and those that each type takes.
var (
	typedKeys = []string{"values", "min", "max", "step", "scale", "ordered"}
	rangeKeys = []string{"min", "max", "step", "scale"}
	typeKeys  = map[problems.Kind][]string{
		problems.Real:    append([]string{"values"}, rangeKeys...),
		problems.Integer: append([]string{"values"}, rangeKeys...),
		problems.Choice:  {"values", "ordered"},
		problems.Boolean: {},
	}
)

func (v *variable) given() map[string]bool {
	return map[string]bool{
		"values": v.Values != nil, "min": v.Min != nil, "max": v.Max != nil, "step": v.Step != nil, "scale": v.Scale != "", "ordered": v.Ordered,
	}
}

// refuseForeignKeys refuses keys that belong to another type, or that do not go together.
func (v *variable) refuseForeignKeys() error {
	given := v.given()
	for _, key := range typedKeys {
		switch {
		case !given[key]:
		case !slices.Contains(typeKeys[v.Type], key):
			return options.Errorf(key, "%s %s takes no %s; remove the key or change the type", v.Type, quote(v.Name), key)
		case given["values"] && slices.Contains(rangeKeys, key):
			return options.Errorf("values", "%s %s lists its values, so it takes no %s; remove one of the two", v.Type, quote(v.Name), key)
		}
	}
	if v.Step != nil && *v.Step == 0 {
		return options.Errorf("step", "%s has the step 0; give a number above 0, or leave the key out", quote(v.Name))
	}
	return nil
}

// variables returns the variable, or the elements of its array, without conditions.
func (v *variable) variables() ([]problems.Variable, error) {
	if v.Type == "" {
		return nil, options.Errorf("", `the key "type" is missing; give one of: real, integer, choice, boolean`)
	}
	if err := v.refuseForeignKeys(); err != nil {
		return nil, err
	}
	var needed []string
	if v.Type == problems.Choice {
		needed = []string{"values"}
	} else if isNumeric(v.Type) && v.Values == nil {
		needed = []string{"min", "max"}
	}
	for _, key := range needed {
		if !v.given()[key] {
			return nil, options.Errorf(key, "%s %s is missing its %s; give %s", v.Type, quote(v.Name), key, strings.Join(needed, " and "))
		}
	}
	converted := problems.Variable{Name: v.Name, Kind: v.Type}
	if err := v.applyTo(&converted); err != nil || v.Count == 0 {
		return []problems.Variable{converted}, err
	}
	if v.Count > maxCount {
		return nil, options.Errorf("count", "the array has %d variables; give at most %d", v.Count, maxCount)
	}
	elements := slices.Repeat([]problems.Variable{converted}, v.Count)
	for i := range elements {
		elements[i].Name, elements[i].Array = element(v.Name, i), v.Name
	}
	return elements, nil
}

// applyTo sets what the keys give, and leaves the rest.
func (v *variable) applyTo(target *problems.Variable) error {
	for field, value := range map[*float64]*float64{&target.Min: v.Min, &target.Max: v.Max, &target.Step: v.Step} {
		if value != nil {
			*field = *value
		}
	}
	if v.Scale != "" {
		target.Log = v.Scale == "log"
	}
	if v.Unit != "" {
		target.Unit = v.Unit
	}
	target.Ordered = target.Ordered || v.Ordered
	switch {
	case v.Values == nil:
		return nil
	case !isNumeric(target.Kind):
		target.Values = v.Values
		return nil
	case len(v.Values) == 0:
		return options.Errorf("values", "%s has no values; list at least one", quote(v.Name))
	}
	target.Catalog, target.Step, target.Log = nil, 0, false
	for i, text := range v.Values {
		value, err := parseNumber(text)
		if err != nil {
			return options.Errorf(fmt.Sprintf("values.%d", i), "%w; for words, use the type choice", err)
		}
		target.Catalog = append(target.Catalog, value)
	}
	slices.Sort(target.Catalog)
	target.Min, target.Max = target.Bounds()
	return nil
}
