//go:build unix

package process

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"sync"
	"syscall"
)

// The watchdog is this program again, under another name. It reads its chores
// from a pipe and does them when the pipe closes, which not even SIGKILL prevents.
const watchdogName = "model-watchdog"

// The kinds of chore, in the order in which they are done.
const (
	killSession = iota
	removeTree
	removeEmpty
	choreKinds
)

type chore struct {
	kind   int
	target string
}

const (
	choreFormat = "%t %d %q\n"
	// sessionFormat is the target of killSession: the leader, and its grace in nanoseconds.
	sessionFormat = "%d %d"
)

// Taking over here spares every program that links this package a hook in main.
func init() {
	if len(os.Args) == 1 && os.Args[0] == watchdogName {
		signal.Ignore(syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP)
		doChores(readChores(os.Stdin))
		os.Exit(0)
	}
}

func readChores(in io.Reader) map[chore]bool {
	chores := map[chore]bool{}
	for lines := bufio.NewScanner(in); lines.Scan(); {
		var c chore
		var wanted bool
		if _, err := fmt.Sscanf(lines.Text()+"\n", choreFormat, &wanted, &c.kind, &c.target); err != nil {
			continue
		}
		if chores[c] = true; !wanted {
			delete(chores, c)
		}
	}
	return chores
}

func doChores(chores map[chore]bool) {
	for kind := range choreKinds {
		var ending sync.WaitGroup
		for c := range chores {
			switch {
			case c.kind != kind:
			case kind == removeTree:
				_ = os.RemoveAll(c.target)
			case kind == removeEmpty:
				_ = os.Remove(c.target)
			default:
				ending.Go(func() { endSession(c.target) })
			}
		}
		ending.Wait()
	}
}

func endSession(target string) {
	f := &family{unwatch: func() {}}
	if _, err := fmt.Sscanf(target, sessionFormat, &f.leader, &f.grace); err == nil && f.leader > 1 {
		f.terminate()
		f.awaitCleanUp()
		f.end()
	}
}

// A handler keeps the watchdog informed, and replaces one that has died.
type handler struct {
	mu     sync.Mutex
	cmd    *exec.Cmd
	pipe   io.WriteCloser
	chores map[chore]bool
}

var watchdog = handler{chores: map[chore]bool{}}

func (h *handler) ensure() error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.cmd != nil {
		return nil
	}
	return h.start()
}

func (h *handler) start() error {
	program, err := ownProgram()
	if err != nil {
		return err
	}
	cmd := &exec.Cmd{Path: program, Args: []string{watchdogName}, Dir: "/", Env: []string{}, SysProcAttr: &syscall.SysProcAttr{Setsid: true}}
	if h.pipe, err = cmd.StdinPipe(); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	h.cmd = cmd
	for c := range h.chores {
		_, _ = fmt.Fprintf(h.pipe, choreFormat, true, c.kind, c.target) // the next write notices a failure
	}
	return nil
}

func (h *handler) add(kind int, target string) (cancel func()) {
	c := chore{kind, target}
	h.tell(c, true)
	return sync.OnceFunc(func() { h.tell(c, false) })
}

func (h *handler) tell(c chore, wanted bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.chores[c] = true; !wanted {
		delete(h.chores, c)
	}
	if h.cmd == nil {
		return
	}
	if _, err := fmt.Fprintf(h.pipe, choreFormat, wanted, c.kind, c.target); err != nil {
		_ = h.cmd.Process.Kill()
		_ = h.cmd.Wait()
		h.cmd = nil
		_ = h.start() // the next ensure reports a failure
	}
}

// RemoveAtExit has a folder removed with its contents when this process ends,
// however it ends, unless cancel was called.
func RemoveAtExit(folder string) (cancel func()) { return watchdog.add(removeTree, folder) }

// RemoveAtExitIfEmpty is [RemoveAtExit] for a folder whose contents are to stay.
func RemoveAtExitIfEmpty(folder string) (cancel func()) { return watchdog.add(removeEmpty, folder) }
