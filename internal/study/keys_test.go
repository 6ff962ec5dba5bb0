package study

import (
	"reflect"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems/atrophy"
)

func TestAFilterWithSpacesNeedsNoBrackets(t *testing.T) {
	const text = `problem: {builtin: atrophy, options: {where: {site: [A, B], age: ">= 60"}, merge: {well: 0, ill: very mild}}}`
	if err := validator(t, testkit.Must(Schema()))(text); err != nil {
		t.Error(err)
	}
	o := testkit.Must(Parse(Source{Text: text})).problem.options.(*atrophy.Options)
	if !reflect.DeepEqual(o.Where, map[string][]string{"site": {"A", "B"}, "age": {">= 60"}}) || !reflect.DeepEqual(o.Merge["ill"], []string{"very mild"}) {
		t.Errorf("got %q and %q", o.Where, o.Merge)
	}
}

func TestOverridesCanMakeAStudyManual(t *testing.T) {
	_, err := Parse(Source{
		Text:      "variables: [{name: x, type: boolean}]\nobjectives: [{name: f}]\nevaluator: {command: model}",
		Overrides: []string{"evaluator.protocol=manual", "evaluator.command="},
	})
	if err != nil {
		t.Error(err)
	}
}

func TestANestedKeyIsNotTakenForOneAtTheTop(t *testing.T) {
	s := testkit.Must(Parse(Source{Text: "problem: tsp\nseed: 1", Overrides: []string{"problem.options={seed: 2}"}}))
	if notices := s.Unused(InCheck); len(notices) > 0 {
		t.Errorf("got %q", notices)
	}
}
