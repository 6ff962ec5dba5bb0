package process

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

// A pump copies a pipe, and lets another goroutine catch up with it.
type pump struct {
	from *os.File
	to   io.Writer
	// writers is the family as [Process.FindListener] last saw it.
	writers []relative

	// mu makes one step of a read and its write.
	mu     sync.Mutex
	buffer [32 << 10]byte
}

func (p *pump) run() {
	conn, err := p.from.SyscallConn()
	for err == nil {
		var stepErr error
		err = conn.Read(func(fd uintptr) bool {
			stepErr = p.step(fd)
			return !errors.Is(stepErr, syscall.EAGAIN)
		})
		if stepErr != nil {
			return
		}
	}
}

func (p *pump) step(fd uintptr) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	n, err := syscall.Read(int(fd), p.buffer[:])
	switch {
	case errors.Is(err, syscall.EINTR):
		return nil
	case err != nil:
		return err
	case n == 0:
		return io.EOF
	}
	_, err = p.to.Write(p.buffer[:n])
	return err
}

// catchUp passes on what the pipe holds, which is at most 1 MiB.
func (p *pump) catchUp() {
	control(p.from, func(fd uintptr) {
		for steps := 0; steps <= 32 && p.step(fd) == nil; steps++ {
		}
	})
}

// control does nothing with a file that is closed.
func control(file *os.File, use func(fd uintptr)) {
	if conn, err := file.SyscallConn(); err == nil {
		_ = conn.Control(use)
	}
}

// UnreadInput returns how many bytes of its input the program has yet to read, or 0 if that is not known.
func (p *Process) UnreadInput() (count int) {
	control(p.toStdin, func(fd uintptr) { count, _ = unix.IoctlGetInt(int(fd), unix.TIOCINQ) })
	return count
}

// A Listener is a thread that was seen waiting to read a program's standard input.
type Listener struct {
	// Leads says that it is the main thread of a process which writes straight to the
	// program's standard output, and Alone that the process has no other.
	Leads, Alone bool

	owner *Process
	// call is /proc/PID/task/TID/syscall, which tells where a thread is blocked.
	call *os.File
}

// FindListener returns a thread of the family that waits for input now, or nil.
// busy says that some thread is at work. Close the listener after use.
func (p *Process) FindListener() (found *Listener, busy bool) {
	// A script that runs one short program after another is easily caught between two.
	family := relatives(p.family.leader, 0, nil)
	busy, p.stdout.writers = !slices.Equal(family, p.stdout.writers), family
	for _, r := range family {
		dir := "/proc/" + strconv.Itoa(r.pid)
		threads, _ := os.ReadDir(dir + "/task")
		hasInput := isSamePipe(dir+"/fd/0", p.toStdin)
		for _, thread := range threads {
			call, err := os.Open(dir + "/task/" + thread.Name() + "/syscall")
			if err != nil {
				continue
			}
			l := &Listener{owner: p, call: call}
			state := l.state()
			if hasInput && isReadOfStdin(state) {
				l.Leads = thread.Name() == strconv.Itoa(r.pid) && isSamePipe(dir+"/fd/1", p.stdout.from)
				l.Alone = l.Leads && len(threads) == 1
				return l, busy
			}
			busy = busy || state == "" || state[0] == 'r' || state[0] == '-' // gone, running, or in a page fault
			l.Close()
		}
	}
	return nil, busy
}

func isSamePipe(path string, ours *os.File) bool {
	a, errA := os.Stat(path)
	b, errB := ours.Stat()
	return errA == nil && errB == nil && os.SameFile(a, b)
}

func (l *Listener) state() (state string) {
	var buffer [16]byte
	control(l.call, func(fd uintptr) {
		n, _ := syscall.Pread(int(fd), buffer[:], 0)
		state = string(buffer[:max(n, 0)])
	})
	return state
}

var readCall, readvCall = fmt.Sprint(unix.SYS_READ, " 0x0 "), fmt.Sprint(unix.SYS_READV, " 0x0 ")

func isReadOfStdin(state string) bool {
	return strings.HasPrefix(state, readCall) || strings.HasPrefix(state, readvCall)
}

// Waits reports whether the thread waits for input. If so, all that it has printed has reached Command.Stdout.
func (l *Listener) Waits() bool {
	waits := isReadOfStdin(l.state())
	if waits {
		l.owner.stdout.catchUp()
	}
	return waits
}

// Runs reports whether the thread has a processor, or waits for one.
func (l *Listener) Runs() bool { return strings.HasPrefix(l.state(), "running") }

// Close may be called on nil.
func (l *Listener) Close() {
	if l != nil {
		_ = l.call.Close()
	}
}
