package simulation

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/work"
)

type job struct {
	task    work.Task
	running bool
	result  *work.Result
}

// A node keeps its jobs until they are released, as a real one does.
type node struct {
	world *world
	info  work.Node
	jobs  map[work.Key]*job
	// taken holds the jobs in order of arrival, and waiting those not started.
	taken, waiting []*job
	running        int
	link           *link
	// heardBy is the latest coordinator that it joined.
	heardBy *coordinator

	broken, dead, draining, cutOff bool
	// silentUntil is when the coordinator notices the end of the last link.
	silentUntil time.Duration
}

// A link delivers in order, with a delay, and only while it is the node's link.
type link struct {
	node     *node
	to       *coordinator
	down, up time.Duration
}

func (l *link) delay(last *time.Duration) time.Duration {
	w := l.node.world
	*last = max(*last, w.now+w.upTo(4*time.Millisecond))
	return *last - w.now
}

func (l *link) Send(order work.Order) {
	n := l.node
	n.world.checkOrder(n, order)
	n.world.after(l.delay(&l.down), func() {
		if n.link == l {
			n.obey(order)
		}
	})
}

func (n *node) report(event work.Event) {
	if l := n.link; l != nil {
		n.world.after(l.delay(&l.up), func() { l.to.handle(event) })
	}
}

func (w *world) startNode(broken bool) {
	name := fmt.Sprint("node", len(w.nodes))
	n := &node{world: w, info: work.Node{Name: name, Address: name, Slots: w.slots}, jobs: map[work.Key]*job{}, broken: broken}
	w.nodes = append(w.nodes, n)
	n.connect()
}

func (n *node) connect() {
	w := n.world
	w.after(max(0, n.silentUntil-w.now)+w.upTo(time.Second), func() {
		if n.dead || n.cutOff || n.link != nil || w.coordinator == nil || w.coordinator.asleep {
			return
		}
		if w.now < n.silentUntil {
			n.connect()
			return
		}
		n.link = &link{node: n, to: w.coordinator}
		joined, finished := work.Joined{Node: n.info, Link: n.link}, work.Finished{Node: n.info.Name}
		n.taken = slices.DeleteFunc(n.taken, func(j *job) bool { return n.jobs[j.task.Key] != j })
		for _, j := range n.taken {
			joined.Held = append(joined.Held, j.task.Key)
			joined.Digests = append(joined.Digests, work.DigestOf(j.task.Point))
			if j.result != nil {
				finished.Results = append(finished.Results, *j.result)
			}
		}
		n.report(joined)
		if n.draining {
			n.report(work.Draining{Node: n.info.Name})
		}
		n.report(finished)
	})
}

func (n *node) disconnect(noticedAfter time.Duration) {
	l, w := n.link, n.world
	if l == nil {
		return
	}
	n.link = nil
	delay := noticedAfter + l.delay(&l.up)
	n.silentUntil = w.now + delay + 1
	w.after(delay, func() { l.to.handle(work.Lost{Node: n.info.Name, Reason: "silence"}) })
}

// die also starts a successor, as a batch system would.
func (n *node) die() {
	if n.dead {
		return
	}
	n.dead = true
	n.disconnect(0)
	n.world.after(n.world.upTo(5*time.Second), func() { n.world.startNode(n.broken) })
}

func (n *node) drain() {
	n.draining = true
	n.report(work.Draining{Node: n.info.Name})
	n.handBack()
	n.world.after(n.world.upTo(2*n.world.mean), n.die)
}

func (n *node) handBack() {
	returned := work.Returned{Node: n.info.Name}
	for _, j := range n.waiting {
		if n.jobs[j.task.Key] == j {
			delete(n.jobs, j.task.Key)
			returned.Keys = append(returned.Keys, j.task.Key)
		}
	}
	n.waiting = nil
	n.report(returned)
}

func (n *node) obey(order work.Order) {
	for _, key := range order.Release {
		if j := n.jobs[key]; j != nil && j.running {
			j.running = false
			n.running--
		}
		delete(n.jobs, key)
	}
	if order.Recall {
		n.handBack()
	}
	for _, task := range order.Tasks {
		if n.jobs[task.Key] != nil {
			n.world.breach("attempt %v was sent twice", task.Key)
		}
		j := &job{task: task}
		n.jobs[task.Key] = j
		n.taken, n.waiting = append(n.taken, j), append(n.waiting, j)
	}
	if n.draining {
		n.handBack()
	}
	n.work()
}

func (n *node) work() {
	for n.running < n.info.Slots && len(n.waiting) > 0 {
		j := n.waiting[0]
		n.waiting = n.waiting[1:]
		if n.jobs[j.task.Key] == j {
			n.start(j)
		}
	}
}

func (n *node) start(j *job) {
	w := n.world
	j.running = true
	n.running++
	// Log-normal with σ = 1 and the scenario's mean.
	takes := time.Duration(float64(w.mean) * math.Exp(w.random.NormFloat64()-0.5))
	result := work.Result{Key: j.task.Key, PointDigest: work.DigestOf(j.task.Point)}
	switch {
	case n.broken:
		takes, result.Error = time.Millisecond, "no library"
	case w.now < w.outageEnds:
		takes, result.Error, result.Later = min(takes/w.outageHaste, time.Minute), "no licence", w.outageSaysSo
		w.outageCalls++
	default:
		w.calls[j.task.ID]++
		switch {
		case w.hole && inHole(j.task.Point):
			takes, result.Error = takes/100, "diverged"
		case w.flaky && w.calls[j.task.ID] == 1 && w.random.IntN(5) == 0:
			result.Error = "bad luck"
		default:
			result.Outcome = truth(j.task.Point)
		}
	}
	result.Seconds = takes.Seconds()
	w.usage.change(w.now, 1)
	w.after(takes, func() {
		w.usage.change(w.now, -1)
		switch {
		case n.dead || !j.running:
		case w.poison && !result.Failed() && isPoison(j.task.Point):
			n.die()
		default:
			j.running, j.result = false, &result
			n.running--
			n.report(work.Finished{Node: n.info.Name, Results: []work.Result{result}})
			n.work()
		}
	})
}
