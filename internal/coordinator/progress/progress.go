// Package progress shows how a run stands: as one line that redraws itself on a
// terminal, and as log lines elsewhere.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"
	"golang.org/x/term"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	// Log lines start this far apart, and thin out to the longest period.
	firstLogPeriod   = 2 * time.Second
	longestLogPeriod = time.Minute
	clearLine        = "\r\x1b[K"
)

// A Display is the writer for logs too, so that they never tear the line.
type Display struct {
	out io.Writer
	// width returns the columns of the terminal. It is nil where there is none.
	width     func() int
	everyStep bool

	mu   sync.Mutex
	line string
}

// New shows progress on file, which redraws if it is a terminal and live is set.
func New(file *os.File, live bool) *Display {
	display := &Display{out: file}
	if fd := int(file.Fd()); live && term.IsTerminal(fd) && os.Getenv("TERM") != "dumb" {
		display.width = func() int {
			if columns, _, err := term.GetSize(fd); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	}
	return display
}

// LogEveryStep logs whenever the count or the budget changes, for a program that draws its own bar.
func (d *Display) LogEveryStep() { d.everyStep, d.width = true, nil }

// Write prints a log line above the progress line.
func (d *Display) Write(text []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.line == "" {
		return d.out.Write(text)
	}
	_, err := fmt.Fprintf(d.out, "%s%s%s", clearLine, text, d.line)
	return len(text), err
}

// Clear removes the progress line.
func (d *Display) Clear() { d.draw("") }

func (d *Display) draw(line string) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if line != d.line {
		d.line = line
		fmt.Fprint(d.out, clearLine, line)
	}
}

// Observer returns a function for engine.Config.Observe.
func (d *Display) Observer(logger *zap.Logger) func(engine.State) {
	var meter meter
	period := firstLogPeriod
	nextLog := time.Now().Add(period)
	logged := reading{done: -1}
	return func(state engine.State) {
		reading := meter.read(&state)
		switch {
		case d.width != nil:
			d.draw(shorten(reading.String(), d.width()-1))
		case !state.Updated.Before(nextLog), d.everyStep && (reading.done != logged.done || reading.budget != logged.budget):
			logged = reading
			period = min(period+period/2, longestLogPeriod)
			nextLog = state.Updated.Add(period)
			logger.Info("progress", reading.fields()...)
		}
	}
}

// shorten drops the last parts of a line until it fits.
func shorten(line string, width int) string {
	for len(line) > width {
		end := strings.LastIndex(line, " | ")
		if end < 0 {
			return line[:width]
		}
		line = line[:end]
	}
	return line
}

// A meter works out the rate since work began on this coordinator.
type meter struct {
	started  bool
	doneFrom int
	since    time.Time
}

type reading struct {
	state        *engine.State
	done, budget int
	// rate is in evaluations a second, and left in seconds. Each is 0 while unknown.
	rate, left float64
}

func (m *meter) read(state *engine.State) reading {
	r := reading{state: state, done: state.OK + state.Failed + state.Discarded, budget: state.Budget}
	if !m.started {
		m.started, m.doneFrom, m.since = state.Load.Nodes > 0, r.done, state.Updated
	}
	if r.done > m.doneFrom {
		r.rate = float64(r.done-m.doneFrom) / state.Updated.Sub(m.since).Seconds()
		if r.budget > 0 {
			r.left = float64(r.budget-r.done) / r.rate
		}
	}
	if state.Time > 0 {
		allowed := max(0, state.Time.Seconds()-(state.Seconds-state.TimeBase))
		if r.left == 0 || allowed < r.left {
			r.left = allowed
		}
	}
	return r
}

func (r reading) String() string {
	done := fmt.Sprintf("%d done", r.done)
	if r.budget > 0 {
		done = fmt.Sprintf("%d/%d done", r.done, r.budget)
	}
	parts := []string{done, fmt.Sprintf("%d failed", r.state.Failed)}
	switch {
	case r.state.Stopping:
		return strings.Join(append(parts, fmt.Sprintf("stopping: %d still running", r.state.Load.Running)), " | ")
	case r.state.Detail != "":
		return strings.Join(append(parts, r.state.Detail), " | ")
	}
	if r.rate > 0 {
		parts = append(parts, human.Rate(r.rate))
	}
	if r.left > 0 {
		parts = append(parts, human.Duration(r.left)+" left")
	}
	return strings.Join(append(parts, human.Count(r.state.Load.Nodes, "node"), human.Count(r.state.Fronts, "front")), " | ")
}

func (r reading) fields() []zap.Field {
	fields := []zap.Field{zap.Int("done", r.done)}
	if r.budget > 0 {
		fields = append(fields, zap.Int("budget", r.budget))
	}
	fields = append(fields, zap.Int("failed", r.state.Failed), zap.Int("running", r.state.Load.Running))
	if r.rate > 0 {
		fields = append(fields, zap.String("rate", human.Rate(r.rate)))
	}
	if r.left > 0 {
		fields = append(fields, zap.String("left", human.Duration(r.left)))
	}
	return append(fields, zap.Int("nodes", r.state.Load.Nodes), zap.Int("fronts", r.state.Fronts))
}
