package scheduler

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

type worker struct {
	row record.Node
	// link is nil while the worker is not connected.
	link work.Link
	held map[work.Key]holding
	// probe is not among the held attempts. needsProbe says that one comes before further points.
	probe      *probe
	needsProbe bool
	// Until pauseEnds it has at most allowance tasks. pauses counts such spells in a row.
	pauseEnds         time.Time
	pauses, allowance int
	audits            bool
	draining          bool
	// claims counts the points that it had before a resume, and may still have.
	claims int
	// lastChances counts its points that one more loss would end.
	lastChances int
	// served is the place of its latest task in the order of dispatch.
	served uint64
	// pace is a running mean of the seconds of its evaluations; 0 if unknown.
	pace float64
	// heard is when it last gave a result, or was given work while idle.
	heard time.Time
	standing

	order   work.Order
	touched bool
}

// A holding is a live attempt, as its worker has it.
type holding struct {
	// place is in the order of dispatch.
	place uint64
	since time.Time
	// inherited says that the worker brought it when it joined, so it may be old.
	inherited bool
}

func (s *Scheduler) nextPlace(w *worker) holding {
	s.dispatched++
	w.served = s.dispatched
	return holding{place: s.dispatched, since: s.now}
}

func (w *worker) holdsOlderThan(place uint64) bool {
	for _, attempt := range w.held {
		if attempt.place <= place {
			return true
		}
	}
	return false
}

// inService reports whether a connected worker takes points as usual.
func (w *worker) inService() bool { return !w.draining && w.rest == 0 }

func (s *Scheduler) worker(node work.Node) *worker {
	w := s.workers[node.Name]
	if w == nil {
		w = &worker{held: map[work.Key]holding{}}
		s.workers[node.Name] = w
	}
	w.row.Node = node
	return w
}

func (s *Scheduler) touch(w *worker) {
	if !w.touched {
		w.touched = true
		s.touched = append(s.touched, w)
	}
}

func (s *Scheduler) setState(w *worker, state record.NodeState, note string) {
	if w.row.State != state || w.row.Note != note {
		w.row.State, w.row.Note = state, note
		s.changes = append(s.changes, w.row)
		s.touch(w)
	}
}

func (s *Scheduler) join(event work.Joined) {
	w := s.worker(event.Node)
	if w.heard.IsZero() {
		s.health.met++
	}
	w.link, w.order, w.draining, w.heard = event.Link, work.Order{Recall: s.stopped}, false, s.now
	w.audits = event.Audits
	s.connected = append(s.connected, w)
	s.touch(w)
	if w.rest == 0 {
		s.setState(w, record.NodeActive, "")
	} else {
		s.setState(w, record.NodeSetAside, w.complaint)
	}
	for i, key := range event.Held {
		if event.Digests != nil && s.isForeign(key, event.Digests[i]) {
			s.release(w, key)
		} else {
			s.reattach(w, key)
		}
	}
	s.dropClaims(event.Node.Name)
}

// isForeign reports that an attempt is at another point than the one that has its id
// here. It comes from a copy of the run, or from what followed a backup.
func (s *Scheduler) isForeign(key work.Key, digest work.Digest) bool {
	p := s.points[key.ID]
	return p != nil && digest != 0 && digest != p.digest
}

// reattach takes over an attempt that a returning worker still has.
func (s *Scheduler) reattach(w *worker, key work.Key) {
	if _, known := w.held[key]; known {
		return
	}
	p := s.points[key.ID]
	if p == nil || key.Attempt > p.Attempts || key.Attempt <= p.stale {
		s.release(w, key)
		return
	}
	if at := slices.Index(p.lost, key.Attempt); at >= 0 {
		// The node lived, so the point did not kill it.
		p.lost = slices.Delete(p.lost, at, at+1)
		p.Losses--
	}
	s.dequeue(p)
	held := s.nextPlace(w)
	held.inherited = true
	s.attach(w, p, key.Attempt, held)
}

func (s *Scheduler) attach(w *worker, p *point, number int, held holding) {
	if len(w.held) == 0 {
		w.heard = s.now
	}
	w.held[work.Key{ID: p.ID, Attempt: number}] = held
	lastChance := s.lastChance(p)
	if lastChance {
		w.lastChances++
	}
	p.holders = append(p.holders, attempt{w, number, lastChance})
	p.Node = w.row.Name
	s.change(p)
	s.touch(w)
}

// detach ends an attempt. It returns nil if the worker did not hold it.
func (s *Scheduler) detach(w *worker, key work.Key) *point {
	if _, held := w.held[key]; !held {
		return nil
	}
	delete(w.held, key)
	s.touch(w)
	p := s.points[key.ID]
	at := slices.IndexFunc(p.holders, func(a attempt) bool { return a.worker == w && a.number == key.Attempt })
	if p.holders[at].lastChance {
		w.lastChances--
	}
	p.holders = slices.Delete(p.holders, at, at+1)
	return p
}

func (s *Scheduler) release(w *worker, key work.Key) {
	w.order.Release = append(w.order.Release, key)
	s.touch(w)
}

func (s *Scheduler) takeBack(w *worker, key work.Key) {
	if w.hasProbe(key) {
		s.dropProbe(w)
	}
	p := s.detach(w, key)
	if p == nil {
		return
	}
	// Users read attempts as tries. The worker has forgotten the number, so it can serve again.
	if key.Attempt == p.Attempts {
		p.Attempts--
	}
	s.requeue(p)
}

// A point survives the loss of one node even without retries, since most losses
// are not its fault.
func (s *Scheduler) lossLimit() int { return max(s.config.Retries, 1) }

func (s *Scheduler) lastChance(p *point) bool { return p.Losses >= s.lossLimit() }

func (s *Scheduler) lose(w *worker, reason string) {
	w.link, w.needsProbe = nil, false
	s.dropProbe(w)
	s.connected = slices.DeleteFunc(s.connected, func(other *worker) bool { return other == w })
	if w.draining {
		s.setState(w, record.NodeLeft, "it was asked to stop")
	} else {
		s.setState(w, record.NodeLost, reason)
	}
	keys := slices.SortedFunc(maps.Keys(w.held), func(a, b work.Key) int { return cmp.Compare(w.held[a].place, w.held[b].place) })
	for _, key := range keys {
		p := s.detach(w, key)
		if s.now.Before(s.wokeUntil) && len(p.holders) == 0 {
			p.claimant = w
			w.claims++
			s.enqueue(p)
			continue
		}
		if !w.draining {
			p.Losses++
			p.lost = append(p.lost, key.Attempt)
		}
		if p.Losses <= s.lossLimit() || len(p.holders) > 0 {
			s.requeue(p)
			continue
		}
		s.giveUp(p, w, &work.Result{Started: s.now, Error: fmt.Sprintf(
			"given up: its node was lost on %d attempts, so the point may crash or hang nodes\nlast on %s: %s",
			p.Losses, w.row.Name, reason)})
	}
}
