package slots

import (
	"context"
	"testing"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// heldBatcher announces each batch, and answers it when told to or cancelled.
type heldBatcher struct {
	work.Model
	batches chan []work.Task
	answer  chan struct{}
}

func (heldBatcher) Spec() problems.Spec { return problems.Spec{} }
func (heldBatcher) BatchSize() int      { return 3 }

func (b heldBatcher) EvaluateBatch(ctx context.Context, _ int, tasks []work.Task, deliver func([]work.Result)) {
	b.batches <- tasks
	select {
	case <-b.answer:
	case <-ctx.Done():
	}
	for _, task := range tasks {
		deliver([]work.Result{{Key: task.Key}})
	}
}

func TestBatchEndsOnlyWhenAllOfItIsCancelled(t *testing.T) {
	model, delivered := heldBatcher{batches: make(chan []work.Task), answer: make(chan struct{})}, make(chan work.Key, 7)
	pool := New(model, Config{Slots: 1}, func(results []work.Result) { delivered <- results[0].Key })
	defer pool.Close()
	var tasks []work.Task
	var keys []work.Key
	for id := range uint64(7) {
		keys = append(keys, work.Key{ID: id + 1, Attempt: 1})
		tasks = append(tasks, work.Task{Key: keys[id]})
	}
	pool.Submit(tasks)
	if first := <-model.batches; len(first) != 3 || pool.Running() != 1 {
		t.Fatalf("the first batch is %v", first)
	}
	pool.Cancel(keys[:3])
	<-model.batches
	pool.Cancel(keys[4:5])
	if recalled := pool.Recall(); len(recalled) != 1 || recalled[0] != keys[6] {
		t.Errorf("recalled %v", recalled)
	}
	model.answer <- struct{}{}
	if a, b := <-delivered, <-delivered; a != keys[3] || b != keys[5] {
		t.Errorf("delivered %v and %v", a, b)
	}
}
