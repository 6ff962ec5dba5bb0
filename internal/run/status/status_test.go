package status

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
)

func TestStates(t *testing.T) {
	got := []State{
		stateOf(&record.Progress{}, true),
		stateOf(&record.Progress{Detail: "no node"}, true),
		stateOf(&record.Progress{Reason: record.ReasonInterrupted}, false),
		stateOf(&record.Progress{Reason: record.ReasonModel}, false),
		stateOf(&record.Progress{Reason: record.ReasonExhausted}, true),
	}
	if want := []State{Running, Waiting, Interrupted, Failed, Finished}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
