//go:build system && linux

package system

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestDemoOnBothYears(t *testing.T) {
	t.Parallel()
	script := filepath.Join(testkit.Root(t), "examples", "district-heating", "demo.sh")
	dir := t.TempDir()
	for _, args := range [][]string{nil, {
		"--set", "problem.options.series=" + testkit.Shared(t, "data/energy/input_data.csv"),
		"--set", "problem.options.weather=" + testkit.Shared(t, "data/energy/tmy_dresden.csv"),
	}} {
		cmd := exec.Command("sh", append([]string{script, harness.Binary}, args...)...)
		cmd.Dir, cmd.SysProcAttr = dir, &syscall.SysProcAttr{Setpgid: true}
		if summary := harness.StartCommand(t, cmd).Expect(0).Stdout.String(); !strings.Contains(summary, "_boiler") {
			t.Errorf("the summary names no plants:\n%s", summary)
		}
		if err := syscall.Kill(-cmd.Process.Pid, 0); !errors.Is(err, syscall.ESRCH) {
			t.Errorf("the demo left a process behind (%v)", err)
		}
	}
	runs, _ := filepath.Glob(filepath.Join(dir, "runs", "*"))
	if len(runs) != 2 {
		t.Fatalf("the demo left the runs %q", runs)
	}
	for _, run := range runs {
		harness.ExactBudget(t, run, 10_000)
		harness.AwaitWorkers(t, run, 2)
		fronts := map[int]bool{}
		for _, row := range harness.Export(t, run, "front") {
			if row.Feasible {
				fronts[row.Front] = true
			}
		}
		if len(fronts) < 3 {
			t.Errorf("%s has %d feasible fronts", run, len(fronts))
		}
	}
}
