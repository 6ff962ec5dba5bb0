// Package harness runs the real manyfront binary for tests.
package harness

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// Patience bounds every wait. It is long because test machines are busy.
const Patience = 2 * time.Minute

// Binary is the path of the binary that [Main] built.
var Binary string

// Main builds the binary and runs the tests. Call it from TestMain.
func Main(m *testing.M) int {
	dir, err := os.MkdirTemp("", "manyfront-test-")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	defer os.RemoveAll(dir)
	Binary = filepath.Join(dir, "manyfront")
	build := exec.Command("go", "build", "-o", Binary, "github.com/manyfront/manyfront/cmd/manyfront")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "building manyfront: %v\n%s", err, output)
		return 1
	}
	return m.Run()
}

// Output gathers what a process prints, and can be read while it runs.
type Output struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (o *Output) Write(text []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.Write(text)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.buffer.String()
}

// A Process is killed when its test ends.
type Process struct {
	Cmd            *exec.Cmd
	Stdout, Stderr Output
	t              testing.TB
	exited         chan struct{}
}

// Start starts manyfront with the arguments.
func Start(t testing.TB, args ...string) *Process {
	t.Helper()
	return StartCommand(t, exec.Command(Binary, args...))
}

// StartCommand starts any command.
func StartCommand(t testing.TB, cmd *exec.Cmd) *Process {
	t.Helper()
	p := &Process{Cmd: cmd, t: t, exited: make(chan struct{})}
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &p.Stdout, &p.Stderr, 5*time.Second
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = cmd.Wait() // the status is read from ProcessState
		close(p.exited)
	}()
	t.Cleanup(func() {
		p.Kill()
		if log := p.Stderr.String(); t.Failed() && log != "" {
			t.Logf("%s:\n%s", strings.Join(cmd.Args[1:], " "), log[max(0, len(log)-3000):])
		}
	})
	return p
}

// Signal sends a signal, unless the process has ended.
func (p *Process) Signal(signal os.Signal) {
	p.t.Helper()
	if err := p.Cmd.Process.Signal(signal); err != nil && !errors.Is(err, os.ErrProcessDone) {
		p.t.Fatal(err)
	}
}

// Kill ends the process at once, and waits for it.
func (p *Process) Kill() {
	p.Signal(os.Kill)
	<-p.exited
}

// Exited reports whether the process has ended.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Expect waits for the process to end with that exit status.
func (p *Process) Expect(status int) *Process {
	p.t.Helper()
	select {
	case <-p.exited:
	case <-time.After(Patience):
		p.t.Fatalf("%v did not end", p.Cmd.Args)
	}
	if got := p.Cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v exited with %d, want %d", p.Cmd.Args, got, status)
	}
	return p
}

// AwaitLog waits until standard error holds every one of the texts.
func (p *Process) AwaitLog(texts ...string) *Process {
	p.t.Helper()
	for _, text := range texts {
		Eventually(p.t, fmt.Sprintf("the log to say %q", text), func() bool {
			exited, said := p.Exited(), strings.Contains(p.Stderr.String(), text)
			if exited && !said {
				p.t.Fatalf("%v ended without saying %q", p.Cmd.Args, text)
			}
			return said
		})
	}
	return p
}

// Run runs manyfront, expects success and returns its standard output.
func Run(t testing.TB, args ...string) string {
	t.Helper()
	return Start(t, args...).Expect(0).Stdout.String()
}

// Eventually polls until the condition holds.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	poll := time.NewTicker(10 * time.Millisecond)
	defer poll.Stop()
	for deadline := time.Now().Add(Patience); !holds(); <-poll.C {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// WriteFile writes a file, with its folders, and returns its path.
func WriteFile(t testing.TB, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o755)); err != nil {
		t.Fatal(err)
	}
	return path
}

// A Row is one element of a JSON export.
type Row struct {
	ID          uint64
	Status      string
	Feasible    bool
	Front       int
	Global      bool
	Node        string
	Attempts    int
	Variables   map[string]any
	Objectives  map[string]float64
	Constraints map[string]float64
	Error       string
}

// Export returns `export --what` of a run.
func Export(t testing.TB, dir, what string) []Row {
	t.Helper()
	var rows []Row
	if err := json.Unmarshal([]byte(Run(t, "export", dir, "--what", what, "--format", "json")), &rows); err != nil {
		t.Fatal(err)
	}
	return rows
}
