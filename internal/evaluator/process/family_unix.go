//go:build unix

package process

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// A family is a session: its leader, and whatever that starts.
type family struct {
	leader  int
	started time.Time
	unwatch func()

	mu sync.Mutex
	// strays were seen before the leader died, which can orphan them.
	strays []relative
	ended  bool
}

func startFamily(cmd *exec.Cmd) (*family, error) {
	if err := watchdog.ensure(); err != nil {
		return nil, fmt.Errorf("the watchdog process: %w", err)
	}
	// Without a controlling terminal, a program neither hears Ctrl-C nor stalls at a prompt.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	leader := cmd.Process.Pid
	return &family{leader: leader, started: time.Now(), unwatch: watchdog.add(killSession, strconv.Itoa(leader))}, nil
}

// terminate asks the family to end.
func (f *family) terminate() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.ended {
		f.strays = relatives(f.leader, 0, f.strays)
		_ = syscall.Kill(-f.leader, syscall.SIGTERM)
	}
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
