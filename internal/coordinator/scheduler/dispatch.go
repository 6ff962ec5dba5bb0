package scheduler

import (
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/work"
)

const (
	// Each slot gets this much work in advance, which hides the round trip and the
	// commit from quick models. Slower ones get none, so that their points are bred late.
	prefetchHorizon = 20 * time.Millisecond
	// A worker that is silent for this long is not as quick as it seemed.
	prefetchPatience = time.Second
)

// room returns how many more points the worker takes now.
func (s *Scheduler) room(w *worker) int {
	if s.probesNext(w) {
		return 0
	}
	return s.vacancies(w)
}

// vacancies returns how many more tasks of any kind the worker takes now.
func (s *Scheduler) vacancies(w *worker) int {
	capacity := w.row.Slots
	switch {
	case s.stopped || w.draining || w.probe != nil || s.now.Before(w.restEnds):
		return 0
	case s.now.Before(w.pauseEnds):
		capacity = w.allowance
		if w.rest > 0 {
			return 0
		}
	case w.rest > 0:
		// One trial at a time, beside the work from before.
		for _, attempt := range w.held {
			if attempt.place > w.restFrom {
				return 0
			}
		}
		capacity = min(capacity, len(w.held)+1)
	case w.pace > 0 && w.pauses == 0:
		perSlot := min(prefetchHorizon.Seconds()/w.pace, float64(s.config.Prefetch))
		capacity += min(int(perSlot)*w.row.Slots, s.config.Prefetch/len(s.connected))
	}
	return max(0, capacity-len(w.held))
}

// dispatch returns when the first point that is backing off will be due.
func (s *Scheduler) dispatch() (wake time.Time) {
	s.serving = s.anyInService(nil)
	var free []*worker
	for _, w := range s.connected {
		if w.pace > 0 && len(w.held) > w.row.Slots && s.now.Sub(w.heard) > prefetchPatience {
			w.pace, w.order.Recall = 0, true
			s.touch(w)
		}
		switch {
		case s.vacancies(w) == 0:
		case s.probesNext(w):
			s.sendProbe(w)
		default:
			free = append(free, w)
		}
	}
	for i := 0; i < len(s.again) && len(free) > 0; {
		p := s.again[i]
		var w *worker
		if due := s.due(p); s.now.Before(due) {
			if wake.IsZero() || due.Before(wake) {
				wake = due
			}
		} else if s.mayGoOut(p) {
			w = leastLoaded(free, func(w *worker) bool { return s.suits(w, p) })
		}
		if w == nil {
			i++
			continue
		}
		s.dequeue(p)
		free = s.assign(w, p, free)
	}
	for len(s.fresh) > 0 && len(free) > 0 {
		p := s.fresh[0]
		s.fresh[0], s.fresh = nil, s.fresh[1:]
		free = s.assign(leastLoaded(free, anyWorker), p, free)
	}
	return wake
}

func anyWorker(*worker) bool { return true }

// mayGoOut reports whether a waiting point wants another attempt.
func (s *Scheduler) mayGoOut(p *point) bool {
	if p.doubted != nil {
		return !p.doubted.worker.proven // for a second opinion
	}
	_, waits := s.witnessNeeded(p)
	return p.claimant == nil && !waits
}

// assign returns the workers that still have room.
func (s *Scheduler) assign(w *worker, p *point, free []*worker) []*worker {
	p.Attempts++
	s.attach(w, p, p.Attempts, s.nextPlace(w))
	w.order.Tasks = append(w.order.Tasks, work.Task{Key: work.Key{ID: p.ID, Attempt: p.Attempts}, Point: p.Point})
	if s.room(w) == 0 {
		return slices.DeleteFunc(free, func(other *worker) bool { return other == w })
	}
	return free
}

// leastLoaded breaks ties in favour of the worker that has waited longest.
func leastLoaded(workers []*worker, suits func(*worker) bool) *worker {
	var best *worker
	for _, w := range workers {
		if best != nil {
			load, bestLoad := len(w.held)*best.row.Slots, len(best.held)*w.row.Slots
			if load > bestLoad || load == bestLoad && w.served >= best.served {
				continue
			}
		}
		if suits(w) {
			best = w
		}
	}
	return best
}

// suits reports whether a point that has been out before may go to the worker.
func (s *Scheduler) suits(w *worker, p *point) bool {
	switch {
	case s.lastChance(p) && w.lastChances > 0:
		// Kept apart, a point that kills its node cannot take its companions with it.
		return false
	case !slices.Contains(p.failedOn, w):
		return true
	case w.rest > 0:
		return !s.serving
	case !w.proven && (p.doubted != nil || s.anyInService(isProven)):
		return false
	default:
		return !s.hasSecondOpinion(p)
	}
}

// hasSecondOpinion reports whether a worker in service has yet to fail the point.
func (s *Scheduler) hasSecondOpinion(p *point) bool {
	return s.anyInService(func(w *worker) bool { return !slices.Contains(p.failedOn, w) })
}

// anyInService reports whether a worker in service passes the test, if one is given.
func (s *Scheduler) anyInService(test func(*worker) bool) bool {
	return slices.ContainsFunc(s.connected, func(w *worker) bool { return w.inService() && (test == nil || test(w)) })
}
