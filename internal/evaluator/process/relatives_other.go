//go:build unix && !linux

package process

import (
	"os"
	"syscall"
)

// relatives finds none without /proc, which leaves the process group.
func relatives(int, int, []relative) []relative { return nil }

func ownProgram() (string, error) { return os.Executable() }

func survives(leader int, _ []relative) bool { return syscall.Kill(-leader, 0) == nil }

// shareNiceness has nothing to do where a new session keeps its parent's priority.
func (*family) shareNiceness() {}
