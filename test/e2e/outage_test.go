//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// scripted returns a study whose model answers f = x, after the prelude has run with
// $x, $id and the study's folder $dir.
func scripted(t *testing.T, prelude string) (study, dir string) {
	dir = t.TempDir()
	harness.WriteFile(t, dir, "model.sh", "dir=$1 id=$MANYFRONT_EVAL_ID\nread -r x <in\necho \"$id\" >>\"$dir/calls\"\n"+prelude+"\necho \"f $x\"\n")
	harness.WriteFile(t, dir, "in.tmpl", "{{x}}\n")
	return harness.WriteFile(t, dir, "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: f}]
evaluator: {protocol: files, command: [sh, model.sh, "`+dir+`"], inputs: [{template: in.tmpl}], outputs: [{name: f, after: f}], keep: none}
algorithm: random
seed: 1
`), dir
}

func callsIn(dir string) []string {
	text, _ := os.ReadFile(filepath.Join(dir, "calls"))
	return strings.Fields(string(text))
}

func expectOwnOutcomes(t *testing.T, out string, budget int) {
	t.Helper()
	for _, row := range harness.ExactBudget(t, out, budget) {
		if row.Status != "ok" || row.Objectives["f"] != row.Variables["x"] {
			t.Errorf("unexpected evaluation %+v", row)
		}
	}
}

func TestOutageAndNotNowCostNoPoint(t *testing.T) {
	t.Parallel()
	for status, waiting := range map[string]string{"1": "waiting for the model to work again", "75": "waiting because the model says not now"} {
		t.Run("status "+status, func(t *testing.T) {
			t.Parallel()
			study, dir := scripted(t, `[ "$id" -lt 8 ] || [ -e "$dir/back" ] || { echo "no licence" >&2; exit `+status+`; }`)
			out := t.TempDir()
			run := harness.Start(t, "run", study, "--out", out, "--evaluations", "16", "--slots", "2", "--window", "3")
			harness.Eventually(t, "the run to wait", func() bool {
				progress, _ := harness.Progress(out)
				return strings.Contains(progress.Detail, waiting)
			})
			testkit.Contains(t, harness.Run(t, "status", out), waiting)
			harness.WriteFile(t, dir, "back", "")
			run.Expect(0).AwaitLog("at no cost")
			expectOwnOutcomes(t, out, 16)
		})
	}
}

func TestAKeyLetsAMostlyFailingModelCarryOn(t *testing.T) {
	t.Parallel()
	study, dir := scripted(t, `[ "$id" -gt 45 ] || exit 1`)
	out := t.TempDir()
	harness.Start(t, "run", study, "--out", out, "--evaluations", "48", "--slots", "1", "--window", "1", "--set", "evaluator.retries=0").
		Expect(1).AwaitLog("stop.initial_failures", "without any mending")
	harness.Run(t, "resume", out, "--slots", "1", "--set", "stop.initial_failures=100")
	if progress, _ := harness.Progress(out); progress.OK != 3 || progress.Failed != 45 || len(callsIn(dir)) > 49 {
		t.Errorf("%+v after %d calls", progress, len(callsIn(dir)))
	}
}

func TestPointThatKillsTheCoordinatorIsGivenUp(t *testing.T) {
	t.Parallel()
	study, _ := scripted(t, `[ "$id" != 3 ] || { kill -9 "$VICTIM"; sleep 60; }`)
	out := t.TempDir()
	for _, status := range []int{-1, -1, -1, 0} {
		harness.StartCommand(t, exec.Command("sh", "-c", `VICTIM=$$ exec "$@"`, "sh",
			harness.Binary, "run", study, "--out", out, "--resume", "--evaluations", "5", "--slots", "1")).Expect(status)
	}
	for _, row := range harness.ExactBudget(t, out, 5) {
		if (row.ID == 3) != strings.Contains(row.Error, "the coordinator was killed") {
			t.Errorf("unexpected evaluation %+v", row)
		}
	}
}

// The backup is from before the points that the node holds were drawn.
func TestRestoredRunTakesNoOutcomeOfAnotherPoint(t *testing.T) {
	t.Parallel()
	study, dir := scripted(t, `while [ "$id" -gt 4 ] && [ ! -e "$dir/open" ]; do sleep 0.1; done`)
	c, backup := newCluster(t, study), filepath.Join(t.TempDir(), "backup")
	c.node("--slots", "3")
	c.run("--evaluations", "4").Expect(0)
	if err := os.CopyFS(backup, os.DirFS(c.out)); err != nil {
		t.Fatal(err)
	}
	extended := harness.Start(t, append([]string{"resume", c.out, "--evaluations", "20"}, c.listen()...)...)
	harness.Eventually(t, "the node to hold work", func() bool { return len(callsIn(dir)) == 7 })
	extended.Kill()
	harness.WriteFile(t, dir, "open", "")
	harness.Run(t, append([]string{"resume", backup, "--evaluations", "10", "--set", "seed=2"}, c.listen()...)...)
	expectOwnOutcomes(t, backup, 10)

	c.resume().Expect(0)
	if expectOwnOutcomes(t, c.out, 20); len(callsIn(dir)) != 26 {
		t.Errorf("the two folders made %d calls for 26 points", len(callsIn(dir)))
	}
}

func TestSuspendedTimeDoesNotCount(t *testing.T) {
	t.Parallel()
	study, dir := scripted(t, `while [ ! -e "$dir/open" ]; do sleep 0.1; done`)
	out := t.TempDir()
	const limit = 8 * time.Second
	run := harness.Start(t, "run", study, "--out", out, "--evaluations", "2", "--slots", "1",
		"--set", "evaluator.timeout="+limit.String(), "--set", "stop.time="+limit.String())
	harness.Eventually(t, "a call", func() bool { return len(callsIn(dir)) == 1 })
	run.Signal(syscall.SIGSTOP)
	<-time.After(limit + time.Second)
	run.Signal(syscall.SIGCONT)
	run.AwaitLog("does not count")
	harness.WriteFile(t, dir, "open", "")
	run.Expect(0)
	if expectOwnOutcomes(t, out, 2); len(callsIn(dir)) != 2 {
		t.Errorf("the calls were %v", callsIn(dir))
	}
}

func TestTheWaitForNodesDoesNotCount(t *testing.T) {
	t.Parallel()
	c := newCluster(t, "--problem", "zdt1")
	coordinator := c.run("--algorithm", "random", "--evaluations", "3", "--set", "stop.time=4s")
	harness.Eventually(t, "the limit to pass", func() bool { progress, _ := harness.Progress(c.out); return progress.Seconds > 4 })
	c.node()
	coordinator.Expect(0)
	if progress, _ := harness.Progress(c.out); progress.Reason != record.ReasonBudget {
		t.Errorf("the run ended as %+v", progress)
	}
}

func TestNoKeyOrFlagIsIgnoredInSilence(t *testing.T) {
	t.Parallel()
	study, dir := scripted(t, "")
	out, designs := t.TempDir(), "start_from="+harness.WriteFile(t, dir, "mine.csv", "x\n0.5\n")
	harness.Start(t, "run", study, "--out", out, "--evaluations", "2", "--advertise", "127.0.0.1").Expect(0).AwaitLog("--advertise has no effect")
	harness.WriteFile(t, dir, "study.yaml", string(testkit.Must(os.ReadFile(study)))+"window: 2\n")
	for _, test := range []struct {
		line   []string
		status int
		says   string
	}{
		{[]string{"resume", out, "--set", designs}, 2, "manyfront add"},
		{[]string{"run", study, "--out", out, "--resume", "--evaluations", "2", "--set", designs}, 2, "manyfront add"},
		{[]string{"resume", out}, 0, "the study file has changed"},
		{[]string{"node", study, "--listen", "127.0.0.1:0", "--idle-timeout", "1ms", "--set", "stop.time=1h"}, 0, "stop has no effect"},
		{[]string{"check", study, "--points", "0", "--set", "start_from=missing.csv"}, 2, "missing.csv"},
		{[]string{"check", study, "--points", "0", "--set", "evaluator.retries=5"}, 0, "evaluator.retries has no effect"},
		{[]string{"eval", study, "--set", "window=3"}, 0, "window has no effect"},
		{[]string{"bench", study, "--seeds", "1", "--evaluations", "2", "--set", "stop.time=1h"}, 0, "stop.time has no effect"},
		{[]string{"bench", study, "--set", designs}, 2, "start_from"},
	} {
		harness.Start(t, test.line...).Expect(test.status).AwaitLog(test.says)
	}
}

func TestACrashDoesNotExitAsBadUsage(t *testing.T) {
	t.Parallel()
	node := harness.StartCommand(t, exec.Command("sh", "-c", `ulimit -c 0; exec "$@"`, "sh",
		harness.Binary, "node", "--problem", "zdt1", "--listen", "127.0.0.1:0")).AwaitLog("node ready")
	node.Signal(syscall.SIGABRT)
	node.Expect(-1)
}

func TestResumeLeavesADiscardedSuspectDiscarded(t *testing.T) {
	t.Parallel()
	study, dir := scripted(t, `[ -e "$dir/mended" ] || exit 1`)
	out := t.TempDir()
	harness.Start(t, "run", study, "--out", out, "--evaluations", "3", "--set", "evaluator.retries=0").Expect(1)
	harness.Run(t, "discard", out, "2")
	harness.WriteFile(t, dir, "mended", "")
	harness.Run(t, "resume", out)
	if progress, _ := harness.Progress(out); progress.OK != 2 || progress.Discarded != 1 || len(callsIn(dir)) != 5 {
		t.Errorf("%+v after the calls %v", progress, callsIn(dir))
	}
}

func TestSuspendedModelDoesNotTimeOut(t *testing.T) {
	t.Parallel()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux says that another process is stopped")
	}
	study, _ := scripted(t, `{ sleep 5; kill -CONT $$; } & kill -STOP $$`)
	out := t.TempDir()
	harness.Run(t, "run", study, "--out", out, "--evaluations", "1", "--set", "evaluator.timeout=4s", "--set", "evaluator.retries=0")
	expectOwnOutcomes(t, out, 1)
}
