package engine

import (
	"fmt"
	"runtime/debug"
	"time"

	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
)

const (
	// Proposals are passed on at least this often while the search keeps moving.
	burst = 500 * time.Microsecond
	// Checkpoints come at most once a period, and take at most one part in
	// checkpointShare of the time.
	checkpointPeriod = time.Second
	checkpointShare  = 100
)

// searchInput is news for the search.
type searchInput struct {
	// rows may hold pending evaluations too, which are passed over.
	rows  []record.Evaluation
	limit int
	// watch, if not 0, comes back as idleAfter once the search has no more to give.
	watch uint64
	// stop, if set, ends the asking. final then ends the search without waiting
	// for the points that are out.
	stop  record.Reason
	final bool
}

type searchOutput struct {
	proposals []search.Proposal
	idleAfter uint64
	// snapshot and archive are set together.
	snapshot []byte
	archive  *record.Archive
	// The last output has last set. It has a reason if every point was told.
	last   bool
	reason record.Reason
	err    error
}

// A searcher runs the search on its own goroutine, so that a slow algorithm
// never holds up results, leases or status.
type searcher struct {
	search  *search.Search
	inputs  *mailbox[searchInput]
	outputs *mailbox[searchOutput]
	limit   int
	final   bool
	watch   uint64
}

func startSearcher(s *search.Search) *searcher {
	return startSearcherWith(func() (*search.Search, error) { return s, nil })
}

// startSearcherWith also makes the search on the searcher's goroutine.
func startSearcherWith(load func() (*search.Search, error)) *searcher {
	r := &searcher{inputs: newMailbox[searchInput](), outputs: newMailbox[searchOutput]()}
	go func() {
		last := searchOutput{last: true}
		last.err = Guarded(func() (err error) {
			if r.search, err = load(); err != nil {
				return err
			}
			return r.run(&last)
		})
		r.outputs.Put(last)
	}()
	return r
}

// Guarded turns a panic in an algorithm into an error.
func Guarded(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the algorithm panicked: %v\n%s", cause, debug.Stack())
		}
	}()
	return call()
}

func (r *searcher) run(last *searchOutput) error {
	timer := time.NewTimer(checkpointPeriod)
	defer timer.Stop()
	changed, due := true, false
	for {
		if err := r.read(); err != nil {
			return err
		}
		moved, idle, err := r.advance()
		if err != nil {
			return err
		}
		if r.final || r.search.Ended() != "" {
			r.search.TellStragglers()
			last.reason = r.search.Ended()
			return r.checkpoint(last)
		}
		if changed = changed || moved; changed && due {
			began := time.Now()
			var output searchOutput
			if err := r.checkpoint(&output); err != nil {
				return err
			}
			r.outputs.Put(output)
			changed, due = false, false
			timer.Reset(max(checkpointPeriod, checkpointShare*time.Since(began)))
		}
		if !idle {
			signal(r.inputs.ready)
		} else if r.watch != 0 {
			r.outputs.Put(searchOutput{idleAfter: r.watch})
			r.watch = 0
		}
		select {
		case <-r.inputs.ready:
		case <-timer.C:
			due = true
		}
	}
}

func (r *searcher) read() error {
	for _, input := range r.inputs.take() {
		for i := range input.rows {
			if row := &input.rows[i]; row.Status != record.Pending {
				r.search.Finish(row.ID, row.Outcome, row.Status == record.Failed)
			}
		}
		r.limit, r.watch, r.final = input.limit, input.watch, r.final || input.final
		if input.stop != "" {
			if err := r.search.Close(input.stop); err != nil {
				return err
			}
		}
	}
	return nil
}

// advance steps the search for one burst, or until it is idle.
func (r *searcher) advance() (moved, idle bool, err error) {
	var proposals []search.Proposal
	for began := time.Now(); !idle && err == nil && time.Since(began) < burst; {
		var proposal search.Proposal
		var stepped bool
		proposal, stepped, err = r.search.Step(r.limit)
		moved, idle = moved || stepped, !stepped
		if proposal.ID != 0 {
			proposals = append(proposals, proposal)
		}
	}
	if len(proposals) > 0 {
		r.outputs.Put(searchOutput{proposals: proposals})
	}
	return moved, idle, err
}

func (r *searcher) checkpoint(output *searchOutput) error {
	snapshot, err := r.search.Snapshot()
	if err != nil {
		return err
	}
	output.snapshot, output.archive = snapshot, new(r.search.Archive())
	return nil
}
