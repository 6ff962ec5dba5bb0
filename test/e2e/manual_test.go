package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const manualStudy = `variables:
  - {name: x, type: real, min: 0, max: 10}
  - {name: alloy, type: choice, values: [steel, "=brass"]}
objectives: [{name: cost}, {name: life, goal: maximize}]
evaluator: {protocol: manual}
stop: {evaluations: 12}
seed: 1
`

func startManual(t *testing.T, study string) (dir string, tell func(text string) *harness.Process) {
	dir = t.TempDir()
	testkit.Contains(t, harness.Run(t, "run", harness.WriteFile(t, t.TempDir(), "study.yaml", study), "--out", dir), "manyfront ask")
	return dir, func(text string) *harness.Process {
		cmd := exec.Command(harness.Binary, "tell", dir, "-")
		cmd.Stdin = strings.NewReader(text)
		return harness.StartCommand(t, cmd)
	}
}

func askedRows(t *testing.T, text string) (rows []harness.Row) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &rows); err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestManualRun(t *testing.T) {
	t.Parallel()
	dir, tell := startManual(t, manualStudy)
	form := harness.Run(t, "ask", dir, "--count", "4")
	if again := harness.Run(t, "ask", dir, "--pending"); again != form || !strings.HasPrefix(form, "id,x,alloy,cost,life\n1,") {
		t.Fatalf("asked\n%s\nand listed\n%s", form, again)
	}
	testkit.Contains(t, form, "'=brass")
	first := askedRows(t, harness.Run(t, "ask", dir, "--pending", "--json"))

	// As a spreadsheet saves it: rounded, with decimal commas, and in another order.
	x := strings.Replace(fmt.Sprintf("%.3f", first[2].Variables["x"]), ".", ",", 1)
	sheet := "\ufeffid;x;cost;life;error\r\n3;" + x + ";1,5;2,5;\r\n1;;;;cracked\r\n2;;;;\r\n;;;;\r\n"
	testkit.Contains(t, tell(sheet).Expect(0).Stdout.String(), "1 outcome and 1 failure", "1 left empty", "pending: 2")
	before := harness.Run(t, "status", dir, "--json")
	testkit.Contains(t, tell(sheet).Expect(0).Stdout.String(), "Took 0 outcomes; 2 known already")
	tell("id,x,cost,life\n2,,1,1\n3,,9,9\n77,,1,1\n4,11,1,1\n1,,1,1\n2,,5,5\n").Expect(2).AwaitLog(
		"row 3: evaluation 3 was told before", "row 4: the run has no evaluation 77", "row 5: x is 11", "row 6: evaluation 1 was told before, as failed",
		"row 7: row 2 gives evaluation 2 another outcome")
	if after := harness.Run(t, "status", dir, "--json"); after != before {
		t.Errorf("a repeat or a refusal changed the run from\n%s\nto\n%s", before, after)
	}
	testkit.Contains(t, harness.Run(t, "status", dir), "waiting (for the outcomes of 2 designs)", "cracked")

	harness.Run(t, "retry", dir)
	harness.Run(t, "add", dir, harness.WriteFile(t, t.TempDir(), "own.json", `[{"variables": {"x": 5, "alloy": "=brass"}}]`))
	if next := askedRows(t, harness.Run(t, "ask", dir, "--count", "2", "--json")); next[0].ID != 1 || next[1].Variables["x"] != 5.0 {
		t.Errorf("the reopened and the added design should come first: %v", next)
	}

	var askers, tellers []*harness.Process
	for range 3 {
		askers = append(askers, harness.Start(t, "ask", dir, "--count", "3", "--json"))
	}
	handedOut := 0
	for _, asker := range askers {
		rows := askedRows(t, asker.Expect(0).Stdout.String())
		handedOut += len(rows)
		for i := range rows {
			x := rows[i].Variables["x"].(float64)
			rows[i].Objectives = map[string]float64{"cost": x, "life": x}
		}
		tellers = append(tellers, tell(string(testkit.Must(json.Marshal(lowerCased(rows))))))
	}
	for _, teller := range tellers {
		teller.Expect(0)
	}
	if handedOut != 7 {
		t.Errorf("three asks at once handed out %d designs, want the 7 left of the budget", handedOut)
	}
	testkit.Contains(t, tell("id,cost,life\n1,1,1\n2,2,2\n4,4,4\n5,5,5\n").Expect(0).Stdout.String(), "has finished")
	harness.ExactBudget(t, dir, 12)
	harness.Start(t, "ask", dir).Expect(0).AwaitLog("budget of 12")
	harness.Run(t, "report", dir)
	harness.Run(t, "set", dir, "stop.evaluations=13")
	testkit.Contains(t, harness.Run(t, "ask", dir), "\n13,")
}

