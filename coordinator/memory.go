package coordinator

import (
	"context"
	"fmt"
	"iter"

	"github.com/manyfront/manyfront/internal/search"
	"github.com/manyfront/manyfront/internal/slots"
	"github.com/manyfront/manyfront/internal/store"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A memoryRun needs no scheduler, since it has one worker, no retries and no store.
type memoryRun struct {
	spec              problems.Spec
	search            *search.Search
	rows              []store.Evaluation
	succeeded, failed int
	lastError         string
}

func optimizeInMemory(ctx context.Context, problem problems.Problem, options *Options) (*Result, error) {
	run := &memoryRun{spec: problem.Spec(), rows: make([]store.Evaluation, 0, min(options.Evaluations, 1<<17))}
	var err error
	run.search, err = search.New(search.Config{
		Spec: run.spec, Factory: options.Algorithm, Seed: options.Seed,
		Budget: options.Evaluations, Window: options.Window, Ephemeral: true,
	})
	if err != nil {
		return nil, err
	}
	if err := run.evaluate(ctx, work.FromProblem(problem), options); err != nil {
		return nil, err
	}
	if run.succeeded == 0 && run.failed > 0 {
		return nil, fmt.Errorf("the model failed on every point: %s", run.lastError)
	}
	run.search.TellStragglers()
	return newResult(ctx, run, run.succeeded, run.failed)
}

func (r *memoryRun) evaluate(ctx context.Context, model work.Model, options *Options) error {
	// At most a window of points is out, so a delivery never waits.
	results := make(chan []work.Result, options.Window)
	pool := slots.New(model, slots.Config{Slots: options.Slots}, func(done []work.Result) { results <- done })
	defer pool.Close()
	for ctx.Err() == nil {
		tasks, err := r.propose()
		if err != nil || r.search.Ended() != "" {
			return err
		}
		pool.Submit(tasks)
		select {
		case done := <-results:
			r.record(done)
			for len(results) > 0 {
				r.record(<-results)
			}
		case <-ctx.Done():
		}
	}
	return nil
}

func (r *memoryRun) propose() (tasks []work.Task, err error) {
	for {
		proposal, moved, err := r.search.Step(0)
		if err != nil || !moved {
			return tasks, err
		}
		if proposal.ID != 0 {
			r.rows = append(r.rows, store.Evaluation{ID: proposal.ID, Status: store.Pending, Point: proposal.Point})
			tasks = append(tasks, work.Task{Key: work.Key{ID: proposal.ID, Attempt: 1}, Point: proposal.Point})
		}
	}
}

func (r *memoryRun) record(results []work.Result) {
	for i := range results {
		result := &results[i]
		row := &r.rows[result.ID-1]
		if result.Failed() {
			row.Status, r.lastError = store.Failed, result.Error
			r.failed++
		} else {
			row.Status, row.Outcome = store.OK, result.Outcome
			r.succeeded++
		}
		r.search.Finish(result.ID, result.Outcome, result.Failed())
	}
}

func (r *memoryRun) Run() (store.Run, error) { return store.Run{Spec: r.spec}, nil }

func (r *memoryRun) Archive() (store.Archive, error) { return r.search.Archive(), nil }

func (r *memoryRun) Evaluations(fromID uint64) iter.Seq2[store.Evaluation, error] {
	return func(yield func(store.Evaluation, error) bool) {
		for _, row := range r.rows[fromID-1:] {
			if !yield(row, nil) {
				return
			}
		}
	}
}
