package logging

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"
)

func TestTextIsOneSafeLine(t *testing.T) {
	var out strings.Builder
	logger, err := New(&out, "text", "info")
	if err != nil {
		t.Fatal(err)
	}
	logger.Debug("hidden")
	logger.With(zap.Int("id", 7)).Warn("failed\nbadly", zap.String("cause", "\x1b[31m größe"), zap.Duration("after", time.Second), zap.Error(nil))
	const want = ` WARN failed\nbadly id=7 cause="\x1b[31m größe" after=1s` + "\n"
	if got := out.String()[len(time.TimeOnly):]; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestJSONAndSparse(t *testing.T) {
	var out strings.Builder
	logger, err := New(&out, "json", "warn")
	if err != nil {
		t.Fatal(err)
	}
	sparse := Sparse(logger)
	for i := range 100 {
		sparse.Warn("again", zap.Int("i", i))
	}
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	var last struct {
		Level, Msg string
		Time       time.Time
		I          int
	}
	if err := json.Unmarshal([]byte(lines[len(lines)-1]), &last); err != nil || len(lines) != 3 || last.I != 2 || last.Level != "warn" {
		t.Errorf("wrote %q; %v", lines, err)
	}
}

func TestUnknownSettingsAreRefused(t *testing.T) {
	for _, settings := range [][2]string{{"xml", "info"}, {"text", "loud"}, {"text", "fatal"}} {
		if _, err := New(nil, settings[0], settings[1]); err == nil {
			t.Errorf("%q was accepted", settings)
		}
	}
}
