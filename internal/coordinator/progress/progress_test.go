package progress

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/run/record"
)

func stateAfter(seconds, ok int) engine.State {
	return engine.State{
		Progress: record.Progress{OK: ok, Failed: 2, Fronts: 1, Updated: time.Now().Add(time.Duration(seconds) * time.Second)},
		Load:     scheduler.Load{Nodes: 3},
		Budget:   1000,
	}
}

func TestLineRedrawsBelowLogs(t *testing.T) {
	var screen strings.Builder
	display := &Display{out: &screen, width: func() int { return 200 }}
	observe := display.Observer(zap.NewNop())
	observe(stateAfter(0, 498))
	observe(stateAfter(10, 598))
	fmt.Fprintln(display, "a log line")
	frames := strings.Split(screen.String(), clearLine)
	want := "a log line\n600/1000 done | 2 failed | 10 a second | 40 s left | 3 nodes | 1 front"
	if got := frames[len(frames)-1]; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOffATerminalProgressIsLoggedNowAndThen(t *testing.T) {
	var screen strings.Builder
	core, logs := observer.New(zap.InfoLevel)
	observe := (&Display{out: &screen}).Observer(zap.New(core))
	for second := range 3600 {
		observe(stateAfter(second, second))
	}
	if screen.Len() > 0 || logs.Len() < 60 || logs.Len() > 70 {
		t.Errorf("an hour gave %d log lines and drew %q", logs.Len(), screen.String())
	}
}

func TestNarrowTerminalDropsWholeParts(t *testing.T) {
	for width, want := range map[int]string{30: "6 done | 0 failed | 2 nodes", 24: "6 done | 0 failed", 3: "6 d"} {
		if got := shorten("6 done | 0 failed | 2 nodes", width); got != want {
			t.Errorf("at %d columns got %q, want %q", width, got, want)
		}
	}
}

func TestARemovedBudgetIsNoLongerShown(t *testing.T) {
	display := &Display{out: &strings.Builder{}, width: func() int { return 200 }}
	observe, state := display.Observer(zap.NewNop()), stateAfter(0, 8)
	observe(state)
	state.Budget = 0
	if observe(state); !strings.HasPrefix(display.line, "10 done") {
		t.Errorf("got %q", display.line)
	}
}
