package study_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// restated applies the lines of a study, which start at line 2, to a problem with outputs and an array.
func restated(text string) (problems.Spec, error) {
	return testkit.Must(study.Parse(study.Source{Text: "problem: zdt1\n" + text})).Restate(problems.Spec{
		Variables:   []problems.Variable{{Name: "on[0]", Kind: problems.Boolean, Array: "on"}, {Name: "on[1]", Kind: problems.Boolean, Array: "on"}},
		Objectives:  []problems.Objective{{Name: "cost"}},
		Constraints: []problems.Constraint{{Name: "stress", Max: new(1.0)}},
		Outputs:     []problems.Output{{Name: "mass", Unit: "kg"}, {Name: "noise", Unit: "dB"}, {Name: "life"}},
	})
}

func TestAFaultInAChangeIsPlacedAtItsEntry(t *testing.T) {
	for text, want := range map[string]string{
		"objectives: [{name: mass}]\noutputs: [{name: a}, {name: b, unit: " + strings.Repeat("m", 50) + "}]": ":3:38: outputs[1].unit:",
		"objectives: [{name: cost, max: 1}]\nderived: [{name: cost, formula: 1}]":                            `:3:18: derived[0].name: the problem has an objective "cost"`,
		"derived: [{name: life, formula: 1}]":                                                                `derived[0].name: the problem has an output "life"`,
		"outputs: [{name: stress}]":                                                                          `outputs[0].name: the problem has a constraint "stress"`,
		"objectives: [{name: stress}]":                                                                       `objectives[0].name: the problem has a constraint "stress"`,
		"objectives: [{name: mass, formula: cost}]":                                                          `objectives[0].formula: the problem computes "mass" itself`,
		"constraints: [{name: cost, max: 1}]":                                                                `constraints[0].name: the problem has an objective "cost"; to limit it`,
		"configuration: [on, of]":                                                                            `configuration[1]: "of" is not a variable`,
	} {
		_, err := restated(text)
		testkit.Contains(t, fmt.Sprint(err), want)
	}
}

func TestChangesKeepUnitsAndNameArrays(t *testing.T) {
	spec, err := restated("objectives: [{name: mass}]\nconstraints: [{name: noise, max: 1}]\noutputs: [{name: life, unit: h}]\nconfiguration: [on]")
	if err != nil {
		t.Fatal(err)
	}
	if spec.Objectives[1].Unit != "kg" || spec.Constraints[1].Unit != "dB" || !slices.Equal(spec.Outputs, []problems.Output{{Name: "life", Unit: "h"}}) ||
		!slices.Equal(spec.Configuration, []string{"on[0]", "on[1]"}) {
		t.Errorf("got %+v", spec)
	}
}
