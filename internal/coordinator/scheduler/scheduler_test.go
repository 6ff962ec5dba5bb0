package scheduler

import (
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// These pin single decisions. Package simulation tests the scheduler as a whole.

type nowhere struct{}

func (nowhere) Send(work.Order) {}

// A desk feeds a scheduler and remembers what it said.
type desk struct {
	*Scheduler
	now   time.Time
	tasks map[string][]work.Key
	rows  map[uint64]record.Evaluation
	// recalled holds the nodes that were asked to hand back waiting tasks.
	recalled map[string]bool
}

func newDesk(config Config, points int) *desk {
	config.Patience = 1
	d := &desk{now: time.Unix(0, 0), tasks: map[string][]work.Key{}, rows: map[uint64]record.Evaluation{}, recalled: map[string]bool{}}
	d.Scheduler = New(config, d.now, nil)
	for id := range uint64(points) {
		d.Add(id+1, problems.Point{float64(id)})
	}
	return d
}

func (d *desk) do(events ...work.Event) {
	for _, event := range events {
		d.Handle(d.now, event)
	}
	output := d.Flush(d.now)
	for _, row := range output.Rows {
		d.rows[row.ID] = row
	}
	for _, dispatch := range output.Orders {
		name := dispatch.Node.Name
		d.recalled[name] = d.recalled[name] || dispatch.Order.Recall
		for _, task := range dispatch.Order.Tasks {
			d.tasks[name] = append(d.tasks[name], task.Key)
		}
	}
}

func joined(name string, slots int, held ...work.Key) work.Event {
	return work.Joined{Node: work.Node{Name: name, Address: name, Slots: slots}, Held: held, Link: nowhere{}}
}

func finished(name string, key work.Key, seconds float64, failure string) work.Event {
	return work.Finished{Node: name, Results: []work.Result{{Key: key, Seconds: seconds, Error: failure}}}
}

func TestQueueOfAWorkerThatTurnsSlowIsRecalledAtNoCost(t *testing.T) {
	d := newDesk(Config{Prefetch: 3}, 5)
	d.do(joined("a", 1))
	d.do(finished("a", d.tasks["a"][0], 0.001, ""))
	if len(d.tasks["a"]) != 5 {
		t.Fatalf("a quick worker got %v", d.tasks["a"])
	}
	d.now = d.now.Add(2 * prefetchPatience)
	if d.do(); !d.recalled["a"] {
		t.Fatal("the queue was not recalled")
	}
	d.do(work.Returned{Node: "a", Keys: d.tasks["a"][2:]}, joined("b", 8))
	if row := d.rows[3]; len(d.tasks["b"]) != 3 || row.Attempts != 1 || row.Node != "b" {
		t.Errorf("b got %v, and point 3 is %+v", d.tasks["b"], row)
	}
}

func TestLateDuplicateCountsOnceAndTheLossIsForgiven(t *testing.T) {
	d := newDesk(Config{}, 1)
	d.do(joined("a", 1))
	d.do(work.Lost{Node: "a"}, joined("b", 1))
	d.do(joined("a", 1, d.tasks["a"]...), finished("a", d.tasks["a"][0], 1, ""), finished("b", d.tasks["b"][0], 2, ""))
	if row := d.rows[1]; row.Status != record.OK || row.Node != "a" || row.Losses != 0 || d.Load().Running != 0 {
		t.Errorf("the point is %+v with the load %+v", row, d.Load())
	}
}

func TestQuickFailuresDoNotCondemnAWorkerWithSlowWorkOut(t *testing.T) {
	d := newDesk(Config{Alone: true}, 100)
	d.do(joined("a", 2))
	for i := 1; i < 60; i++ {
		d.do(finished("a", d.tasks["a"][i], 0, "diverged"))
	}
	if d.Broken() {
		t.Fatal("the model was taken for broken while its first point ran")
	}
	d.do(finished("a", d.tasks["a"][0], 3600, "diverged"))
	if !d.Broken() {
		t.Error("the model was not taken for broken after 60 failures")
	}
}

func TestAResultThatWasTakenBackIsNotCollectedAgain(t *testing.T) {
	d := newDesk(Config{}, 0)
	d.Reopen(record.Evaluation{ID: 1, Status: record.Pending, Point: problems.Point{0}, Attempts: 1})
	old := work.Key{ID: 1, Attempt: 1}
	d.do(joined("a", 1, old), finished("a", old, 1, ""))
	if row := d.rows[1]; row.Status != record.Pending || row.Attempts != 2 {
		t.Errorf("the point is %+v", row)
	}
}
