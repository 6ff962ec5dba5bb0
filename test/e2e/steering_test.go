//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func statusOf(t *testing.T, dir string) (s status.Status) {
	t.Helper()
	if err := json.Unmarshal([]byte(harness.Run(t, "status", dir, "--json")), &s); err != nil {
		t.Fatal(err)
	}
	return s
}

// faultyModel writes a study of ten designs. Until the model is mended, it fails on 3
// and 4, and gives 7 an outcome that beats all others.
func faultyModel(t *testing.T) (study string, mend func()) {
	dir := t.TempDir()
	harness.WriteFile(t, dir, "model.sh", `while read -r n; do
		case $n$(cat "$1/fault") in 3y|4y) exit 1;; 7y) echo 0 99;; *) echo "$n $n";; esac
	done`)
	harness.WriteFile(t, dir, "fault", "y")
	return harness.WriteFile(t, dir, "study.yaml", fmt.Sprintf(`variables: [{name: n, type: integer, min: 1, max: 10}]
objectives: [{name: cost}, {name: life, goal: maximize}]
evaluator: {protocol: lines, command: [sh, model.sh, %q], retries: 0}
algorithm: nsga2
stop: {evaluations: 10}
seed: 1`, dir)), func() { harness.WriteFile(t, dir, "fault", "n") }
}

func TestDiscardAndRetryMendAFinishedRun(t *testing.T) {
	t.Parallel()
	study, mend := faultyModel(t)
	out, warm := t.TempDir(), t.TempDir()
	harness.Run(t, "run", study, "--out", out, "--slots", "1")
	front := harness.Export(t, out, "front")
	if len(front) != 1 {
		t.Fatalf("the glitch should be the whole front: %v", front)
	}
	glitch := fmt.Sprint(front[0].ID)

	harness.Start(t, "discard", out, glitch, "11").Expect(2).AwaitLog("no evaluation 11")
	harness.Run(t, "discard", out, glitch)
	for _, what := range []string{"front", "archive"} {
		if rows := harness.Export(t, out, what); len(rows) != 7 {
			t.Errorf("the %s has %d designs, want the 7 sound ones", what, len(rows))
		}
	}
	if row := harness.Export(t, out, "evaluations")[front[0].ID-1]; row.Status != "discarded" || row.Objectives["life"] != 99 {
		t.Errorf("the discarded row is %+v", row)
	}
	if s := statusOf(t, out); s.State != status.Finished || s.Evaluations != 10 || s.OK != 7 || s.Discarded != 1 {
		t.Errorf("after the discard: %+v", s)
	}

	mend()
	harness.Run(t, "run", study, "--out", warm, "--set", "start_from="+out, "--evaluations", "1")
	harness.Run(t, "retry", warm)
	harness.Run(t, "resume", warm)
	if s := statusOf(t, warm); s.Evaluations != 1 || s.Imported != 9 || len(harness.Export(t, warm, "front")) != 10 {
		t.Errorf("the warm start, with its failures retried for nothing: %+v", s)
	}

	testkit.Contains(t, harness.Run(t, "retry", out), "Reopened 2 evaluations", "manyfront resume")
	harness.Run(t, "retry", out, glitch)
	harness.Run(t, "run", study, "--out", out, "--resume")
	harness.ExactBudget(t, out, 10)
	if rows := harness.Export(t, out, "front"); len(rows) != 10 {
		t.Errorf("the mended front has %d designs, want all 10", len(rows))
	}
	testkit.Contains(t, harness.Run(t, "status", out), "finished", "10 ok, 0 failed", "discarded evaluation "+glitch)
}

func TestTheAlternativesOutlastANewAlgorithm(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	harness.Run(t, "run", "--out", out, harness.WriteFile(t, t.TempDir(), "study.yaml", `
variables: [{name: n, type: integer, min: 10, max: 50}, {name: large, type: boolean}]
objectives: [{name: cost, formula: "n + if(large, 50, 0)"}, {name: life, goal: maximize, formula: cost}]
outputs: [{name: unused}]
configuration: [large]
evaluator: {protocol: lines, command: [sh, -c, 'while read -r x; do echo 0; done']}
stop: {evaluations: 20}
seed: 1
window: 2`))
	for _, command := range [][]string{{"status", out}, {"discard", out, "3"}, {"retry", out, "4"}, {"resume", out}, {"resume", out, "--set", "noisy=true"}} {
		harness.Run(t, command...)
		if knees := harness.Run(t, "export", out, "--pick", "knee"); strings.Count(knees, ",ok,") != 2 {
			t.Fatalf("after %s, want a design of each kind:\n%s", command, knees)
		}
	}
	if slices.ContainsFunc(harness.Export(t, out, "archive"), func(row harness.Row) bool { return row.ID == 3 }) {
		t.Error("the archive has kept the discarded design")
	}
}

func TestResumeWarnsOfARunWithoutALimit(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), t.TempDir()
	harness.Run(t, "run", model.Study, "--out", out, "--evaluations", "1")
	harness.Start(t, "set", out, "stop.evaluations=null").Expect(2).AwaitLog("leave it one limit")
	model.HoldAfter(1)
	run := harness.Start(t, "resume", out, "--slots", "1", "--set", "stop.evaluations=null")
	run.AwaitLog("no limit left")
	model.AwaitCalls(2)
	harness.Run(t, "set", out, "stop.evaluations=4")
	model.Open()
	run.Expect(0)
	harness.ExactBudget(t, out, 4)
}

