//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestOneCommandStartsContinuesAndFindsTheRunFinished(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), t.TempDir()
	command := []string{"run", model.Study, "--out", out, "--resume", "--slots", "1", "--window", "4", "--evaluations", "30"}
	model.HoldAfter(10)
	first := harness.Start(t, command...)
	harness.AwaitEnded(t, out, 10)
	first.Kill()
	model.Open()
	harness.Run(t, command...)
	harness.Start(t, command...).Expect(0).AwaitLog("already finished")
	model.ExpectCalls(30, 31)
	clean, _ := harness.CleanRun(t, "--window", "4", "--evaluations", "30")
	harness.SameEvaluations(t, out, clean)

	harness.Run(t, append(command, "--evaluations", "40")...)
	harness.ExactBudget(t, out, 40)
	harness.Start(t, append(command, "--evaluations", "50", "--set", "algorithm={name: nsga2, population: 8}")...).
		Expect(0).AwaitLog("settings have changed")
	harness.Start(t, "run", "--problem", "zdt1", "--evaluations", "60", "--out", out, "--resume").
		Expect(2).AwaitLog("no longer the one")
	harness.ExactBudget(t, out, 50)
}

func TestRepeatedCommandGetsNoMoreTimeAndReleasesLateNodes(t *testing.T) {
	t.Parallel()
	model := harness.NewModel(t)
	model.Pace(0.05)
	c := newCluster(t, model.Study)
	flags := []string{"--resume", "--slots", "1", "--set", "stop.time=500ms", "--http", "127.0.0.1:0"}
	c.run(flags...).Expect(0)
	calls := len(model.Calls())

	// This is what a coordinator leaves when it is killed just after its last commit.
	harness.WriteFile(t, filepath.Dir(c.address), "address", "127.0.0.1:1\n")
	c.run(flags...).Expect(0).AwaitLog("already finished")
	c.node("--exit-when-done").Expect(0)
	model.ExpectCalls(calls, calls)
}

func TestNodeOutwaitsTheAddressFileOfAnEarlierRun(t *testing.T) {
	t.Parallel()
	c := newCluster(t, "--problem", "zdt1")
	harness.WriteFile(t, filepath.Dir(c.address), "address", "127.0.0.1:1\nfinished\n")
	node := c.node("--exit-when-done").AwaitLog("has finished")
	c.run("--algorithm", "nsga2", "--evaluations", "20").Expect(0)
	node.Expect(0)
}

func TestDryRunOnlyReadsTheStudy(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), filepath.Join(t.TempDir(), "run")
	harness.Start(t, "run", model.Study, "--out", out, "--dry-run").Expect(2).AwaitLog("never stops")
	harness.Run(t, "run", model.Study, "--out", out, "--dry-run", "--evaluations", "5")
	model.ExpectCalls(0, 0)
	if _, err := os.Stat(out); err == nil {
		t.Error("a dry run made its folder")
	}
}

func TestSlotsComeFromTheSlurmAllocation(t *testing.T) {
	t.Parallel()
	for variables, want := range map[string]string{
		"SLURM_CPUS_ON_NODE=37":                        "(default 37)",
		"SLURM_CPUS_ON_NODE=37 SLURM_CPUS_PER_TASK=35": "(default 35)",
	} {
		help := exec.Command(harness.Binary, "node", "--help")
		help.Env = strings.Fields(variables)
		if text := harness.StartCommand(t, help).Expect(0).Stdout.String(); !strings.Contains(text, want) {
			t.Errorf("with %s the help lacks %q:\n%s", variables, want, text)
		}
	}
}

func TestModelSignalledJustBeforeItsNodeLosesNoTry(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	// The first call dies of SIGTERM, and its node gets the signal a little later.
	harness.WriteFile(t, dir, "model.sh", `cd "$MANYFRONT_STUDY_DIR"
if mkdir signalled 2>/dev/null; then kill -TERM $$; fi
echo '{"objectives": [1, 2]}'`)
	c := newCluster(t, harness.WriteFile(t, dir, "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: a}, {name: b}]
evaluator: {command: [sh, model.sh], retries: 0}
algorithm: nsga2
`))
	coordinator, first := c.run("--evaluations", "3"), c.node()
	harness.Eventually(t, "the model's death", func() bool {
		_, err := os.Stat(filepath.Join(dir, "signalled"))
		return err == nil
	})
	first.Signal(syscall.SIGTERM)
	first.Expect(0)
	c.node()
	coordinator.Expect(0)
	if progress, _ := harness.Progress(c.out); progress.OK != 3 {
		t.Errorf("%d of 3 points succeeded", progress.OK)
	}
}

func TestSecretCommandCanBeRepeated(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	path := filepath.Join(dir, "secret")
	harness.Run(t, "secret", "--keep", path)
	first, _ := os.ReadFile(path)
	harness.Run(t, "secret", "--keep", path)
	if second, _ := os.ReadFile(path); len(first) == 0 || string(first) != string(second) {
		t.Error("the secret was not kept")
	}
	harness.Start(t, "secret", "--keep", harness.WriteFile(t, dir, "other", "short\n")).Expect(2)
}
