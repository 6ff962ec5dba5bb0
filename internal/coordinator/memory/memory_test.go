package memory

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/manyfront/manyfront/algorithms/random"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// flaky fails the first attempts at every point.
type flaky struct {
	failures int
	cause    error
	calls    atomic.Int64
}

func (*flaky) Spec() problems.Spec {
	return problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 1}},
		Objectives: []problems.Objective{{Name: "f"}},
	}
}

func (m *flaky) Evaluate(_ context.Context, _ int, task work.Task) (problems.Outcome, error) {
	if m.calls.Add(1); task.Attempt <= m.failures {
		return problems.Outcome{}, m.cause
	}
	return problems.Outcome{Objectives: []float64{task.Point[0]}}, nil
}

func (*flaky) Close() error { return nil }

func TestOneRetryRuleWhateverTheSlots(t *testing.T) {
	busy := errors.New("busy")
	for _, slots := range []int{1, 3} {
		execute := func(model *flaky, patience int) (*Run, error) {
			return Execute(t.Context(), Config{
				Search: search.Config{Factory: random.New(random.Defaults()), Budget: 50, Window: 4},
				Model:  model, Slots: slots, Retries: 2, Patience: patience,
			})
		}
		model := &flaky{failures: 2, cause: busy}
		if run := testkit.Must(execute(model, 0)); run.Succeeded != 50 || run.Failed != 0 || model.calls.Load() != 150 {
			t.Errorf("%d slots: %d succeeded and %d failed in %d calls", slots, run.Succeeded, run.Failed, model.calls.Load())
		}
		for _, c := range []struct {
			model       *flaky
			patience    int
			least, most int64
		}{
			{&flaky{failures: 3, cause: busy}, 0, 150, 150},
			{&flaky{failures: 3, cause: busy}, 10, 30, 42},
			{&flaky{failures: 3, cause: work.ErrCannotStart}, 0, 1, 4},
		} {
			_, err := execute(c.model, c.patience)
			if calls := c.model.calls.Load(); err == nil || calls < c.least || calls > c.most {
				t.Fatalf("%d slots, patience %d: %d calls, and the error %v", slots, c.patience, calls, err)
			}
			testkit.Contains(t, err.Error(), c.model.cause.Error())
		}
	}
}

func TestNotNowCostsNoTry(t *testing.T) {
	for _, slots := range []int{1, 3} {
		model := &flaky{failures: 1, cause: fmt.Errorf("no licence: %w", problems.ErrLater)}
		run, err := Execute(t.Context(), Config{
			Search: search.Config{Factory: random.New(random.Defaults()), Budget: 3, Window: 3}, Model: model, Slots: slots,
		})
		if err != nil || run.Succeeded != 3 || model.calls.Load() != 6 {
			t.Errorf("on %d slots: %+v after %d calls (%v)", slots, run, model.calls.Load(), err)
		}
	}
}
