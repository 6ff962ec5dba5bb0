//go:build unix

package process

import (
	"fmt"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"
)

// A family is a session: its leader, and whatever that starts.
type family struct {
	leader  int
	started time.Time
	grace   time.Duration
	unwatch func()

	mu sync.Mutex
	// strays were seen before the leader died, which can orphan them.
	strays []relative
	// deadline is zero until the family is asked to end.
	deadline time.Time
	ended    bool
}

func startFamily(cmd *exec.Cmd, grace time.Duration) (*family, error) {
	if err := watchdog.ensure(); err != nil {
		return nil, fmt.Errorf("the watchdog process: %w", err)
	}
	// Without a controlling terminal, a program neither hears Ctrl-C nor stalls at a prompt.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	leader := cmd.Process.Pid
	f := &family{leader: leader, started: time.Now(), grace: grace, unwatch: watchdog.add(killSession, fmt.Sprintf(sessionFormat, leader, grace))}
	f.shareNiceness()
	return f, nil
}

// terminate asks the family to end.
func (f *family) terminate() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.ended || !f.deadline.IsZero() {
		return
	}
	f.strays, f.deadline = relatives(f.leader, 0, nil), time.Now().Add(f.grace)
	_ = syscall.Kill(-f.leader, syscall.SIGTERM)
	for _, r := range f.strays {
		if group, err := syscall.Getpgid(r.pid); err == nil && group != f.leader {
			_ = syscall.Kill(r.pid, syscall.SIGTERM)
		}
	}
}

// awaitCleanUp gives a family that was asked to end the rest of its grace: a
// wrapper often dies at once, while the solver below it still has work to do.
func (f *family) awaitCleanUp() {
	for pause := time.Millisecond; f.isCleaningUp(); pause = min(2*pause, 100*time.Millisecond) {
		time.Sleep(pause)
	}
}

func (f *family) isCleaningUp() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return !f.ended && time.Now().Before(f.deadline) && survives(f.leader, f.strays)
}

// end kills the family. Later calls do nothing, since process ids are used again.
func (f *family) end() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.ended {
		return
	}
	f.ended = true
	// A quick model should not pay for a look at every process on the machine.
	firstPID := 0
	if time.Since(f.started) < time.Second {
		firstPID = f.leader
	}
	killFamily(f.leader, firstPID, f.strays)
	f.unwatch()
}

func killFamily(leader, firstPID int, strays []relative) {
	found := relatives(leader, firstPID, strays)
	_ = syscall.Kill(-leader, syscall.SIGKILL)
	// Looking again catches what was forked meanwhile, and waits for the dying.
	const rounds, pause = 50, 2 * time.Millisecond
	for round := 0; len(found) > 0 && round < rounds; round++ {
		for _, r := range found {
			_ = syscall.Kill(r.pid, syscall.SIGKILL)
		}
		time.Sleep(pause)
		found = relatives(leader, firstPID, found)
	}
}

// A relative is a living process. Its start time tells it from a later one with its id.
type relative struct {
	pid     int
	started string
}

func signalName(state *os.ProcessState) string {
	signal := state.Sys().(syscall.WaitStatus).Signal()
	if signal == syscall.SIGKILL {
		return "killed, perhaps for want of memory"
	}
	return signal.String()
}
