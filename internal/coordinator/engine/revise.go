package engine

import (
	"errors"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/work"
)

// serveRequests applies what users have left in the run's folder.
func (e *engine) serveRequests() {
	err := steering.Serve(e.config.Dir, e.config.Run.Requests, true, func(request *steering.Request) (*steering.Change, error) {
		change, err := e.revise(func(change *steering.Change) error { return change.Plan(request) })
		if err == nil && !change.Empty() {
			e.config.Logger.Info(change.Request.Result, zap.String("command", request.Command), zap.String("by", request.By))
		}
		return change, err
	})
	if err != nil && !e.deaf {
		e.config.Logger.Warn("requests cannot be served", zap.Error(err))
	}
	e.deaf = err != nil
}

// revise changes the run under the loop's feet: it waits until all is stored, commits
// what plan makes of that, and resumes the search from the store.
func (e *engine) revise(plan func(*steering.Change) error) (*steering.Change, error) {
	e.flush(e.clock.Now())
	if err := e.awaitStore(); err != nil {
		return nil, err
	}
	change, err := steering.NewChange(e.config.Store, e.config.Run, e.progress)
	if err == nil {
		err = plan(change)
	}
	if err != nil || change.Empty() {
		return change, err
	}
	if err := e.config.Store.Commit(&change.Batch); err != nil {
		return nil, err
	}
	if change.Study != nil {
		e.config = e.config.Under(change.Study)
		e.scheduler.SetInitialFailures(e.config.InitialFailures)
	}
	e.config.Run, e.progress = *change.Run, *change.Progress
	if change.Halt {
		e.beginStop(record.ReasonInterrupted, nil)
		return change, nil
	}
	for _, row := range change.Evaluations {
		if row.Status == record.Pending {
			e.scheduler.Reopen(row)
		}
	}
	e.restartSearch()
	return change, nil
}

// A receipt is a link that only notes its order, which leaves after the commit.
type receipt chan struct{}

func (r receipt) Send(work.Order) { close(r) }

// awaitStore returns once the persister has nothing left, and so stays off the store.
func (e *engine) awaitStore() error {
	stored := make(receipt)
	e.persister.add(&record.Batch{Progress: new(e.progress)}, []scheduler.Dispatch{{Link: stored}})
	select {
	case <-stored:
		return nil
	case <-e.persister.done:
		return e.persister.err
	}
}

// restartSearch does not wait for the old searcher, which may be deep in an Ask. What
// that has proposed and the loop has not taken was never stored, and is dropped.
func (e *engine) restartSearch() {
	e.searcher.inputs.Put(searchInput{final: true})
	// The reader sees the run as it is now, so each later result comes once, from the loop.
	reader, err := store.Open(e.config.Dir)
	config := e.config
	e.searcher = startSearcherWith(func() (*search.Search, error) {
		if err != nil {
			return nil, err
		}
		found, err := recoverSearch(&config, reader, nil)
		return found, errors.Join(err, reader.Close())
	})
	e.searcher.inputs.Put(searchInput{stop: e.stop})
	e.searched, e.reason = false, ""
	e.load.Wanted = -1 // so that the next flush gives it a limit
}
