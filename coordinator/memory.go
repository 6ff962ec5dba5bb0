package coordinator

import (
	"context"
	"fmt"
	"iter"

	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A memoryRun needs no scheduler, since it has one worker, no retries and no store.
type memoryRun struct {
	spec              problems.Spec
	search            *search.Search
	rows              []memoryRow
	succeeded, failed int
	lastError         string
}

// A memoryRow has no objectives unless its evaluation has succeeded.
type memoryRow struct {
	point   problems.Point
	outcome problems.Outcome
}

func optimizeInMemory(ctx context.Context, problem problems.Problem, options *Options) (*Result, error) {
	run := &memoryRun{spec: problem.Spec(), rows: make([]memoryRow, 0, min(options.Evaluations, 1<<17))}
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
	if options.Slots == 1 {
		// Handing a quick function to another goroutine would cost more than calling it.
		runner := slots.NewRunner(model, 0)
		return r.propose(ctx, func(task work.Task) {
			if result := runner.Attempt(ctx, 0, task); !result.Failed() || ctx.Err() == nil {
				r.record(&result)
			}
		})
	}
	// At most a window of points is out, so a delivery never waits.
	results := make(chan []work.Result, options.Window)
	pool := slots.New(model, slots.Config{Slots: options.Slots}, func(done []work.Result) { results <- done })
	defer pool.Close()
	for {
		err := r.propose(ctx, func(task work.Task) { pool.Submit([]work.Task{task}) })
		if err != nil || r.search.Ended() != "" {
			return err
		}
		select {
		case done := <-results:
			for i := range done {
				r.record(&done[i])
			}
		case <-ctx.Done():
			return nil
		}
	}
}

// propose starts new points until the search has to wait or ctx ends.
func (r *memoryRun) propose(ctx context.Context, start func(work.Task)) error {
	for ctx.Err() == nil {
		proposal, moved, err := r.search.Step(0)
		if err != nil || !moved {
			return err
		}
		if proposal.ID != 0 {
			r.rows = append(r.rows, memoryRow{point: proposal.Point})
			start(work.Task{Key: work.Key{ID: proposal.ID, Attempt: 1}, Point: proposal.Point})
		}
	}
	return nil
}

func (r *memoryRun) record(result *work.Result) {
	if result.Failed() {
		r.lastError = result.Error
		r.failed++
	} else {
		r.rows[result.ID-1].outcome = result.Outcome
		r.succeeded++
	}
	r.search.Finish(result.ID, result.Outcome, result.Failed())
}

func (r *memoryRun) Run() (record.Run, error) { return record.Run{Spec: r.spec}, nil }

func (r *memoryRun) Archive() (record.Archive, error) { return r.search.Archive(), nil }

// Evaluations gives the successful ones, which are all that an answer needs.
func (r *memoryRun) Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error] {
	return func(yield func(record.Evaluation, error) bool) {
		for id := fromID; id <= uint64(len(r.rows)); id++ {
			row := &r.rows[id-1]
			evaluation := record.Evaluation{ID: id, Status: record.OK, Point: row.point, Outcome: row.outcome}
			if row.outcome.Objectives != nil && !yield(evaluation, nil) {
				return
			}
		}
	}
}
