package process

import (
	"errors"
	"os"
	"strconv"
	"syscall"
	"time"
)

// shareNiceness passes on this process's nice value. Linux shares the processors
// among sessions first, and a new session starts at 0 there; see "autogroup" in sched(7).
func (f *family) shareNiceness() {
	// The system call returns 20 less the nice value.
	priority, err := syscall.Getpriority(syscall.PRIO_PROCESS, os.Getpid())
	nice := 20 - priority
	if err != nil || nice <= 0 {
		return
	}
	// renice changes only the main thread, which may not be the one that forked.
	if inherited, err := syscall.Getpriority(syscall.PRIO_PROCESS, f.leader); err == nil && inherited > priority {
		_ = syscall.Setpriority(syscall.PRIO_PGRP, f.leader, nice)
	}
	f.setSessionNiceness(nice)
}

func (f *family) setSessionNiceness(nice int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.ended {
		return
	}
	// The kernel takes ten such writes a second from users other than root.
	if err := os.WriteFile("/proc/"+strconv.Itoa(f.leader)+"/autogroup", []byte(strconv.Itoa(nice)), 0); errors.Is(err, syscall.EAGAIN) {
		time.AfterFunc(110*time.Millisecond, func() { f.setSessionNiceness(nice) })
	}
}