func TestLiveRunIsSteered(t *testing.T) {
	t.Parallel()
	for _, window := range [][]string{nil, {"--window", "3"}} {
		model, out := harness.NewModel(t), t.TempDir()
		model.HoldAfter(5)
		command := append([]string{"run", model.Study, "--out", out, "--resume", "--slots", "1", "--evaluations", "12"}, window...)
		run := harness.Start(t, command...)
		model.AwaitCalls(6)
		harness.AwaitEnded(t, out, 5)

		bad := harness.WriteFile(t, t.TempDir(), "bad.csv", "x\n2\n11\n")
		harness.Start(t, "add", out, bad).Expect(2).AwaitLog("bad.csv, row 3")
		harness.Start(t, "set", out, "stop.evaluations=2").Expect(2).AwaitLog("already begun")
		harness.Start(t, "set", out, "seed=2").Expect(2).AwaitLog("not a limit")
		harness.Start(t, "discard", out, "6").Expect(2).AwaitLog("pending")
		good := harness.WriteFile(t, t.TempDir(), "good.csv", "x,cost,life\n2.5,,\n7.5,7.5,7.5\n")
		testkit.Contains(t, harness.Run(t, "add", out, good), "at no cost", "next in line")
		testkit.Contains(t, harness.Run(t, "add", out, good), "Passed over repeats of 2")
		harness.Run(t, "discard", out, "1")
		harness.Run(t, "retry", out, "2")
		harness.Run(t, "set", out, "stop.evaluations=20")
		harness.Run(t, "stop", out)
		model.Open()
		run.Expect(130)
		testkit.Contains(t, harness.Run(t, "stop", out), "not running")

		// The job's own command says 12, as before, so the 20 still holds.
		harness.Run(t, command...)
		model.ExpectCalls(21, 21)
		if calls := model.Calls(); calls[6] != calls[1] || !slices.Contains(calls[7:10], "2.5") || slices.Contains(calls, "7.5") {
			t.Errorf("the calls are %v", calls)
		}
		if s := statusOf(t, out); s.OK != 19 || s.Discarded != 1 || s.Added != 1 || len(s.Requests) != 5 {
			t.Errorf("with %v: %+v", window, s)
		}
		harness.Run(t, "resume", out, "--evaluations", "22")
		model.ExpectCalls(23, 23)
	}
}

func TestLiveRunObeysNewLimits(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), t.TempDir()
	model.HoldAfter(2)
	run := harness.Start(t, "run", model.Study, "--out", out, "--slots", "1", "--evaluations", "3")
	model.AwaitCalls(3) // the search has closed by now
	harness.Run(t, "set", out, "stop.evaluations=8")
	model.HoldAfter(6)
	model.AwaitCalls(7)
	harness.Run(t, "set", out, "stop.time=1ms")
	run.AwaitLog("stopping once")
	model.Open()
	run.Expect(0)
	model.ExpectCalls(7, 7)
}

// In a noisy study every add makes a new row, so one that is applied twice shows.
func TestRequestCountsOnceAcrossKills(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), t.TempDir()
	model.HoldAfter(0)
	t.Cleanup(model.Open)
	command := []string{"run", model.Study, "--out", out, "--resume", "--slots", "1", "--evaluations", "5", "--set", "noisy=true"}
	file := harness.WriteFile(t, t.TempDir(), "known.csv", "x,cost,life\n1,1,1\n")
	// post leaves a request that a frozen coordinator has not read, and kills its sender.
	post := func(run *harness.Process, args ...string) (path string, content []byte) {
		run.Signal(syscall.SIGSTOP)
		sender := harness.Start(t, args...)
		harness.Eventually(t, "a request", func() bool {
			for _, path = range testkit.Must(filepath.Glob(filepath.Join(out, "*."+args[0]+".request"))) {
				return true
			}
			return false
		})
		sender.Kill()
		return path, testkit.Must(os.ReadFile(path))
	}
	gone := func(path string) {
		harness.Eventually(t, "the request to be taken", func() bool { _, err := os.Stat(path); return err != nil })
	}

	run := harness.Start(t, command...)
	model.AwaitCalls(1)
	path, content := post(run, "add", out, file)
	post(run, "stop", out)
	run.Kill() // before the commit
	run = harness.Start(t, command...)
	gone(path)
	run.Kill()
	// This is the folder after a kill between the commit and the answer.
	for _, answer := range testkit.Must(filepath.Glob(filepath.Join(out, "*.answer"))) {
		if err := os.Remove(answer); err != nil {
			t.Fatal(err)
		}
	}
	harness.WriteFile(t, out, filepath.Base(path), string(content))
	run = harness.Start(t, command...)
	gone(path)

	// A sender that outlives the coordinator applies its request itself.
	run.Signal(syscall.SIGSTOP)
	sender := harness.Start(t, "add", out, file)
	run.Kill()
	sender.Expect(0)
	if s := statusOf(t, out); s.Added != 2 || len(s.Requests) != 2 {
		t.Errorf("two adds and a stale stop gave %+v", s)
	}
}
