// Package engine is the coordinator's loop. It owns the clock, the store and the
// links to workers, and drives the two pure state machines: the search and the
// scheduler.
package engine

import (
	"context"
	"crypto/rand"
	mathrand "math/rand/v2"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/awake"
	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/version"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	tick = 200 * time.Millisecond
	// An idle run writes its progress this often, to keep its clock and spare the disk.
	heartbeat = 5 * time.Second
)

// Config describes one coordinator of a run.
type Config struct {
	// Store is open on Dir. Run replaces the settings in it.
	Store *store.Writer
	Dir   string
	Run   record.Run

	Factory algorithms.Factory
	// Rebuild ignores the saved state, because the algorithm or its options changed.
	Rebuild bool
	// Window, Noisy, Stalled and Target are as in search.Config.
	Window  int
	Noisy   bool
	Stalled int
	Target  map[string]float64
	// Time, if not 0, limits the time that coordinators spend on the run.
	Time    time.Duration
	Retries int
	// InitialFailures is as in scheduler.Config.
	InitialFailures int
	// After a stop for a model that never worked, KeepFailures says that the user
	// vouches for the model, and Unmended that nothing is known to have changed.
	KeepFailures, Unmended bool
	// Builtin says that the model is ours, so that no point can have killed a coordinator.
	Builtin bool
	// Under returns these settings for the same study with other limits.
	Under func(*study.Study) Config

	// Model is evaluated on Slots local slots, if there are any.
	Model   work.Model
	Slots   int
	Timeout time.Duration
	// Files, if set, takes collected files into Dir. Collect says that Model collects them.
	Files   *collected.Folder
	Collect bool
	// InProcess lets local points be evaluated before they are on disk.
	InProcess bool
	// Events brings news of remote nodes. Alone says that there will be none.
	Events *Events
	Alone  bool

	// Closing Drain stops the run once the running evaluations have ended.
	Drain <-chan struct{}
	// Observe, if set, is called a few times a second from the loop.
	Observe func(State)
	Logger  *zap.Logger
}

// NewRun returns the settings of a new run, with a drawn seed that is short
// enough to type again.
func NewRun() record.Run {
	return record.Run{ID: rand.Text(), Created: time.Now(), Version: version.String(), Seed: uint64(mathrand.Uint32())}
}

// State is how a run stands.
type State struct {
	record.Progress
	Load scheduler.Load
	// Stopping is set once the run only waits for running work.
	Stopping bool
	// Budget and Time are the limits as they are now, or 0.
	Budget int
	Time   time.Duration
}

type engine struct {
	config    Config
	scheduler *scheduler.Scheduler
	searcher  *searcher
	persister *persister
	journal   journal

	progress record.Progress
	load     scheduler.Load
	began    time.Time
	// earlier is the seconds that earlier coordinators spent.
	earlier float64
	// bygoneVersions counts the first versions of the model, of which no result stands.
	bygoneVersions int
	// batch gathers what the next flush will store.
	batch   record.Batch
	written time.Time

	// stop is why the run was told to end early, and failure the error behind it.
	stop    record.Reason
	failure error
	// searched is set once the searcher has gone, and reason is then its own.
	searched bool
	reason   record.Reason
	// deaf is set while requests cannot be served, which is logged once.
	deaf bool

	clock awake.Clock
	// slept is the suspended time that has been acted on, and ticked the run's seconds at the last tick.
	slept  time.Duration
	ticked float64
	// wake fires when a point has backed off for long enough.
	wake *time.Timer
	// asked numbers the searcher's inputs. With watching, it is to say when it has no more
	// to give for the last, and starved says that it has.
	asked             uint64
	watching, starved bool
	outageVictims     []uint64
	auditing          map[string]bool
	inOutage          bool
	saidNotNow        time.Time
}

// Run carries the run on until it stops, and returns its last progress. When ctx
// ends it stops at once, leaving the run resumable. The error is set if the run
// failed.
func Run(ctx context.Context, config Config) (record.Progress, error) {
	e := &engine{config: config, journal: journal{logger: config.Logger, spec: &config.Run.Spec}, wake: time.NewTimer(tick)}
	defer e.wake.Stop()
	var found *search.Search
	if err := Guarded(func() (err error) { found, err = e.restore(); return err }); err != nil {
		return e.progress, err
	}
	spare := reserveIn(config.Dir)
	defer spare.release()
	spare.hold()
	e.persister = startPersister(config.Store, config.Files, spare.release)
	e.searcher = startSearcher(found)
	if config.Slots > 0 {
		defer startLocal(&config).close()
	}
	e.loop(ctx)
	return e.conclude()
}

