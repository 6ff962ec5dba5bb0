package sheet

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func pipe() problems.Spec {
	return problems.Spec{
		Variables: []problems.Variable{
			{Name: "bore", Kind: problems.Real, Min: 10, Max: 100}, {Name: "wall", Kind: problems.Real, Min: 1, Max: 9}, {Name: "lined", Kind: problems.Boolean},
		},
		Derived:     []problems.Derived{{Name: "outer", Formula: "bore + 2 * wall"}},
		Rules:       []string{"outer <= 70", "wall >= 2 or lined"},
		Outputs:     []problems.Output{{Name: "capex"}, {Name: "opex"}},
		Objectives:  []problems.Objective{{Name: "cost", Formula: "capex + 20 * opex"}, {Name: "co2"}},
		Constraints: []problems.Constraint{{Name: "leak", Max: new(0.0)}, {Name: "payback", Formula: "capex / opex", Max: new(8.0)}},
	}
}

func TestTheModelSeesDerivedValuesAndNoFormulas(t *testing.T) {
	seen := ModelSpec(pipe())
	if len(seen.Variables) != 4 || seen.Variables[3].Name != "outer" || seen.Rules != nil ||
		len(seen.Objectives) != 1 || seen.Objectives[0].Name != "co2" || len(seen.Constraints) != 1 || seen.Constraints[0].Name != "leak" {
		t.Errorf("the model sees %+v", seen)
	}
	if got, err := testkit.Must(New(pipe())).ModelPoint(problems.Point{50, 3, 1}); err != nil || !slices.Equal(got, problems.Point{50, 3, 1, 56}) {
		t.Errorf("the model gets %v, %v", got, err)
	}
	if used := UsedByFormulas(pipe()); !maps.Equal(used, map[string]bool{"bore": true, "wall": true, "lined": false, "outer": true}) {
		t.Errorf("the formulas use %v", used)
	}
}

func TestAdmit(t *testing.T) {
	s := testkit.Must(New(pipe()))
	for want, x := range map[string]problems.Point{
		"<nil>": {68, 1, 1}, `the rule "outer <= 70"`: {67, 2, 0}, `the rule "wall >= 2 or lined"`: {50, 1, 0}, `"bore" is 5`: {5, 3, 0},
	} {
		testkit.Contains(t, fmt.Sprint(s.Admit(x)), want)
	}
}

func TestComplete(t *testing.T) {
	s := testkit.Must(New(pipe()))
	type values = map[string]float64
	for want, given := range map[string]values{
		"[1100 7] [0 2] map[capex:100 flow:4 opex:50 outer:56]": {"capex": 100, "opex": 50, "co2": 7, "leak": 0, "flow": 4, "cost": -1, "junk": math.NaN()},
		"[NaN NaN] [0.3 NaN] map[outer:56]":                     {"leak": 0.3},
		`output "opex" is missing`:                              {"capex": 100, "co2": 7, "leak": 0},
		`objective "co2" is +Inf`:                               {"capex": 100, "opex": 50, "co2": math.Inf(1), "leak": 0},
		`constraint "payback" = capex / opex`:                   {"capex": 100, "opex": 0, "co2": 7, "leak": 0},
	} {
		outcome, err := s.Complete(problems.Point{50, 3, 0}, given)
		testkit.Contains(t, fmt.Sprintln(outcome.Objectives, outcome.Constraints, outcome.Outputs, err), want)
		// Only a formula's failure is sure to repeat.
		if opex, known := given["opex"]; errors.Is(err, work.ErrFinal) != (known && opex == 0) {
			t.Errorf("for %v, got %v", given, err)
		}
	}
}

func TestAFormulaUsesOnlyWhatIsKnownBeforeIt(t *testing.T) {
	early, circular := pipe(), pipe()
	early.Rules[1], circular.Objectives[0].Formula = "capex <= 9", "payback"
	for want, spec := range map[string]problems.Spec{"known only once the model has run": early, "not computed until later": circular} {
		_, err := New(spec)
		testkit.Contains(t, fmt.Sprint(err), want)
	}
}
