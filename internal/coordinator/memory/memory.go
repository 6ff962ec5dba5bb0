// Package memory runs a search with no store and no scheduler, for the library and
// for benchmarks. With a window it makes the same evaluations as a coordinator.
package memory

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Config describes a run.
type Config struct {
	// Search needs a window. Its Spec is taken from the model.
	Search search.Config
	Model  work.Model
	// Slots, Retries and Timeout are as for a coordinator.
	Slots, Retries int
	Timeout        time.Duration
	// Patience, if not 0, is how many points may fail before any has succeeded.
	Patience int
}

// A Run holds the evaluations that [Execute] made.
type Run struct {
	Succeeded, Failed int

	config    Config
	search    *search.Search
	rows      []row
	lastError string
	fatal     bool
}

// A row has no objectives unless its evaluation has succeeded.
type row struct {
	point   problems.Point
	outcome problems.Outcome
	// postponed counts its attempts that were told "not now".
	postponed int32
}

// Execute searches until a limit is reached or ctx ends, which is no error.
func Execute(ctx context.Context, config Config) (*Run, error) {
	config.Search.Spec, config.Search.Ephemeral = config.Model.Spec(), true
	r := &Run{config: config, rows: make([]row, 0, min(config.Search.Budget, 1<<17))}
	var err error
	if r.search, err = search.New(config.Search); err != nil {
		return nil, err
	}
	if config.Slots <= 1 {
		err = r.evaluateInTurn(ctx)
	} else {
		err = r.evaluateInPool(ctx)
	}
	switch {
	case err != nil:
		return nil, err
	case r.fatal:
		return nil, errors.New(r.lastError)
	case r.Succeeded == 0 && r.Failed > 0:
		return nil, fmt.Errorf("the model failed on every point: %s", r.lastError)
	}
	if retraction := work.Audit(config.Model); retraction != nil {
		return nil, retraction
	}
	r.search.TellStragglers()
	return r, nil
}

// evaluateInTurn calls the model itself: handing a quick function to another
// goroutine would cost more than calling it.
func (r *Run) evaluateInTurn(ctx context.Context) error {
	runner := slots.NewRunner(r.config.Model, r.config.Timeout)
	return r.propose(ctx, func(task work.Task) {
		for again := true; again; {
			result := runner.Attempt(ctx, 0, task)
			if result.Failed() && ctx.Err() != nil {
				return
			}
			if task, again = r.settle(&result); again && result.Later && !pause(ctx, r.pauseOf(task.ID)) {
				return
			}
		}
	})
}

func (r *Run) evaluateInPool(ctx context.Context) error {
	// At most a window of points is out, so a delivery never waits.
	results := make(chan []work.Result, r.config.Search.Window)
	pool := slots.New(r.config.Model, slots.Config{Slots: r.config.Slots, Timeout: r.config.Timeout},
		func(done []work.Result) { results <- done })
	defer pool.Close()
	submit := func(task work.Task) { pool.Submit([]work.Task{task}) }
	for {
		if err := r.propose(ctx, submit); err != nil || r.hopeless() || r.search.Ended() != "" {
			return err
		}
		select {
		case done := <-results:
			for i := range done {
				if retry, again := r.settle(&done[i]); again && done[i].Later {
					time.AfterFunc(r.pauseOf(retry.ID), func() { submit(retry) }) // a closed pool drops it
				} else if again {
					submit(retry)
				}
			}
		case <-ctx.Done():
			return nil
		}
	}
}

// propose starts new points until the search has to wait or the run is over.
func (r *Run) propose(ctx context.Context, start func(work.Task)) error {
	for ctx.Err() == nil && !r.hopeless() {
		proposal, moved, err := r.search.Step(0)
		if err != nil || !moved {
			return err
		}
		if proposal.ID != 0 {
			r.rows = append(r.rows, row{point: proposal.Point})
			start(work.Task{Key: work.Key{ID: proposal.ID, Attempt: 1}, Point: proposal.Point})
		}
	}
	return nil
}

func (r *Run) pauseOf(id uint64) time.Duration { return scheduler.Pause(int(r.rows[id-1].postponed)) }

// pause reports false if ctx ends first.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-time.After(length):
		return true
	case <-ctx.Done():
		return false
	}
}

func (r *Run) hopeless() bool {
	return r.fatal || r.Succeeded == 0 && r.config.Patience > 0 && r.Failed >= r.config.Patience
}

// settle records a result, or returns the next attempt if the point has one left.
func (r *Run) settle(result *work.Result) (retry work.Task, again bool) {
	row := &r.rows[result.ID-1]
	switch {
	case !result.Failed():
		row.outcome = result.Outcome
		r.Succeeded++
	case r.fatal:
		return retry, false
	case result.Retracted != nil:
		r.lastError, r.fatal = result.Error, true
		return retry, false
	case result.Later:
		row.postponed++
		fallthrough
	case !result.Fatal && !result.Final && result.Attempt-int(row.postponed) <= r.config.Retries:
		return work.Task{Key: work.Key{ID: result.ID, Attempt: result.Attempt + 1}, Point: row.point}, true
	default:
		r.lastError, r.fatal = result.Error, result.Fatal
		r.Failed++
	}
	r.search.Finish(result.ID, result.Outcome, result.Failed())
	return retry, false
}

// Run returns the settings that an answer needs.
func (r *Run) Run() (record.Run, error) {
	return record.Run{Spec: r.config.Search.Spec, Noisy: r.config.Search.Noisy, Goal: r.config.Search.Goal}, nil
}

// Archive returns the algorithm's own answer.
func (r *Run) Archive() (record.Archive, error) { return r.search.Archive(), nil }

// Success returns an evaluation if it has succeeded.
func (r *Run) Success(id uint64) (evaluation record.Evaluation, ok bool) {
	row := &r.rows[id-1]
	return record.Evaluation{ID: id, Status: record.OK, Point: row.point, Outcome: row.outcome}, row.outcome.Objectives != nil
}

// Evaluations gives the successful ones, which are all that an answer needs.
func (r *Run) Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error] {
	return func(yield func(record.Evaluation, error) bool) {
		for id := fromID; id <= uint64(len(r.rows)); id++ {
			if evaluation, ok := r.Success(id); ok && !yield(evaluation, nil) {
				return
			}
		}
	}
}