func (e *engine) loop(ctx context.Context) {
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	drain := e.config.Drain
	for {
		e.step()
		if e.stop == "" && e.searched || e.stop != "" && e.load.Running == 0 {
			e.audit(ctx)
			return
		}
		select {
		case <-e.config.Events.ready:
		case <-e.searcher.outputs.ready:
		case <-e.wake.C:
		case <-ticker.C:
			e.onTick()
		case <-drain:
			drain = nil
			e.beginStop(record.ReasonInterrupted, nil)
		case trouble := <-e.persister.troubles:
			e.beginStop(record.ReasonError, trouble.err)
			if !trouble.rescued {
				return
			}
		case <-ctx.Done():
			e.beginStop(record.ReasonInterrupted, nil)
			e.step()
			return
		}
	}
}

// step takes in all news, then acts on it.
func (e *engine) step() {
	now := e.now()
	e.takeEvents(now)
	e.takeSearchOutputs()
	if e.stop == "" && e.scheduler.Broken() {
		e.beginStop(record.ReasonModel, nil)
	}
	e.flush(now)
	if e.starved && e.load.Queued > 0 && e.scheduler.Starved() {
		e.flush(now)
	}
	e.reopenAfterOutage()
}

func (e *engine) takeSearchOutputs() {
	for _, output := range e.searcher.outputs.take() {
		for _, proposal := range output.proposals {
			e.scheduler.Add(proposal.ID, proposal.Point)
		}
		if output.snapshot != nil {
			e.batch.Snapshot, e.batch.Archive = output.snapshot, output.archive
			e.progress.Fronts = output.archive.Fronts()
		}
		e.starved = e.starved || output.idleAfter == e.asked && e.watching
		if output.last {
			e.searched, e.reason = true, output.reason
		}
		if output.err != nil {
			e.beginStop(record.ReasonError, output.err)
		}
	}
}

// flush passes the scheduler's output on: to the store first, so that a snapshot
// can never reach the disk before the results that it knows.
func (e *engine) flush(now time.Time) {
	output := e.scheduler.Flush(now)
	load := e.scheduler.Load()
	ended := false
	for i := range output.Rows {
		if row := &output.Rows[i]; row.Status != record.Pending {
			ended = true
			e.count(row)
			e.journal.evaluation(now, row)
		}
	}
	e.journal.nodes(output.Changes)
	e.outageVictims = append(e.outageVictims, output.Reopen...)
	if !output.Wake.IsZero() {
		e.wake.Reset(output.Wake.Sub(now))
	}
	e.progress.Pending = load.Pending
	e.progress.Seconds, e.progress.Updated = e.earlier+now.Sub(e.began).Seconds(), now.Add(e.clock.Suspended())

	waiting := output.Orders[:0]
	for _, dispatch := range output.Orders {
		if e.config.InProcess && dispatch.Node.Name == localName {
			dispatch.Link.Send(dispatch.Order)
		} else {
			waiting = append(waiting, dispatch)
		}
	}
	if len(output.Rows)+len(output.Nodes) > 0 || e.batch.Snapshot != nil || e.batch.Run != nil || now.Sub(e.written) >= heartbeat {
		e.batch.Evaluations, e.batch.Nodes, e.batch.Progress = output.Rows, output.Nodes, new(e.progress)
		e.persister.add(&e.batch, waiting)
		e.batch, e.written = record.Batch{}, now
	}
	if ended || load.Wanted != e.load.Wanted || load.Queued > 0 && !e.watching {
		e.asked, e.watching, e.starved = e.asked+1, load.Queued > 0, false
		input := searchInput{rows: output.Rows, limit: load.Wanted}
		if e.watching {
			input.watch = e.asked
		}
		e.searcher.inputs.Put(input)
	}
	e.load = load
}

func (e *engine) count(row *record.Evaluation) {
	if !e.config.Run.Free(row.ID) {
		e.progress.Count(row.Status, 1)
	}
}

func (e *engine) onTick() {
	e.serveRequests()
	e.noteWaiting()
	if limit := e.config.Time; limit > 0 && e.progress.Seconds-e.progress.TimeBase >= limit.Seconds() {
		e.beginStop(record.ReasonTime, nil)
	}
	if e.config.Observe != nil {
		e.config.Observe(State{Progress: e.progress, Load: e.load, Stopping: e.stop != "", Budget: e.config.Run.Budget, Time: e.config.Time})
	}
}
