//go:build unix

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/evaluator"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

const pipeStudy = `variables:
  - {name: wall, type: real, min: 0.1, max: 0.5, step: 0.1}
  - {name: bore, type: integer, values: [25, 32, 40]}
  - {name: share, type: real, min: 0, max: 1, count: 2}
derived: [{name: outer, formula: bore + 2 * wall}]
rules:
  - outer <= 40.5
  - sum(share) == 1
outputs: [{name: capex}]
objectives:
  - {name: cost, formula: "capex / (wall - 0.3) ^ 2", max: 5000}
  - {name: co2}
constraints: [{name: gap, max: 0}]
algorithm: random
stop: {evaluations: 24}
seed: 1
window: 2
`

// pipeModels all answer co2 = share[1] and capex = 2 * outer, unless gap = share[0] - 0.7 is violated.
var pipeModels = map[string]struct{ evaluator, script string }{
	"lines": {`{protocol: lines, command: [sh, model.sh]}`, `while read -r line; do
		echo "$line" | awk '{ if ($3 > 0.7) print "nan", $3 - 0.7, "nan"; else print $4, $3 - 0.7, 2 * $5 }'
	done`},
	"json": {`{command: [sh, model.sh]}`, `sed 's/.*"share": \[\(.*\), \(.*\)\], "outer": \([0-9.]*\).*/\1 \2 \3/' | awk '{
		if ($1 > 0.7) printf "{\"constraints\": {\"gap\": %g}}\n", $1 - 0.7
		else printf "{\"objectives\": [%g], \"constraints\": [%g], \"outputs\": {\"capex\": %g}}\n", $2, $1 - 0.7, 2 * $3 }'`},
	"dakota": {`{protocol: dakota, command: [sh, model.sh]}`, `awk '{ v[$2] = $1 } END { gap = v["share[0]"] - 0.7
		if (gap > 0) print "nan", gap, "nan"; else print v["share[1]"] + 0, gap, 2 * v["outer"] }' "$1" >"$2"`},
	"files": {`{protocol: files, command: [sh, model.sh, "{{share[0]}}", "{{share[1]}}", "{{outer}}"],
  outputs: [{name: co2, after: CO}, {name: gap, after: GAP}, {name: capex, after: CAPEX}]}`,
		`echo "$@" | awk '{ print "GAP", $1 - 0.7; if ($1 <= 0.7) { print "CO", $2; print "CAPEX", 2 * $3 } }'`},
}

func writePipeStudy(t *testing.T, protocol string) string {
	dir := t.TempDir()
	harness.WriteFile(t, dir, "model.sh", pipeModels[protocol].script)
	return harness.WriteFile(t, dir, "study.yaml", pipeStudy+"evaluator: "+pipeModels[protocol].evaluator)
}

func expectPipes(t *testing.T, out string) {
	t.Helper()
	var rows []struct {
		Status, Error      string
		Feasible           bool
		Attempts           int
		Variables, Outputs map[string]float64
		Objectives         map[string]*float64
	}
	if err := json.Unmarshal([]byte(harness.Run(t, "export", out, "--what", "evaluations", "--format", "json")), &rows); err != nil {
		t.Fatal(err)
	}
	kinds := map[string]int{}
	for _, row := range rows {
		wall, share := row.Variables["wall"], row.Variables["share[0]"]
		outer := row.Variables["bore"] + 2*wall
		cost, got := 2*outer/(wall-0.3)/(wall-0.3), row.Objectives["cost"]
		sound := slices.Contains([]float64{0.1, 0.2, 0.3, 0.4, 0.5}, wall) && outer <= 40.5 &&
			math.Abs(share+row.Variables["share[1]"]-1) < 1e-14 && row.Attempts == 1
		switch {
		case share > 0.7:
			kinds["partial"]++
			sound = sound && row.Status == "ok" && !row.Feasible && got == nil
		case wall == 0.3:
			kinds["undefined"]++
			sound = sound && row.Status == "failed" && strings.Contains(row.Error, "division by zero")
		default:
			kinds[fmt.Sprint(row.Feasible)]++
			sound = sound && got != nil && math.Abs(*got/cost-1) < 1e-9 && row.Feasible == (cost <= 5000) && row.Outputs["outer"] == outer
		}
		if !sound {
			t.Errorf("wrong row: %+v", row)
		}
	}
	if len(rows) != 24 || len(kinds) != 4 {
		t.Errorf("%d rows of the kinds %v, want 24 of four kinds", len(rows), kinds)
	}
}

func TestEveryProtocolTakesFormulasAndRules(t *testing.T) {
	t.Parallel()
	for protocol := range pipeModels {
		t.Run(protocol, func(t *testing.T) {
			t.Parallel()
			out := t.TempDir()
			harness.Run(t, "run", writePipeStudy(t, protocol), "--out", out)
			expectPipes(t, out)
		})
	}
}

