package progress

import (
	"io"
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"
)

func TestEveryStepIsLoggedOnceOnRequest(t *testing.T) {
	core, logs := observer.New(zap.InfoLevel)
	display := &Display{out: io.Discard}
	display.LogEveryStep()
	observe := display.Observer(zap.New(core))
	for _, ok := range []int{0, 0, 1, 1, 1, 3} {
		observe(stateAfter(0, ok))
	}
	if logs.Len() != 3 {
		t.Errorf("three counts gave %d log lines", logs.Len())
	}
}
