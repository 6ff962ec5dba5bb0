package simulation

import (
	"container/heap"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A scenario is everything about a run but its faults' timing.
type scenario struct {
	seed                    uint64
	factory                 algorithms.Factory
	budget, window, retries int
	nodes, slots            int
	// mean is the mean duration of an evaluation.
	mean time.Duration
	// flaky fails a fifth of first calls, hole fails part of the space, and
	// poison kills the node in another part.
	flaky, hole, poison bool
	// brokenNode adds a node that fails everything.
	brokenNode bool
	// faults are drawn from kinds.
	faults int
	kinds  []func(*world)
	// wrap, if set, stands between the coordinator and the scheduler.
	wrap func(machine) machine
}

var spec = problems.Spec{
	Variables: []problems.Variable{
		{Name: "a", Kind: problems.Integer, Min: 0, Max: 19},
		{Name: "b", Kind: problems.Integer, Min: 0, Max: 1 << 20},
	},
	Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2", Maximize: true}},
}

func truth(x problems.Point) problems.Outcome {
	return problems.Outcome{Objectives: []float64{x[0] + x[1]/1e5, math.Sqrt(x[0]) - x[1]/1e5}}
}

func inHole(x problems.Point) bool   { return x[0] == 3 || x[0] == 11 }
func isPoison(x problems.Point) bool { return x[0] == 7 && int(x[1])%3 == 0 }

type action struct {
	at    time.Duration
	order int
	do    func()
}

type agenda []action

func (a agenda) Len() int { return len(a) }
func (a agenda) Less(i, j int) bool {
	return a[i].at < a[j].at || a[i].at == a[j].at && a[i].order < a[j].order
}
func (a agenda) Swap(i, j int) { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(x any)   { *a = append(*a, x.(action)) }
func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}

// disk is what survives a crash of the coordinator.
type disk struct {
	rows     []record.Evaluation
	nodes    []record.Node
	snapshot []byte
	reason   record.Reason
}

type world struct {
	scenario
	random  *rand.Rand
	now     time.Duration
	agenda  agenda
	planned int

	disk        disk
	coordinator *coordinator
	nodes       []*node
	restored    bool
	// backups are earlier states of the disk, or of its copies.
	backups []disk
	// Until outageEnds every call fails, outageHaste times as quickly as it would have
	// worked. With outageSaysSo it says "not now".
	outageEnds, outageHaste time.Duration
	outageSaysSo            bool
	outageCalls             int
	// calls counts the model's calls by id, from outside.
	calls map[uint64]int
	usage usage
	// stepping is the real time spent in the search and the scheduler.
	stepping time.Duration
	// fault is the first broken promise.
	fault error
}

func (w *world) after(delay time.Duration, do func()) {
	w.planned++
	heap.Push(&w.agenda, action{w.now + delay, w.planned, do})
}

func (w *world) clock() time.Time { return time.Unix(0, 0).Add(w.now) }

func (w *world) upTo(longest time.Duration) time.Duration {
	return time.Duration(w.random.Int64N(int64(longest)))
}

func (w *world) breach(format string, args ...any) {
	if w.fault == nil {
		w.fault = fmt.Errorf(format, args...)
	}
}

func newWorld(s scenario) *world {
	w := &world{scenario: s, random: rand.New(rand.NewPCG(s.seed, 1)), calls: map[uint64]int{}}
	w.after(w.upTo(time.Second), w.startCoordinator)
	for range s.nodes {
		w.after(w.upTo(2*time.Second), func() { w.startNode(false) })
	}
	if s.brokenNode {
		w.after(w.upTo(2*time.Second), func() { w.startNode(true) })
	}
	span := 2*time.Second + s.mean*time.Duration(s.budget)/time.Duration(s.nodes*s.slots)
	for range s.faults {
		fault := s.kinds[w.random.IntN(len(s.kinds))]
		w.after(w.upTo(span), func() { fault(w) })
	}
	return w
}

// run plays the schedule until the run ends or a promise is broken.
func (w *world) run() error {
	limit := 30*time.Minute + 40*w.mean*time.Duration(w.budget)
	for w.fault == nil && w.disk.reason == "" {
		next := heap.Pop(&w.agenda).(action)
		if w.now = next.at; w.now > limit {
			return fmt.Errorf("the run has not ended after %s", limit)
		}
		next.do()
	}
	return w.fault
}

// checkOrder holds an order that leaves the coordinator against the disk.
func (w *world) checkOrder(n *node, order work.Order) {
	for _, task := range order.Tasks {
		if task.ID > work.ProbeIDs {
			continue
		}
		if task.ID > uint64(len(w.disk.rows)) {
			w.breach("point %d was sent before it was stored", task.ID)
		}
	}
	for _, key := range order.Release {
		job := n.jobs[key]
		if job == nil || job.result == nil || job.result.Failed() || key.ID > uint64(len(w.disk.rows)) {
			continue
		}
		// After a restore, a result may be of another point, or of an attempt that this folder never made.
		if row := &w.disk.rows[key.ID-1]; row.Status == record.Pending && !w.restored {
			w.breach("the outcome of %d was acknowledged before it was stored", key.ID)
		}
	}
}

func (w *world) write(row record.Evaluation) {
	switch {
	case row.Status == record.OK && !slices.Equal(row.Outcome.Objectives, truth(row.Point).Objectives):
		w.breach("evaluation %d has the outcome of another point", row.ID)
	case row.ID == uint64(len(w.disk.rows))+1:
		w.disk.rows = append(w.disk.rows, row)
	case row.ID > uint64(len(w.disk.rows)):
		w.breach("id %d leaves a gap", row.ID)
	case w.disk.rows[row.ID-1].Status != record.Pending:
		w.breach("evaluation %d was counted twice", row.ID)
	default:
		w.disk.rows[row.ID-1] = row
	}
}
