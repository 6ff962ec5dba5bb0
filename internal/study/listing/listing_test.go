package listing

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/problems"
)

func wantLines(t *testing.T, text string, starts ...string) {
	t.Helper()
	var lines string
	for line := range strings.Lines(text) {
		lines += "\n" + strings.Join(strings.Fields(line), " ")
	}
	for _, start := range starts {
		if !strings.Contains(lines, "\n"+start) {
			t.Errorf("no line starts with %q in\n%s", start, text)
		}
	}
}

func TestCatalog(t *testing.T) {
	wantLines(t, All(), "Algorithms", "nsga2 NSGA-II", "Problems", "zdt1 Two objectives")
	for name, lines := range map[string][]string{
		"nsga2":            {"population 100 The number"},
		"zdt4":             {"variables 10 The number", "Variables (10)", "x1 real 0 to 1", "x2 … x10 real -5 to 5", "f2 minimize"},
		"district-heating": {"Outputs (", "investment EUR", "cost_per_mwh EUR/MWh"},
	} {
		text, err := One(name)
		if err != nil {
			t.Fatal(err)
		}
		wantLines(t, text, lines...)
	}
	if _, err := One("nsga-2"); err == nil || !strings.Contains(err.Error(), `did you mean "nsga2"?`) {
		t.Errorf("got %v", err)
	}
}

func TestMixedProblem(t *testing.T) {
	wantLines(t, describeSpec(problems.Spec{
		Variables: []problems.Variable{
			{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", "tin"}},
			{Name: "ribs", Kind: problems.Integer, Max: 8},
			{Name: "width", Kind: problems.Real, Min: 1, Max: 9, Log: true, Unit: "mm", When: []problems.Condition{
				{Variable: 0, Values: []float64{1}}, {Variable: 1, Min: new(2.0)},
			}},
		},
		Objectives:    []problems.Objective{{Name: "life", Maximize: true, Unit: "h"}},
		Constraints:   []problems.Constraint{{Name: "stress", Max: new(250.0), Unit: "MPa"}},
		Configuration: []string{"alloy", "ribs"},
	}), "alloy choice steel, tin", "width real 1 to 9 mm, log scale, when alloy is tin and ribs is at least 2",
		"life maximize, in h", "stress at most 250 MPa", "alloy, ribs")
}
