package process

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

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

func TestSolverBelowAWrapperGetsTheGrace(t *testing.T) {
	// The wrapper dies at once, and the solver needs longer than a filter would be given.
	const script = `sh -c "trap 'sleep 0.7; echo cleaned; exit' TERM; echo ready; while :; do sleep 1 & wait; done" & wait`
	for name, stop := range map[string]func(*Process){
		"timeout": (*Process).Stop,
		"watchdog": func(p *Process) {
			// The watchdog is another process, so ours must not end the family meanwhile.
			p.family.mu.Lock()
			defer p.family.mu.Unlock()
			doChores(map[chore]bool{{killSession, fmt.Sprintf(sessionFormat, p.family.leader, p.grace)}: true})
		},
	} {
		output := &Tail{}
		p, err := Start(Command{Args: []string{"sh", "-c", script}, Grace: time.Minute, Stdout: output, Stderr: output})
		if err != nil {
			t.Fatal(err)
		}
		harness.Eventually(t, "the solver", func() bool { return output.String() != "" })
		stop(p)
		if <-p.Done(); !strings.Contains(output.String(), "cleaned") {
			t.Errorf("%s: the solver printed %q", name, output)
		}
	}
}

func TestNiceReachesTheModelsSession(t *testing.T) {
	if _, err := os.ReadFile("/proc/self/autogroup"); err != nil {
		t.Skip(err)
	}
	if os.Getenv("NICED") == "" {
		again := exec.Command("nice", "-n", "19", os.Args[0], "-test.run="+t.Name())
		again.Env = append(os.Environ(), "NICED=yes")
		if said, err := again.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, said)
		}
		return
	}
	p, _ := startShell(t, "exec sleep 600")
	harness.Eventually(t, "the session's nice value", func() bool {
		group, _ := os.ReadFile(fmt.Sprintf("/proc/%d/autogroup", p.family.leader))
		return strings.HasSuffix(string(group), " nice 19\n")
	})
}
