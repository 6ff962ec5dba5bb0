package scheduler

import (
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

// serve answers the new tasks of a node for that long, and returns when each was given.
func (d *desk) serve(node string, length time.Duration, answer func(work.Key) work.Result) map[work.Key]time.Time {
	given := map[work.Key]time.Time{}
	for end := d.now.Add(length); d.now.Before(end); d.now = d.now.Add(50 * time.Millisecond) {
		news := work.Finished{Node: node}
		for _, key := range d.tasks[node] {
			result := answer(key)
			result.Key, given[key] = key, d.now
			news.Results = append(news.Results, result)
		}
		d.tasks[node] = nil
		if d.do(news); d.Starved() {
			d.do()
		}
	}
	return given
}

func working(work.Key) work.Result { return work.Result{Seconds: 1} }
func failing(work.Key) work.Result { return work.Result{Error: "no licence"} }

func (d *desk) count(status record.Status) (count int) {
	for _, row := range d.rows {
		if row.Status == status {
			count++
		}
	}
	return count
}

func TestRetriesBackOff(t *testing.T) {
	d := newDesk(Config{Alone: true, Retries: 3}, 2)
	d.do(joined("a", 1))
	given := d.serve("a", time.Minute, func(key work.Key) work.Result {
		if key.ID == 1 {
			return failing(key)
		}
		return working(key)
	})
	for attempt, want := range map[int]time.Duration{2: time.Second, 3: 2 * time.Second, 4: 4 * time.Second} {
		if gap := given[work.Key{ID: 1, Attempt: attempt}].Sub(given[work.Key{ID: 1, Attempt: attempt - 1}]); gap < want || gap > want*11/10 {
			t.Errorf("attempt %d came after %v, want %v", attempt, gap, want)
		}
	}
	if len(given) != 5 || d.rows[1].Status != record.Failed {
		t.Errorf("the tasks were %v, and the point is %+v", given, d.rows[1])
	}
}

func TestARunAloneStopsInTheEndOfAnOutageWithNothingSpent(t *testing.T) {
	d := newDesk(Config{Alone: true}, 100)
	d.do(joined("a", 2))
	d.serve("a", time.Second, working)
	calls := len(d.serve("a", 50*time.Second, failing))
	if load := d.Load(); d.Broken() || load.Outage != "no licence" || calls > 10 {
		t.Errorf("after %d calls the load is %+v, and broken is %v", calls, load, d.Broken())
	}
	if d.serve("a", 20*time.Second, failing); !d.Broken() || d.count(record.Failed) > 0 {
		t.Errorf("broken is %v, and %d points failed", d.Broken(), d.count(record.Failed))
	}
}

func TestAnOutageAtTheStartOfAClusterCostsNothing(t *testing.T) {
	d := newDesk(Config{Retries: 2}, 200)
	d.do(joined("a", 4))
	d.serve("a", 10*time.Second, failing)
	if d.serve("a", time.Minute, working); d.count(record.OK) != 200 {
		t.Errorf("%d points succeeded", d.count(record.OK))
	}
}

func TestASlowProbeIsNotPaidForInFull(t *testing.T) {
	d := newDesk(Config{Alone: true}, 2)
	d.do(joined("a", 1))
	d.do(finished("a", d.tasks["a"][0], 3600, ""))
	if d.do(finished("a", d.tasks["a"][1], 1, "diverged")); d.Starved() {
		d.do()
	}
	if d.tasks["a"][2].ID <= work.ProbeIDs || d.rows[2].Status != record.Pending {
		t.Fatalf("the tasks are %v, and the point is %+v", d.tasks["a"], d.rows[2])
	}
	d.now = d.now.Add(2 * time.Minute)
	if d.do(); d.rows[2].Status != record.Failed {
		t.Errorf("the point is %+v", d.rows[2])
	}
}

func TestNotNowCostsNoTryHoweverLong(t *testing.T) {
	d := newDesk(Config{Alone: true}, 3)
	d.do(joined("a", 2))
	calls := len(d.serve("a", 10*time.Minute, func(work.Key) work.Result { return work.Result{Error: "busy", Later: true} }))
	if load := d.Load(); d.Broken() || load.NotNow != "busy" || load.Wanted > load.Pending || calls > 100 {
		t.Errorf("after %d calls the load is %+v", calls, load)
	}
	if d.serve("a", time.Minute, working); d.count(record.OK) != 3 || d.rows[1].Failures != 0 {
		t.Errorf("the points are %+v", d.rows)
	}
}

func TestAFinalFailureIsNotTriedAgain(t *testing.T) {
	d := newDesk(Config{Alone: true, Retries: 2}, 100)
	d.do(joined("a", 1))
	calls := len(d.serve("a", time.Minute, func(work.Key) work.Result { return work.Result{Error: "1/0", Final: true} }))
	if calls != 100 || d.count(record.Failed) != 100 || d.Broken() {
		t.Errorf("%d calls, and %d points failed", calls, d.count(record.Failed))
	}
}
