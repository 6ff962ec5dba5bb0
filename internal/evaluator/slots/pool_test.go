package slots

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
	"unicode/utf8"

	"go.uber.org/goleak"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A model has one objective, which the function computes.
type model func(ctx context.Context, slot int, task work.Task) (float64, error)

func (model) Spec() problems.Spec {
	return problems.Spec{Objectives: []problems.Objective{{Name: "cost"}}}
}
func (model) Close() error { return nil }

func (m model) Evaluate(ctx context.Context, slot int, task work.Task) (problems.Outcome, error) {
	value, err := m(ctx, slot, task)
	return problems.Outcome{Objectives: []float64{value}}, err
}

func key(id uint64) work.Key { return work.Key{ID: id, Attempt: 1} }

func tasks(first, last uint64) (list []work.Task) {
	for id := first; id <= last; id++ {
		list = append(list, work.Task{Key: key(id)})
	}
	return list
}

func inbox() (chan work.Result, func([]work.Result)) {
	results := make(chan work.Result, 1000)
	return results, func(batch []work.Result) {
		for _, result := range batch {
			results <- result
		}
	}
}

func TestOverlappingCallsHaveDifferentSlots(t *testing.T) {
	var taken [4]atomic.Bool
	results, deliver := inbox()
	pool := New(model(func(_ context.Context, slot int, task work.Task) (float64, error) {
		if taken[slot].Swap(true) {
			return 0, errors.New("the slot is in use")
		}
		defer taken[slot].Store(false)
		time.Sleep(time.Microsecond)
		return float64(task.ID), nil
	}), Config{Slots: len(taken)}, deliver)
	defer pool.Close()
	for first := uint64(1); first < 500; first += 10 {
		pool.Submit(tasks(first, first+9))
	}
	sum := 0.0
	for range 500 {
		result := <-results
		if result.Failed() {
			t.Fatal(result.Error)
		}
		sum += result.Outcome.Objectives[0]
	}
	if sum != 500*501/2 {
		t.Errorf("the results add up to %v", sum)
	}
}

func TestFailures(t *testing.T) {
	for want, m := range map[string]model{
		"the model panicked: boom":  func(context.Context, int, work.Task) (float64, error) { panic("boom") },
		`objective "cost" is NaN`:   func(context.Context, int, work.Task) (float64, error) { return math.NaN(), nil },
		"the model failed and gave": func(context.Context, int, work.Task) (float64, error) { return 0, errors.New("") },
		"the model cannot start":    func(context.Context, int, work.Task) (float64, error) { return 0, work.ErrCannotStart },
		"timed out after 50ms\nlog": func(ctx context.Context, _ int, _ work.Task) (float64, error) {
			<-ctx.Done()
			return 0, fmt.Errorf("%w\nlog", ctx.Err())
		},
	} {
		results, deliver := inbox()
		config := Config{Slots: 1}
		if strings.HasPrefix(want, "timed out") {
			config.Timeout = 50 * time.Millisecond
		}
		pool := New(m, config, deliver)
		pool.Submit(tasks(1, 1))
		if result := <-results; !strings.HasPrefix(result.Error, want) || result.Fatal != (want == "the model cannot start") {
			t.Errorf("got %+v, want %q", result, want)
		}
		pool.Close()
	}
}

func TestALongErrorKeepsItsCauseAndItsEnd(t *testing.T) {
	text := work.ClipError("cause \xff\n" + strings.Repeat("é", 10_000) + "end")
	if len(text) > 4096 || !utf8.ValidString(text) || !strings.HasPrefix(text, "cause \uFFFD\n") || !strings.HasSuffix(text, "éend") {
		t.Errorf("%d bytes: %q", len(text), text)
	}
}

func TestCancelRecallShareAndClose(t *testing.T) {
	started := make(chan uint64, 10)
	results, deliver := inbox()
	pool := New(model(func(ctx context.Context, _ int, task work.Task) (float64, error) {
		started <- task.ID
		if task.ID != 3 {
			<-ctx.Done()
		}
		return 0, ctx.Err()
	}), Config{Slots: 1}, deliver)
	sharedResults, sharedDeliver := inbox()
	shared := pool.Share(sharedDeliver)

	pool.Submit(tasks(1, 4))
	shared.Submit(tasks(3, 4))
	first := <-started
	pool.Cancel([]work.Key{key(3)})
	if recalled := pool.Recall(); !slices.Equal(recalled, []work.Key{key(2), key(4)}) {
		t.Errorf("recalled %v", recalled)
	}
	pool.Cancel([]work.Key{key(1)})
	if order := []uint64{first, <-started, <-started}; !slices.Equal(order, []uint64{1, 3, 4}) {
		t.Errorf("started %v", order)
	}
	pool.Close()
	if result := <-sharedResults; result.Key != key(3) || result.Failed() || len(results)+len(sharedResults) > 0 {
		t.Errorf("got %+v, and %d results of cancelled work", result, len(results)+len(sharedResults))
	}
}

func BenchmarkOverhead(b *testing.B) {
	const batch = 256
	done, count := make(chan struct{}), 0
	pool := New(model(func(context.Context, int, work.Task) (float64, error) { return 0, nil }), Config{Slots: 1}, func([]work.Result) {
		if count++; count%batch == 0 {
			done <- struct{}{}
		}
	})
	defer pool.Close()
	list := tasks(1, batch)
	for b.Loop() {
		pool.Submit(list)
		<-done
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*batch), "ns/task")
}
