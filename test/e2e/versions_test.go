//go:build unix

package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/testing/harness"
)

func mixOf(t *testing.T, out string) []status.ModelVersion {
	t.Helper()
	var s status.Status
	if err := json.Unmarshal([]byte(harness.Run(t, "status", out, "--json")), &s); err != nil {
		t.Fatal(err)
	}
	return s.MixedModels
}

func TestAModelThatNeverWorkedMakesNoMix(t *testing.T) {
	t.Parallel()
	dir, out := t.TempDir(), t.TempDir()
	harness.WriteFile(t, dir, "model.sh", "exit 1")
	harness.Start(t, "run", "--out", out, harness.WriteFile(t, dir, "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: cost}]
evaluator: {protocol: lines, command: [sh, model.sh], retries: 0}
stop: {evaluations: 2}`)).Expect(1)
	harness.WriteFile(t, dir, "model.sh", `while read -r x; do echo "$x"; done`)
	if log := harness.Start(t, "resume", out).Expect(0).Stderr.String(); strings.Contains(log, "mixes") || len(mixOf(t, out)) > 0 {
		t.Errorf("every result is of the mended model, but the log is:\n%s", log)
	}
}

func TestMixOfModelsIsNamedAndCanBeRedone(t *testing.T) {
	t.Parallel()
	model := harness.NewModel(t)
	c := newCluster(t, model.Study)
	harness.Run(t, "run", model.Study, "--out", c.out, "--evaluations", "3", "--slots", "1")
	if mix := mixOf(t, c.out); len(mix) != 0 {
		t.Errorf("one model gives the mix %v", mix)
	}
	coordinator := c.run("--resume", "--evaluations", "5")
	c.node("--set", "evaluator.env.MESH=fine", "--exit-when-done")
	summary := coordinator.AwaitLog("mixes versions", "env MESH").Expect(0).Stdout.String()
	mix := mixOf(t, c.out)
	if len(mix) != 2 || mix[0].Evaluations != 3 || mix[1].Evaluations != 2 {
		t.Fatalf("the mix is %v", mix)
	}
	report, _ := os.ReadFile(filepath.Join(c.out, "report.html"))
	for name, text := range map[string]string{"summary": summary, "status": harness.Run(t, "status", c.out), "report": string(report)} {
		if !strings.Contains(text, mix[1].Version+": 2 evaluations; differs from the one before in env MESH") {
			t.Errorf("the %s does not name the mix", name)
		}
	}
	if csv := harness.Run(t, "export", c.out, "--what", "evaluations"); !strings.Contains(csv, ",error,model_version\n") || strings.Count(csv, ","+mix[0].Version+"\n") != 3 {
		t.Error(csv)
	}

	// The run has finished, so this resume only gives the advice.
	resume := []string{"resume", c.out, "--slots", "1", "--set", "evaluator.env.MESH=fine"}
	harness.Start(t, resume...).AwaitLog("model has changed", "env MESH", "--model "+mix[0].Version).Expect(0)
	harness.Run(t, "retry", c.out, "--model", mix[0].Version)
	harness.Run(t, resume...)
	if mix := mixOf(t, c.out); len(mix) != 0 {
		t.Errorf("after the retry the mix is %v", mix)
	}
	model.ExpectCalls(8, 8)
}

func TestAddedCommentLosesNoFinishedWork(t *testing.T) {
	t.Parallel()
	for _, shared := range []bool{true, false} {
		model := harness.NewModel(t)
		dir := filepath.Dir(model.Study)
		script, _ := os.ReadFile(filepath.Join(dir, "model.sh"))
		c := newCluster(t, model.Study)
		model.HoldAfter(0)
		coordinator := c.run("--evaluations", "3")
		if !shared {
			text, _ := os.ReadFile(model.Study)
			own := t.TempDir()
			harness.WriteFile(t, own, "model.sh", string(script))
			c.study = []string{harness.WriteFile(t, own, "study.yaml", string(text))}
		}
		c.node()
		model.AwaitCalls(1)
		coordinator.Kill()
		harness.WriteFile(t, dir, "model.sh", string(script)+"# a comment\n")
		model.Open()
		coordinator = c.resume()
		if !shared {
			harness.AwaitEnded(t, c.out, 1)
			harness.AwaitState(t, c.out, record.NodeDraining)
			model.ExpectCalls(1, 1)
			c.study = []string{model.Study}
			c.node()
		}
		coordinator.Expect(0)
		harness.ExactBudget(t, c.out, 3)
		model.ExpectCalls(3, 3)
	}
}

func TestStrayLineStopsTheRunAndStoresNothingWrong(t *testing.T) {
	t.Parallel()
	// Behind cat the model cannot be watched, so only the count gives its last point away.
	for _, front := range []string{"", "cat | "} {
		dir := t.TempDir()
		script := func(log string) {
			harness.WriteFile(t, dir, "model.sh", front+`while read x; do n=$((n+1)); [ $n = 4 ] && echo `+log+` && sleep 0.2; echo $x $x; done`)
		}
		script("50 0.001")
		study, out := harness.WriteFile(t, dir, "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: a}, {name: b, goal: maximize}]
evaluator: {protocol: lines, command: [sh, model.sh], work_dir: work}
algorithm: random
`), filepath.Join(dir, "run")
		harness.Start(t, "run", study, "--out", out, "--evaluations", "4", "--slots", "1").Expect(1).AwaitLog("50 0.001", "start other lines with a word")
		script("residual 50 0.001")
		harness.Run(t, "resume", out, "--slots", "1")
		for _, row := range harness.ExactBudget(t, out, 4) {
			if row.Objectives["a"] != row.Variables["x"] {
				t.Errorf("%q: %+v has another point's outcome", front, row)
			}
		}
	}
}
