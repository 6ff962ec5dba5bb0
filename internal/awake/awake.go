// Package awake measures time without the spells in which the process was
// suspended, as by Ctrl-Z, a batch system or a paused container. No clock of the
// system leaves those out, so they are known by the lateness of a regular look.
package awake

import (
	"context"
	"sync"
	"time"
)

const (
	// Interval is the longest that the user of a [Clock] may leave between two looks.
	Interval = 250 * time.Millisecond
	// A longer gap between two looks is a suspension.
	longestGap = time.Second
	// shortestLook keeps a halted timeout with little left from spinning.
	shortestLook = 10 * time.Millisecond
)

// A Clock stands still while the process does. The zero value is ready for one goroutine.
type Clock struct {
	last      time.Time
	suspended time.Duration
}

// Now returns the time less all suspensions since the first call.
func (c *Clock) Now() time.Time {
	now := time.Now()
	if gap := now.Sub(c.last); !c.last.IsZero() && gap > longestGap {
		c.suspended += gap - Interval // some of it counts, so that a starved process still gets on
	}
	c.last = now
	return now.Add(-c.suspended)
}

// Suspended returns the time that has been left out.
func (c *Clock) Suspended() time.Duration { return c.suspended }

// WithTimeout is [context.WithTimeout] on a [Clock].
func WithTimeout(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	c := &countdown{Context: parent, done: make(chan struct{})}
	c.mu.Lock()
	c.ends = c.clock.Now().Add(timeout)
	c.timer = time.AfterFunc(min(timeout, Interval), c.look)
	c.mu.Unlock()
	detach := context.AfterFunc(parent, func() { c.end(parent.Err()) })
	return c, func() {
		detach()
		c.end(context.Canceled)
	}
}

type countdown struct {
	context.Context
	done chan struct{}

	mu    sync.Mutex
	clock Clock
	ends  time.Time
	timer *time.Timer
	err   error
	// halted, if set, says that the time since the last look does not count.
	halted func() bool
}

type countdownKey struct{}

// HaltWhile stops the timeout of ctx, if it has one, whenever the test holds: for work
// that is done by another process, which can be suspended on its own.
func HaltWhile(ctx context.Context, test func() bool) {
	if c, ok := ctx.Value(countdownKey{}).(*countdown); ok {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.halted = test
	}
}

func (c *countdown) Value(key any) any {
	if key == (countdownKey{}) {
		return c
	}
	return c.Context.Value(key)
}

func (c *countdown) look() {
	c.mu.Lock()
	last := c.clock.last.Add(-c.clock.suspended)
	now := c.clock.Now()
	if c.halted != nil && c.halted() {
		c.ends = c.ends.Add(now.Sub(last))
	}
	left := c.ends.Sub(now)
	if left > 0 && c.err == nil {
		c.timer.Reset(min(max(left, shortestLook), Interval))
	}
	c.mu.Unlock()
	if left <= 0 {
		c.end(context.DeadlineExceeded)
	}
}

func (c *countdown) end(err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil {
		c.err = err
		c.timer.Stop()
		close(c.done)
	}
}

func (c *countdown) Done() <-chan struct{} { return c.done }

func (c *countdown) Err() error {
	if err := c.Context.Err(); err != nil {
		c.end(err)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.err
}

// Deadline moves on with every suspension.
func (c *countdown) Deadline() (time.Time, bool) {
	c.mu.Lock()
	deadline := c.ends.Add(c.clock.suspended)
	c.mu.Unlock()
	if outer, ok := c.Context.Deadline(); ok && outer.Before(deadline) {
		return outer, true
	}
	return deadline, true
}
