//go:build !linux

package process

import (
	"io"
	"os"
)

type pump struct {
	from *os.File
	to   io.Writer
}

func (p *pump) run() { drain(p.to, p.from) }

// UnreadInput is known on Linux alone.
func (*Process) UnreadInput() int { return 0 }

// A Listener is a thread that waits for input. Only Linux shows one.
type Listener struct{ Leads, Alone bool }

// FindListener finds none.
func (*Process) FindListener() (found *Listener, busy bool) { return nil, false }

// Waits is never true.
func (*Listener) Waits() bool { return false }

// Runs is never true.
func (*Listener) Runs() bool { return false }

// Close does nothing.
func (*Listener) Close() {}
