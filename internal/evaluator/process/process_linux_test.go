package process

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func startShell(t *testing.T, script string, tools ...string) (*Process, *Tail) {
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
	output := &Tail{}
	p, err := Start(Command{Args: []string{"sh", "-c", script}, Stdout: output, Stderr: output})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.Stop)
	return p, output
}

func TestStopReachesDescendantsThatLeftTheSession(t *testing.T) {
	for _, deafness := range []string{"", "trap '' TERM;"} {
		p, output := startShell(t, deafness+`setsid sh -c 'echo $$; exec sleep 600' & wait`, "setsid")
		harness.Eventually(t, "the child", func() bool { return strings.HasSuffix(output.String(), "\n") })
		child, err := strconv.Atoi(strings.TrimSpace(output.String()))
		if err != nil {
			t.Fatal(err)
		}
		p.Stop()
		harness.Eventually(t, "the child to end", func() bool {
			_, _, _, alive := readStat(child)
			return !alive
		})
		if !strings.Contains(p.Ending(), "signal") {
			t.Error(p.Ending())
		}
	}
}

func TestOutputThroughAFilterOutlastsTheProgram(t *testing.T) {
	p, output := startShell(t, "echo result | cat & exit 3")
	if code := p.ExitCode(); code != 3 || output.String() != "result\n" {
		t.Errorf("status %d, output %q", code, output)
	}
}

func TestDeadWatchdogIsReplacedAndNoDescriptorLeaks(t *testing.T) {
	run := func() int {
		p, _ := startShell(t, "exit 0")
		<-p.Done()
		open, _ := os.ReadDir("/proc/self/fd")
		return len(open)
	}
	before, first := run(), watchdog.cmd
	if err := first.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	harness.Eventually(t, "another watchdog", func() bool { return run() > 0 && watchdog.cmd != first })
	if after := run(); after != before || len(watchdog.chores) != 0 {
		t.Errorf("%d descriptors became %d, with the chores %v", before, after, watchdog.chores)
	}
}
