package study

import (
	"testing"

	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestSlackAndBy(t *testing.T) {
	goal := nearoptimal.Goal{Slack: map[string]nearoptimal.Slack{"f1": {Amount: 5, Percent: true}, "f2": {Amount: 200}}, By: []string{"x1"}}
	const keys = "slack: {f1: 5%, f2: 200}, by: [x1]"
	validate := validator(t, testkit.Must(Schema()))
	for _, c := range []struct {
		text      string
		overrides []string
		want      *auto.Alternatives
	}{
		{"alternatives: {" + keys + "}", nil, &auto.Alternatives{Within: 0.3}},
		{"alternatives: {within: 0.1, " + keys + "}", nil, &auto.Alternatives{Within: 0.1}},
		{"alternatives: {within: off, " + keys + "}", nil, &auto.Alternatives{Within: 0.3, Off: true}},
		{"alternatives: off", []string{"alternatives.slack.f1=5 %", "alternatives.slack.f2=200", "alternatives.by=x1"}, &auto.Alternatives{Within: 0.3, Off: true}},
		{"algorithm: {alternatives: off}\nalternatives: {" + keys + "}", nil, &auto.Alternatives{Within: 0.3, Off: true}},
		{"algorithm: nsga2\nalternatives: {" + keys + "}", nil, nil},
		{"alternatives: {within: 0.1, " + keys + "}", []string{"algorithm=nsga2"}, nil},
	} {
		s := testkit.Must(Parse(Source{Text: zdt1 + c.text, Overrides: c.overrides}))
		equal(t, s.Goal, goal)
		if c.want != nil {
			equal(t, s.algorithm.options.(*auto.Options).Alternatives, *c.want)
		}
		if err := validate(zdt1 + c.text); err != nil {
			t.Errorf("%s: %v", c.text, err)
		}
	}
}

func TestFaultsInSlackAndBy(t *testing.T) {
	spec := &problems.Spec{Variables: []problems.Variable{{Name: "gas", Kind: problems.Real, Max: 1}}, Objectives: []problems.Objective{{Name: "cost"}}}
	for text, want := range map[string]string{
		"{slack: {cost: -5%}}":              `2:30: alternatives.slack.cost: "-5%" is no slack`,
		"{slack: 5%}":                       "2:23: alternatives.slack: ",
		"{slak: {cost: 1}}":                 `did you mean "slack"?`,
		"{slack: {cots: 1}}":                `alternatives.slack.cots: there is no objective "cots"; did you mean "cost"?`,
		"{by: [gas, gass]}":                 `2:26: alternatives.by[1]: there is no variable, derived value or declared output "gass"`,
		"{within: 0.1}\nalgorithm: nsga2\n": "only the algorithm auto takes this key, apart from its slack and by",
	} {
		s, err := Parse(Source{Path: "study.yaml", Text: zdt1 + "alternatives: " + text})
		if err == nil {
			err = s.CheckGoal(spec)
		}
		if err == nil {
			t.Fatalf("%s is accepted", text)
		}
		testkit.Contains(t, err.Error(), want)
	}
}