func TestANodeComputesTheFormulas(t *testing.T) {
	t.Parallel()
	c := newCluster(t, writePipeStudy(t, "lines"))
	c.node("--exit-when-done")
	c.run().Expect(0)
	expectPipes(t, c.out)
}

// pipeProblem is pipeStudy with its model, as a Go program states them.
func pipeProblem(cost string) problems.Problem {
	return problems.New(problems.Spec{
		Variables: []problems.Variable{
			{Name: "wall", Kind: problems.Real, Min: 0.1, Max: 0.5, Step: 0.1},
			{Name: "bore", Kind: problems.Integer, Catalog: []float64{25, 32, 40}},
			{Name: "share[0]", Array: "share", Kind: problems.Real, Max: 1},
			{Name: "share[1]", Array: "share", Kind: problems.Real, Max: 1},
		},
		Derived:     []problems.Derived{{Name: "outer", Formula: "bore + 2 * wall"}},
		Rules:       []string{"outer <= 40.5", "sum(share) == 1"},
		Outputs:     []problems.Output{{Name: "capex"}},
		Objectives:  []problems.Objective{{Name: "cost", Formula: cost, Max: new(5000.0)}, {Name: "co2"}},
		Constraints: []problems.Constraint{{Name: "gap", Max: new(0.0)}},
	}, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		outcome := problems.Outcome{Constraints: []float64{x[2] - 0.7}}
		if x[2] <= 0.7 {
			outcome.Objectives, outcome.Outputs = []float64{x[3]}, map[string]float64{"capex": 2 * x[4]}
		}
		return outcome, nil
	})
}

func TestAGoProgramComputesTheFormulasOfAStudy(t *testing.T) {
	t.Parallel()
	c := newCluster(t, harness.WriteFile(t, t.TempDir(), "study.yaml", pipeStudy))
	coordinator := c.run()
	ctx, cancel := context.WithTimeout(t.Context(), harness.Patience)
	defer cancel()
	config := evaluator.Config{AddressFile: c.address, Slots: 1, ExitWhenDone: true}
	refusal := evaluator.Serve(ctx, pipeProblem(""), config)
	testkit.Contains(t, fmt.Sprint(refusal), "capex / (wall - 0.3) ^ 2 for the coordinator", "state the study's problem in the node's too")
	if err := evaluator.Serve(ctx, pipeProblem("capex / (wall - 0.3) ^ 2"), config); err != nil {
		t.Fatal(err)
	}
	coordinator.Expect(0)
	expectPipes(t, c.out)
}

func TestARunOfViolatedConstraintsAloneCanBeRead(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	summary := harness.Run(t, "run", writePipeStudy(t, "lines"), "--out", out, "--set", "rules.2=share[0] >= 0.8", "--evaluations", "6")
	if !strings.Contains(summary, "No feasible") || strings.Contains(summary, "NaN") {
		t.Errorf("the summary is:\n%s", summary)
	}
	harness.Export(t, out, "front")
	harness.Run(t, "report", out)
}

func TestOnlyARunWithoutRulesClaimsToHaveTriedEverything(t *testing.T) {
	t.Parallel()
	run := func(flags ...string) string {
		return harness.Run(t, append([]string{"run", "--problem", "schaffer", "--out", t.TempDir(), "--algorithm", "random", "--evaluations", "9",
			"--set", "variables.x1.min=0", "--set", "variables.x1.max=2", "--set", "variables.x1.step=1"}, flags...)...)
	}
	testkit.Contains(t, run(), "every possible point has been evaluated", "3 of 9")
	testkit.Contains(t, run("--set", "rules=[x1 <= 1]"), "no new design that meets the rules was found", "2 of 9")
}

func TestABuiltInProblemIsNarrowedAndStopsAtItsTarget(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	summary := harness.Run(t, "run", "--problem", "zdt1", "--out", out, "--algorithm", "random", "--seed", "1", "--window", "1",
		"--set", "problem.options.variables=2", "--set", "variables.x1.step=0.01", "--set", "variables.x2.max=0", "--set", "stop.target.f2=0.1")
	rows := harness.Export(t, out, "evaluations")
	for i, row := range rows {
		x := row.Variables["x1"].(float64)
		if f2 := row.Objectives["f2"]; math.Round(100*x)/100 != x || math.Abs(f2-1+math.Sqrt(x)) > 1e-12 || (f2 <= 0.1) != (i == len(rows)-1) {
			t.Errorf("wrong row: %+v", row)
		}
	}
	if progress, _ := harness.Progress(out); progress.Reason != "target" {
		t.Errorf("stopped by %q:\n%s", progress.Reason, summary)
	}
}
