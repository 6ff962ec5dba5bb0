package node

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/manyfront/manyfront/internal/awake"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// maxRuns is how many runs a node keeps work for: the latest, and a few whose
// coordinators may yet be resumed.
const maxRuns = 4

// signalSpread is how far apart the processes of one job may get the same signal.
const signalSpread = time.Second

var errStopped = status.Error(codes.Unavailable, "the node has stopped")

// A desk holds a node's attempts until they are released, whatever becomes of
// the streams that brought them.
type desk struct {
	pool   *slots.Pool
	logger *zap.Logger

	mu      sync.Mutex
	runs    []*run // the latest is last
	session *session
	totals  Stats
	// unwanted lists the files of the results that were let go since the last sweep.
	unwanted []string
	// idleFor is the time without work since the last success, up to polled on clock.
	idleFor          time.Duration
	polled           time.Time
	clock            awake.Clock
	draining, closed bool
}

// A session is a coordinator's stream, and what has yet to be sent on it.
type session struct {
	caller *caller
	run    *run
	end    context.CancelCauseFunc
	news   chan struct{}
	unsent report
	// retired says that it only collects the work that has begun.
	retired bool
}

type report struct {
	results  []work.Result
	returned []work.Key
	draining bool
	audit    *pb.Audit
}

func newDesk(config *Config, logger *zap.Logger) *desk {
	// Every run submits through a share of this pool, with a deliver of its own.
	pool := slots.New(config.Model, slots.Config{Slots: config.Slots, Timeout: config.Timeout}, nil)
	d := &desk{pool: pool, logger: logger}
	d.polled = d.clock.Now()
	return d
}

// attach makes a stream the one that is served, and lists what the node holds
// of its run.
func (d *desk) attach(from *caller, end context.CancelCauseFunc) (*session, map[work.Key]work.Digest, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.closed:
		return nil, nil, errStopped
	case d.session != nil && d.session.run.id != from.run:
		return nil, nil, status.Error(codes.AlreadyExists, "the node is serving another run, and is free once that one stops")
	case d.session != nil && d.session.caller.coordinator != from.coordinator:
		return nil, nil, status.Error(codes.Aborted, "the node is serving another coordinator of this run, "+
			"as from a copy of its folder, and is free once that one stops")
	case d.draining && !d.holdsNothing() && !from.inherits(d.runs[len(d.runs)-1]):
		return nil, nil, status.Error(codes.AlreadyExists, "the node is draining the work of another run")
	case d.session != nil:
		d.session.end(status.Error(codes.Aborted, "a newer stream of the same run has taken over"))
	}
	r := d.promote(from)
	d.session = &session{caller: from, run: r, end: end, news: make(chan struct{}, 1)}
	d.tell(r, report{results: slices.Collect(maps.Values(r.finished)), draining: d.draining})
	return d.session, r.digests(), nil
}

// promote makes a run the latest. The others keep what has begun, but not their
// places in the queue.
func (d *desk) promote(from *caller) *run {
	var latest *run
	for _, r := range d.runs {
		if from.inherits(r) {
			latest = r
		}
	}
	d.runs = slices.DeleteFunc(d.runs, func(r *run) bool {
		if r == latest {
			return true
		}
		d.handBack(r, r.pool.Recall())
		return r.held() == 0
	})
	if latest == nil {
		latest = &run{id: from.run, coordinator: from.coordinator, open: map[work.Key]work.Digest{}, finished: map[work.Key]work.Result{}}
		latest.pool = d.pool.Share(func(results []work.Result) { d.deliver(latest, results) })
	}
	if len(d.runs) == maxRuns {
		d.logger.Warn("dropped the work of an old run", zap.String("run", d.runs[0].id), zap.Int("count", d.runs[0].held()))
		d.release(d.runs[0], d.runs[0].keys())
		d.runs = slices.Delete(d.runs, 0, 1)
	}
	d.runs = append(d.runs, latest)
	return latest
}

// detach reports whether the session was still being served.
func (d *desk) detach(s *session) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.session != s {
		return false
	}
	d.session = nil
	return !d.closed
}

// apply carries out an order. The rejected results end tasks that never start.
func (d *desk) apply(s *session, order work.Order, rejected []work.Result) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.session != s {
		return nil
	}
	r := s.run
	if len(order.Tasks) > 0 {
		// Only now is it certain that the coordinator's folder has its name.
		r.coordinator = s.caller.coordinator
	}
	d.release(r, order.Release)
	if order.Recall {
		d.handBack(r, r.pool.Recall())
	}
	if r.held()+len(order.Tasks)+len(rejected) > wire.MaxHeld {
		return status.Errorf(codes.ResourceExhausted, "a node holds at most %d attempts", wire.MaxHeld)
	}
	for _, result := range rejected {
		if r.admit(result.Key, result.PointDigest) {
			d.record(r, result)
		}
	}
	fresh := slices.DeleteFunc(order.Tasks, func(task work.Task) bool { return !r.admit(task.Key, work.DigestOf(task.Point)) })
	for i := range fresh {
		fresh[i].Timeout = s.caller.timeout
	}
	if !d.draining && !s.retired {
		r.pool.Submit(fresh)
		return nil
	}
	for _, task := range fresh {
		d.handBack(r, []work.Key{task.Key})
	}
	return nil
}

