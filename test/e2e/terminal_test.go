//go:build unix

package e2e

import (
	"encoding/json"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestClosedTerminalLosesNoEvaluation(t *testing.T) {
	t.Parallel()
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("under nohup the run would not hear a hang-up")
	}
	model, out := harness.NewModel(t), t.TempDir()
	model.HoldAfter(0)
	run := harness.Start(t, "run", model.Study, "--out", out, "--evaluations", "20", "--slots", "1")
	model.AwaitCalls(1)
	run.Signal(syscall.SIGHUP)
	run.AwaitLog("the terminal has closed").Signal(syscall.SIGHUP)
	model.Open()
	run.Expect(130)
	if calls := len(model.Calls()); calls != harness.Ended(out) {
		t.Errorf("%d calls began, but %d were stored", calls, harness.Ended(out))
	}
}

func TestRunOutlivesTheReaderOfItsOutput(t *testing.T) {
	t.Parallel()
	model, out := harness.NewModel(t), t.TempDir()
	model.HoldAfter(0)
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	run := exec.CommandContext(t.Context(), harness.Binary, "run", model.Study, "--out", out, "--evaluations", "20", "--slots", "1")
	run.Stdout, run.Stderr = writer, writer
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	model.AwaitCalls(1)
	reader.Close()
	model.Open()
	if err := run.Wait(); err != nil {
		t.Fatal(err)
	}
	harness.ExactBudget(t, out, 20)
	if _, err := os.Stat(filepath.Join(out, "report.html")); err != nil {
		t.Error(err)
	}
}

func TestJSONLogsEndInJSON(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "my run")
	run := harness.Start(t, "run", harness.NewModel(t).Study, "--out", out, "--evaluations", "2",
		"--set", "evaluator.command=./absent", "--log-format", "json").Expect(1)
	var record struct{ Level, Msg string }
	for line := range strings.Lines(run.Stderr.String()) {
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
	}
	testkit.Contains(t, record.Level+" "+record.Msg, "error ", "cannot start", "manyfront resume '"+out+"'")
}

func TestSlipsOfUsageExitWith2(t *testing.T) {
	t.Parallel()
	study := harness.NewModel(t).Study
	harness.Start(t, "help", "rum").Expect(2).AwaitLog("unknown command")
	harness.Start(t, "completion", "tcsh").Expect(2).AwaitLog("tcsh")
	harness.Start(t, "run", study, "--evaluations", "1", "--out", study).Expect(2).AwaitLog("not a folder")
}

func TestFlagValuesAreCompleted(t *testing.T) {
	t.Parallel()
	testkit.Contains(t, harness.Run(t, "__complete", "init", "--language", ""), "dakota")
	testkit.Contains(t, harness.Run(t, "__complete", "node", "--log-format", ""), "json")
}
