package study_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/problems"
)

const arrays = `variables:
  - {name: on, type: boolean, count: 2}
  - {name: size, type: real, values: [3, 1, 2], count: 2, when: {on: true}}
  - {name: "wing.x[0]", type: real, min: 0, max: 1}
objectives: [{name: cost}]
`

func TestArraysAreWrittenOut(t *testing.T) {
	s, err := study.Parse(study.Source{Text: arrays + "configuration: [on]\nrules: sum(size) <= 4", Overrides: []string{"variables.wing.x[0].max=2"}})
	if err != nil {
		t.Fatal(err)
	}
	want := problems.Variable{
		Name: "size[1]", Kind: problems.Real, Min: 1, Max: 3, Catalog: []float64{1, 2, 3}, Array: "size",
		When: []problems.Condition{{Variable: 1, Values: []float64{1}}},
	}
	if spec := s.Spec; !reflect.DeepEqual(spec.Variables[3], want) || spec.Variables[4].Max != 2 || len(spec.Configuration) != 2 || len(spec.Rules) != 1 {
		t.Errorf("got %+v", spec)
	}
}

func TestAMistakeInAFormulaHasItsLineAndColumn(t *testing.T) {
	for text, want := range map[string]string{
		"rules:\n  - 1 + sum(sise) < 2": `:7:13: rules[0]: at character 9 of "1 + sum(sise) < 2": unknown name "sise"; did you mean "size"?`,
		"rules:\n  - \"1 +  cost < 2\"": `:7:11: rules[0]: at character 6`,
		"derived:\n  - name: d\n    formula: >\n      1 +\n       e\n  - {name: e, formula: 1}": `:10:8: derived[0].formula:`,
		"constraints: [{name: c, max: 1, formula: cost / mas}]":                                 `:6:49: constraints[0].formula:`,
		"stop: {target: {cots: 1}}":         `did you mean "cost"?`,
		"derived: [{name: on, formula: 1}]": `derived[0].name: duplicate name`,
	} {
		if _, err := study.Parse(study.Source{Text: arrays + text}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
	_, err := study.Parse(study.Source{Text: arrays, Overrides: []string{"variables.2.step=3"}})
	if err == nil || !strings.Contains(err.Error(), "variables[2].step") {
		t.Errorf("a fault after an array is placed at: %v", err)
	}
}

func TestAStudyNarrowsAProblemByName(t *testing.T) {
	own := problems.Spec{
		Variables: []problems.Variable{
			{Name: "built", Kind: problems.Boolean},
			{Name: "fuel", Kind: problems.Choice, Values: []string{"oil", "gas", "wood"}},
			{Name: "size", Kind: problems.Real, Min: 1, Max: 9, When: []problems.Condition{{Variable: 0, Values: []float64{1}}}},
			{Name: "store", Kind: problems.Real, Max: 9, When: []problems.Condition{{Variable: 1, Values: []float64{0, 2}}}},
		},
		Objectives: []problems.Objective{{Name: "cost"}},
	}
	restate := func(overrides ...string) (problems.Spec, error) {
		s, err := study.Parse(study.Source{Text: "problem: zdt1", Overrides: overrides})
		if err != nil {
			t.Fatal(err)
		}
		return s.Restate(own)
	}
	spec, err := restate("variables.built.values=false", "variables.fuel.values=[wood, gas]", "variables.store.max=4", "objectives.cost.max=7")
	if err != nil {
		t.Fatal(err)
	}
	if wood, gas := spec.Active(problems.Point{0, 0, 1, 0}), spec.Active(problems.Point{0, 1, 1, 0}); wood[2] || !wood[3] || gas[3] ||
		spec.Variables[0].Levels() != 1 || spec.Variables[3].Max != 4 || *spec.Objectives[0].Max != 7 {
		t.Errorf("got %+v", spec)
	}
	for override, want := range map[string]string{
		"variables.size.max=10": "only from 1 to 9", "variables.sise.max=2": `did you mean "size"`, "variables.size.min=20": "only from 1 to 9",
		"variables.fuel.values=coal": `no value "coal"`, "variables.built.max=0": "values: [false]", "objectives.cots.max=1": `did you mean "cost"`,
		"variables.store.scale=log": "variables[0]",
	} {
		if _, err := restate(override); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", override, err, want)
		}
	}
}
