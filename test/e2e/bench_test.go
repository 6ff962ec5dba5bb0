package e2e

import (
	"encoding/csv"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func benchRecords(t *testing.T, args ...string) [][]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(harness.Run(t, append([]string{"bench"}, args...)...))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return records[1:]
}

func TestBenchRepeatsAndRanks(t *testing.T) {
	t.Parallel()
	args := []string{"--problem", "zdt1:variables=5", "--algorithm", "random,nsga2:population=20", "--seeds", "5", "--evaluations", "400", "--indicator", "igd", "--format", "csv"}
	one := benchRecords(t, append(args, "--jobs", "1")...)
	if three := benchRecords(t, append(args, "--jobs", "3")...); !slices.EqualFunc(one, three, slices.Equal) {
		t.Errorf("one job gives %v, three give %v", one, three)
	}
	// Five runs that all beat five others are 2 of 252 arrangements.
	if p, _ := strconv.ParseFloat(one[1][9], 64); math.Abs(p-2.0/252) > 1e-12 || one[1][10] != "better" {
		t.Errorf("got %v", one)
	}
}

func TestBenchMeasuresWhatRunFinds(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	study := harness.WriteFile(t, dir, "study.yaml", "problem: {builtin: tnk}\nalgorithm: nsga2\nstop: {evaluations: 900}\n")
	harness.Run(t, "run", study, "--seed", "7", "--out", filepath.Join(dir, "run"))
	want := strconv.Itoa(len(harness.Export(t, filepath.Join(dir, "run"), "front")))
	if got := benchRecords(t, study, "--first-seed", "7", "--seeds", "1", "--indicator", "onvg", "--format", "runs"); got[0][6] != want {
		t.Errorf("got %v, want a front of %s", got, want)
	}
}

func TestBenchPoolsTheRunsOfAUsersModel(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	study := harness.WriteFile(t, t.TempDir(), "a|b.yaml", `
variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: cost}, {name: gain, goal: maximize}]
evaluator: {protocol: lines, command: [sh, -c, 'while read x; do echo $x $x; done']}
stop: {evaluations: 30}
`)
	text := harness.Run(t, "bench", study, "--algorithm", "random", "--seeds", "2", "--indicator", "onvg,onvgr")
	for _, want := range []string{`a\|b.yaml`, "| random    | 30 ", "| random    | 0.5", "is not known"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestBenchRefusesBeforeRunning(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{
		"--seeds 3":                "nothing to compare on",
		"--problem zdt1 --seeds 0": "--seeds: 0 is out of range",
		"--problem zdt1,ztd2":      `"zdt2"`,
		"--problem zdt1 --algorithm nsga2:populaton=4":     `"population"`,
		"--problem zdt1 --algorithm cpea:cluster_on=[x,y]": "cpea:cluster_on=[x,y] on zdt1",
		"--problem zdt1 --indicator idg":                   `"igd"`,
		"--problem tsp --indicator igdx":                   "igdx needs the Pareto sets",
		"--problem zdt1 --set stop.time=1h":                "does not repeat",
	} {
		harness.Start(t, append([]string{"bench"}, strings.Fields(args)...)...).Expect(2).AwaitLog(want)
	}
}
