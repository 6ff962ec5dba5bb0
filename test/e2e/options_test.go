package e2e

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestSlackIsSwitchedOnAtAResume(t *testing.T) {
	dir := t.TempDir()
	harness.Run(t, "run", "--problem", "zdt1", "--set", "problem.options.variables=2", "--evaluations", "60", "--seed", "1", "--out", dir)
	refused := harness.Start(t, "resume", dir, "--set", "alternatives.slack.f3=1").Expect(2)
	testkit.Contains(t, refused.Stderr.String(), `there is no objective "f3"`)

	resumed := harness.Start(t, "resume", dir, "--evaluations", "160", "--set", "alternatives.slack.f2=0.45", "--set", "alternatives.by=x2").Expect(0)
	testkit.Contains(t, resumed.Stdout.String(), "Near-optimal, within 0.45 in f2 of a design on the global front, and no worse in f1")
	if log := resumed.Stderr.String(); strings.Contains(log, "starts from the stored evaluations") {
		t.Errorf("the algorithm lost its state:\n%s", log)
	}
	var rows []struct {
		Name            string
		Least, Greatest float64
	}
	if err := json.Unmarshal([]byte(harness.Run(t, "export", dir, "--what", "options", "--format", "json")), &rows); err != nil {
		t.Fatal(err)
	}
	// With g = 1 + 9 x2, f2 is g - sqrt(g f1). It loses least at f1 = 1, where g - sqrt(g) may be 0.45.
	want := (math.Pow(0.5+math.Sqrt(0.7), 2) - 1) / 9
	if len(rows) != 1 || rows[0].Name != "x2" || rows[0].Least != 0 || math.Abs(rows[0].Greatest/want-1) > 0.02 {
		t.Errorf("the options are %+v, and x2 can reach %v", rows, want)
	}
}