// deliver holds back a failure by SIGTERM for a moment. Slurm signals all
// processes of a job, and the model may die before the node begins to drain.
func (d *desk) deliver(r *run, results []work.Result) {
	if slices.ContainsFunc(results, terminated) {
		time.AfterFunc(signalSpread, func() { d.settle(r, results) })
		return
	}
	d.settle(r, results)
}

// terminated also knows the status with which a shell passes the signal on.
func terminated(result work.Result) bool {
	cause := human.FirstLine(result.Error)
	return strings.Contains(cause, "signal (terminated)") || strings.Contains(cause, "status 143")
}

func (d *desk) settle(r *run, results []work.Result) {
	d.mu.Lock()
	for _, result := range results {
		switch {
		case r.open[result.Key] != result.PointDigest: // released just as it ended
			d.letGo(result)
		case d.draining && result.Failed() && result.Retracted == nil:
			// Whatever stops the node, such as Slurm, often signals the model too.
			d.handBack(r, []work.Key{result.Key})
			d.letGo(result)
		default:
			d.record(r, result)
		}
	}
	d.mu.Unlock()
	for _, result := range results {
		if result.Failed() && !result.Later {
			cause := human.FirstLine(result.Error)
			d.logger.Warn("an evaluation failed", zap.Uint64("id", result.ID), zap.String("cause", cause))
		}
	}
}

func (d *desk) record(r *run, result work.Result) {
	delete(r.open, result.Key)
	r.finished[result.Key] = result
	d.totals.BusySeconds += result.Seconds
	if !result.Failed() {
		d.totals.Succeeded++
		d.idleFor, d.polled = 0, d.clock.Now()
	} else if !result.Later {
		d.totals.Failed++
	}
	d.tell(r, report{results: []work.Result{result}})
}

// release forgets attempts, and cancels those that have not ended.
func (d *desk) release(r *run, keys []work.Key) {
	var unfinished []work.Key
	for _, key := range keys {
		d.letGo(r.finished[key])
		delete(r.finished, key)
		if r.open[key] != 0 {
			delete(r.open, key)
			unfinished = append(unfinished, key)
		}
	}
	r.pool.Cancel(unfinished)
}

// handBack forgets open attempts. A coordinator that is not connected learns it
// from their absence when it returns.
func (d *desk) handBack(r *run, keys []work.Key) {
	for _, key := range keys {
		delete(r.open, key)
	}
	d.tell(r, report{returned: keys})
}

// tell queues news for the run's coordinator, if it is connected.
func (d *desk) tell(r *run, news report) {
	s := d.session
	if s == nil || s.run != r {
		return
	}
	s.unsent.results = append(s.unsent.results, news.results...)
	s.unsent.returned = append(s.unsent.returned, news.returned...)
	s.unsent.draining = s.unsent.draining || news.draining
	s.unsent.audit = cmp.Or(news.audit, s.unsent.audit)
	select {
	case s.news <- struct{}{}:
	default:
	}
}

// audit checks the model's results for the coordinator, if one is connected.
func (d *desk) audit(model work.Model) {
	auditor, audits := model.(work.Auditor)
	if !audits || !d.connected() {
		return
	}
	found := auditor.Audit()
	if found != nil {
		d.logger.Error("results are taken back: " + found.Reason)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.session != nil {
		d.tell(d.session.run, report{audit: wire.EncodeAudit(found)})
	}
}

// recalls reports whether the node has served that run of late, and how many of its attempts it holds.
func (d *desk) recalls(runID string) (known bool, held int) {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, r := range d.runs {
		if r.id == runID {
			known, held = true, held+r.held()
		}
	}
	return known, held
}

// collect takes what has yet to be sent.
func (d *desk) collect(s *session) report {
	d.mu.Lock()
	defer d.mu.Unlock()
	unsent := s.unsent
	s.unsent = report{}
	return unsent
}

// finish drops all work of the session's run.
func (d *desk) finish(s *session) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.release(s.run, s.run.keys())
	s.unsent = report{}
}

// retire has a session take no new work.
func (d *desk) retire(s *session) {
	d.mu.Lock()
	defer d.mu.Unlock()
	s.retired = true
	d.tell(s.run, report{draining: true})
	d.handBack(s.run, s.run.pool.Recall())
}

// drain hands back the waiting tasks, and from now on every new one.
func (d *desk) drain() {
	d.mu.Lock()
	defer d.mu.Unlock()
	for _, r := range d.runs {
		d.tell(r, report{draining: !d.draining})
		d.handBack(r, r.pool.Recall())
	}
	d.draining = true
}

// abandon drains, and then cancels and hands back the running attempts. It
// returns their number.
func (d *desk) abandon() int {
	d.drain()
	d.mu.Lock()
	defer d.mu.Unlock()
	cancelled := 0
	for _, r := range d.runs {
		keys := slices.Collect(maps.Keys(r.open))
		r.pool.Cancel(keys)
		d.handBack(r, keys)
		cancelled += len(keys)
	}
	return cancelled
}

// close ends the stream and accepts no other.
func (d *desk) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.closed = true
	if d.session != nil {
		d.session.end(errStopped)
	}
}
