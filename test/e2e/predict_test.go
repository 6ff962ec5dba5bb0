package e2e

import (
	"encoding/json"
	"math"
	"os/exec"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestPredictAndImportance(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	harness.Run(t, "run", "--problem", "zdt2", "--set", "problem.options.variables=2", "--algorithm", "random",
		"--set", "stop.evaluations=40", "--seed", "1", "--out", dir)
	predict := func(input string, status int, args ...string) *harness.Process {
		cmd := exec.Command(harness.Binary, append([]string{"predict", dir}, args...)...)
		cmd.Stdin = strings.NewReader(input)
		return harness.StartCommand(t, cmd).Expect(status)
	}
	plain := predict("# an idea\n0.5 0.25\n", 0).Stdout.String()
	testkit.Contains(t, plain, "x1,x2,predicted.f1,predicted.f2,predicted_low.f1,predicted_low.f2,predicted_high.f1,predicted_high.f2,r2.f1,r2.f2\n0.5,0.25,")
	if table := predict("note;x2;x1\r\nmine;0,25;0,5\r\n", 0).Stdout.String(); table != plain {
		t.Errorf("a table gives\n%sand a line\n%s", table, plain)
	}
	var rows []map[string]map[string]float64
	if err := json.Unmarshal([]byte(predict("0.5,0.25", 0, "--format", "json").Stdout.String()), &rows); err != nil {
		t.Fatal(err)
	}
	if row, truth := rows[0], 3.25-0.25/3.25; math.Abs(row["predicted"]["f2"]-truth) > 0.02 || row["r2"]["f2"] < 0.99 ||
		row["predicted_low"]["f2"] >= row["predicted_high"]["f2"] {
		t.Errorf("the prediction is %v, and the truth %v", row, truth)
	}
	for input, want := range map[string]string{
		"":             "holds no design",
		"0.5 0\n0.5\n": "line 2: there are 1 values",
		"x1,x2\n2,0\n": `row 2: variable "x1" is 2`,
		"x1,z\n0,0\n":  `"x2"`,
	} {
		testkit.Contains(t, predict(input, 2).Stderr.String(), want)
	}
	testkit.Contains(t, harness.Run(t, "export", dir, "--what", "importance"), "output,variable,share,r2\nf1,x1,", "\nf1,x2,0,1\n")
}