func TestManualRunKeepsToTheStudysLanguage(t *testing.T) {
	t.Parallel()
	dir, tell := startManual(t, `variables:
  - {name: wall, type: real, min: 2, max: 12, step: 0.5}
  - {name: bore, type: real, values: [25, 32, 40, 50, 65]}
derived: [{name: outer, formula: bore + 2 * wall}]
rules: [outer <= 50]
outputs: [{name: price}]
objectives: [{name: cost, formula: price * outer}, {name: flow, goal: maximize}]
evaluator: {protocol: manual}
seed: 1`)
	testkit.Contains(t, harness.Run(t, "ask", dir, "--count", "8"), "id,wall,bore,outer,flow,price\n")
	outcomes := "id,flow,price\n"
	asked := askedRows(t, harness.Run(t, "ask", dir, "--pending", "--json"))
	for _, row := range asked {
		wall, bore := row.Variables["wall"].(float64), row.Variables["bore"].(float64)
		if math.Mod(wall, 0.5) != 0 || !slices.Contains([]float64{25, 32, 40}, bore) || row.Variables["outer"] != bore+2*wall || bore+2*wall > 50 {
			t.Errorf("asked %v", row.Variables)
		}
		outcomes += fmt.Sprintf("%d,%v,3\n", row.ID, bore)
	}
	tell(outcomes).Expect(0)
	for i, row := range harness.Export(t, dir, "evaluations") {
		if want := 3 * asked[i].Variables["outer"].(float64); row.Objectives["cost"] != want {
			t.Errorf("evaluation %d costs %v, want %v", row.ID, row.Objectives["cost"], want)
		}
	}
	for design, cause := range map[string]string{"2,65": "breaks the rule", "2.2,25": "wall", "2,26": "bore"} {
		harness.Start(t, "add", dir, harness.WriteFile(t, t.TempDir(), "own.csv", "wall,bore\n"+design)).Expect(2).AwaitLog("row 2", cause)
	}

	harness.Start(t, "set", dir, "stop.target.flw=1").Expect(2).AwaitLog("flow")
	harness.Run(t, "set", dir, "stop.target.flow=25")
	testkit.Contains(t, harness.Run(t, "status", dir), "finished", "target")
	harness.Run(t, "set", dir, "stop.target=null")
	testkit.Contains(t, harness.Run(t, "ask", dir), "\n9,")
}

func lowerCased(rows []harness.Row) (objects []map[string]any) {
	for _, row := range rows {
		objects = append(objects, map[string]any{"id": row.ID, "variables": row.Variables, "objectives": row.Objectives})
	}
	return objects
}

func TestManualStudyRefusesWhatNeedsAProcess(t *testing.T) {
	t.Parallel()
	study := harness.WriteFile(t, t.TempDir(), "study.yaml", manualStudy)
	for setting, cause := range map[string]string{"evaluator.timeout=1h": "no other key", "window=4": "--count", "stop.time=1h": "no process"} {
		harness.Start(t, "run", study, "--out", t.TempDir(), "--set", setting).Expect(2).AwaitLog(cause)
	}
	harness.Start(t, "check", study).Expect(2).AwaitLog("no model to run")
	harness.Start(t, "check", study, "--points", "0").Expect(0)
	harness.Start(t, "check", study, "--points", "0", "--set", "start_from=absent.csv").Expect(2).AwaitLog("absent.csv")
	ordinary := t.TempDir()
	harness.Run(t, "run", "--problem", "zdt1", "--algorithm", "random", "--evaluations", "2", "--out", ordinary)
	harness.Start(t, "ask", ordinary).Expect(2).AwaitLog("not a manual run")
}
