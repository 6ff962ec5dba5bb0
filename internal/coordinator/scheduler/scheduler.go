// Package scheduler decides which worker evaluates which point, and what a
// failure means. It is a pure state machine: events and the time go in, and rows
// to store and orders to send come out.
package scheduler

import (
	"cmp"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// How long a resumed run waits for a node that had one of its points. A node takes
// up to 14 s to notice that the coordinator before has fallen silent.
const reclaimPeriod = 20 * time.Second

const noteCoordinatorStopped = "the coordinator stopped"

// WasConnected reports whether a stored node was connected when its coordinator
// stopped or was killed.
func WasConnected(node *record.Node) bool {
	switch node.State {
	case record.NodeActive, record.NodeDraining, record.NodeSetAside:
		return true
	default:
		return node.Note == noteCoordinatorStopped
	}
}

// Config describes a scheduler.
type Config struct {
	// Retries is how often a failed point is tried again.
	Retries int
	// Prefetch is the most tasks that may wait behind busy slots, over all workers.
	Prefetch int
	// Alone says that no worker but the first will ever join.
	Alone bool
	// Direct says that the model is a function in this process, which is tried
	// again at once and never probed.
	Direct bool
	// Past is the run's totals so far, and Worked up to ProbePoints of its successes.
	Past   record.Progress
	Worked []record.Evaluation
	// InitialFailures, if not 0, is how many points may fail before any has worked.
	InitialFailures int
	// Patience, from 1, multiplies the failures in a row that end a run.
	Patience int
}

// Output is what the scheduler wants done. The rows must be on disk before an
// order leaves the process.
type Output struct {
	// Rows are the evaluations that changed. One that has ended appears once.
	Rows   []record.Evaluation
	Nodes  []record.Node
	Orders []Dispatch
	// Changes are the nodes whose state changed, for the log.
	Changes []record.Node
	// Reopen lists failed evaluations that turn out to have met an outage.
	Reopen []uint64
	// Wake, if not zero, is when a Flush will have something to hand out.
	Wake time.Time
}

// A Dispatch is an order for one connection.
type Dispatch struct {
	Node  work.Node
	Link  work.Link
	Order work.Order
}

// A point is an evaluation that has not ended.
type point struct {
	record.Evaluation
	digest work.Digest
	// stale is the last attempt from before the evaluation was reopened.
	stale int
	// holders are its live attempts. A returning node can make it more than one.
	holders []attempt
	// failedOn lists the workers where it failed.
	failedOn []*worker
	// counted is the latest attempt whose failure counted, so that a result sent
	// twice counts once.
	counted int
	// lost lists the attempts that counted as losses and may yet return.
	lost []int
	// claimant is a node, from before a resume, that may still have the point.
	claimant *worker
	// firstFailed and lastFailed place its counted failures in the order of dispatch.
	firstFailed, lastFailed uint64
	// waived lets it have its last try without a witness.
	waived bool
	// postponed counts the times in a row that the model said "not now", the last
	// when the run had postponedAt successes.
	postponed, postponedAt int
	waitsSince             time.Time
	// doubted is its last failure, while that awaits a witness or comes from a worker
	// that has never succeeded. That one is believed from doubtEnds on.
	doubted   *failure
	doubtEnds time.Time
	queued    bool
	changed   bool
}

type attempt struct {
	worker *worker
	number int
	// lastChance is set if it began with no loss to spare.
	lastChance bool
}

type failure struct {
	worker *worker
	result work.Result
}

// A Scheduler holds the points that have not ended, and the workers.
type Scheduler struct {
	config Config
	now    time.Time
	points map[uint64]*point
	// fresh holds the points never handed out, and again the others that wait.
	fresh, again []*point
	workers      map[string]*worker
	// connected is in order of joining.
	connected []*worker
	// dispatched counts the tasks handed out, and so orders them.
	dispatched uint64
	reclaimEnd time.Time
	stopped    bool
	health     health
	evidence   evidence
	began      time.Time
	// wokeUntil is the end of the moment after a suspension, in which streams break.
	wokeUntil time.Time
	// serving says, as of the last Flush, that some worker is in service.
	serving bool
	// successes counts those of this coordinator, and pace is a running mean of their seconds.
	successes int
	pace      float64
	// notNow is what the model last said when it postponed a point.
	notNow string

	changed  []*point
	touched  []*worker
	changes  []record.Node
	reopened []uint64
}

// New makes a scheduler at the given time. The nodes are those of earlier
// coordinators of the run.
func New(config Config, now time.Time, nodes []record.Node) *Scheduler {
	s := &Scheduler{
		config:     config,
		now:        now,
		points:     map[uint64]*point{},
		workers:    map[string]*worker{},
		reclaimEnd: now.Add(reclaimPeriod),
		began:      now,
		health:     health{proven: config.Past.OK > 0},
	}
	for _, success := range config.Worked {
		s.noteSuccess(success.Point)
		s.pace = success.Seconds
	}
	s.evidence.worked, s.evidence.failed = float64(config.Past.OK), float64(config.Past.Failed)
	s.evidence.closeStreak()
	for _, node := range nodes {
		w := s.worker(node.Node)
		w.row = node
		if WasConnected(&node) {
			s.markLeft(w)
		}
	}
	return s
}

// Disconnect records that the coordinator stops. Points stay assigned to their
// nodes, where a resume will look for them.
func (s *Scheduler) Disconnect() {
	s.stopped = true
	for _, w := range s.connected {
		if w.rest == 0 {
			s.markLeft(w)
		}
	}
}

func (s *Scheduler) markLeft(w *worker) {
	w.row.State, w.row.Note = record.NodeLeft, noteCoordinatorStopped
	s.touch(w)
}

// Add queues a new point.
func (s *Scheduler) Add(id uint64, x problems.Point) {
	p := &point{Evaluation: record.Evaluation{ID: id, Status: record.Pending, Point: x}, digest: work.DigestOf(x)}
	s.points[id] = p
	s.fresh = append(s.fresh, p)
	s.change(p)
}

// Stop hands out nothing more, and takes back the tasks that have not started.
func (s *Scheduler) Stop() {
	s.stopped = true
	for _, w := range s.connected {
		w.order.Recall = true
		s.dropProbe(w)
		s.touch(w)
	}
}

// Handle takes in one event.
func (s *Scheduler) Handle(now time.Time, event work.Event) {
	s.now = now
	switch event := event.(type) {
	case work.Joined:
		s.join(event)
	case work.Finished:
		for i := range event.Results {
			s.finish(s.workers[event.Node], &event.Results[i])
		}
	case work.Returned:
		for _, key := range event.Keys {
			s.takeBack(s.workers[event.Node], key)
		}
	case work.Draining:
		w := s.workers[event.Node]
		w.draining = true
		s.setState(w, record.NodeDraining, "it was asked to stop")
	case work.Lost:
		s.lose(s.workers[event.Node], event.Reason)
	case work.Gone:
		s.dropClaims(event.Node)
	case work.Refused:
		if !event.MayHoldWork {
			s.dropClaims(event.Node.Name)
		}
		s.setState(s.worker(event.Node), record.NodeRefused, event.Reason)
	}
}

// Flush hands out what it can, and returns everything to be done since the last
// Flush. It must also be called a few times a second.
func (s *Scheduler) Flush(now time.Time) Output {
	s.now = now
	s.reviewRunning()
	s.expire()
	wake := s.dispatch()
	output := Output{Changes: s.changes, Reopen: s.reopened, Wake: wake}
	if len(s.changed) > 0 {
		output.Rows = make([]record.Evaluation, len(s.changed))
	}
	for i, p := range s.changed {
		output.Rows[i], p.changed = p.Evaluation, false
	}
	for _, w := range s.touched {
		w.row.Running = len(w.held) + w.claims
		output.Nodes = append(output.Nodes, w.row)
		if w.link != nil && (len(w.order.Tasks)+len(w.order.Release) > 0 || w.order.Recall || w.order.Audit) {
			output.Orders = append(output.Orders, Dispatch{w.row.Node, w.link, w.order})
		}
		w.order, w.touched = work.Order{}, false
	}
	clear(s.changed)
	s.changed, s.touched, s.changes, s.reopened = s.changed[:0], s.touched[:0], nil, nil
	return output
}

func (s *Scheduler) change(p *point) {
	if !p.changed {
		p.changed = true
		s.changed = append(s.changed, p)
	}
}

// enqueue puts a point among those that wait again. The oldest goes first,
// because a window cannot move until it ends.
func (s *Scheduler) enqueue(p *point) {
	if p.queued {
		return
	}
	p.queued = true
	at, _ := slices.BinarySearchFunc(s.again, p.ID, compareID)
	s.again = slices.Insert(s.again, at, p)
}

func (s *Scheduler) dequeue(p *point) {
	if !p.queued {
		return
	}
	p.queued, p.doubted = false, nil
	s.unclaim(p)
	at, _ := slices.BinarySearchFunc(s.again, p.ID, compareID)
	s.again = slices.Delete(s.again, at, at+1)
}

func compareID(p *point, id uint64) int { return cmp.Compare(p.ID, id) }

// requeue makes a point wait again, unless another attempt at it is live.
func (s *Scheduler) requeue(p *point) {
	s.change(p)
	if len(p.holders) > 0 {
		p.Node = p.holders[0].worker.row.Name
		return
	}
	p.Node = ""
	s.enqueue(p)
}

// expire acts on what has waited long enough.
func (s *Scheduler) expire() {
	var settled []*point
	for _, p := range s.again {
		if !s.now.Before(s.reclaimEnd) {
			s.unclaim(p)
		}
		if p.doubted != nil && s.isSettled(p) {
			settled = append(settled, p)
		}
	}
	for _, p := range settled {
		s.giveUp(p, p.doubted.worker, &p.doubted.result)
	}
}
