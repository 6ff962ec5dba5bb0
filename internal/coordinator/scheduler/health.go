package scheduler

import (
	"fmt"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// A worker is set aside after failing this many points in a row. It takes more
// where it has succeeded before, and more again where no other worker is left;
// then only points that used up their retries count.
const (
	streakUnproven     = 5
	streakProven       = 20
	streakLastUnproven = 20
	streakLastProven   = 50
)

const (
	// A worker that is set aside tries one point after each rest.
	firstRest   = 2 * time.Second
	longestRest = 5 * time.Minute
	// How long a run without any success waits for a worker that is not set aside.
	brokenPatience = 15 * time.Second
	maxSuspects    = 1000
)

// standing is what is known of a worker's reliability.
type standing struct {
	proven bool
	// streak holds the points that it failed since its last success, and the
	// tries that this cost them.
	streak map[uint64]int
	// spent counts the points of the streak that used up their retries.
	spent int
	// streakFrom is the number of tasks that had been handed out when it began.
	streakFrom uint64
	// rest is 0 unless the worker is set aside.
	rest      time.Duration
	restEnds  time.Time
	complaint string
}

// health is what is known of the model, over all workers.
type health struct {
	proven    bool
	lastError string
	// suspects are the points given up since the last success.
	suspects []uint64
	// met counts the workers that have joined, and setAside those now set aside.
	met, setAside int
	// lastSetAside is when a worker was last set aside.
	lastSetAside time.Time
}

func (h *health) suspect(id uint64) {
	if len(h.suspects) < maxSuspects {
		h.suspects = append(h.suspects, id)
	}
}

func (s *Scheduler) trust(w *worker) {
	if w.rest > 0 {
		s.health.setAside--
		if !w.draining {
			s.setState(w, record.NodeActive, "")
		}
	}
	w.standing = standing{proven: true}
	s.health.proven, s.health.suspects = true, nil
}

func isProven(w *worker) bool { return w.proven }

// blame adds a failure, which used up that many tries, to the worker's streak.
func (s *Scheduler) blame(w *worker, p *point, result *work.Result, tries int) {
	if w.streak == nil {
		w.streak, w.streakFrom = map[uint64]int{}, s.dispatched
	}
	w.streak[p.ID] += tries
	if p.Failures > s.config.Retries {
		w.spent++
	}
	if !s.streakTooLong(w) {
		return
	}
	// Failures are often quicker than successes, so older work is waited for.
	for _, place := range w.held {
		if place <= w.streakFrom {
			return
		}
	}
	s.setAside(w, fmt.Sprintf("it failed on %d points in a row: %s", len(w.streak), human.FirstLine(result.Error)))
}

func (s *Scheduler) streakTooLong(w *worker) bool {
	if s.anyInService(func(other *worker) bool { return other != w }) {
		return len(w.streak) >= streakProven || !w.proven && len(w.streak) >= streakUnproven
	}
	limit := streakLastUnproven
	if w.proven {
		limit = streakLastProven
	}
	return w.spent >= limit*s.config.Patience
}

// setAside rests the worker, and gives back the tries that its streak used up.
func (s *Scheduler) setAside(w *worker, complaint string) {
	if w.rest > 0 {
		s.restAgain(w)
		return
	}
	for id, failures := range w.streak {
		if p := s.points[id]; p != nil {
			p.Failures -= failures
			p.doubted = nil
		}
	}
	// In queue order, since the output must not depend on the order of a map.
	for _, p := range s.again {
		if w.streak[p.ID] > 0 {
			s.change(p)
		}
	}
	w.standing = standing{proven: w.proven, rest: firstRest, restEnds: s.now.Add(firstRest), complaint: complaint}
	w.order.Recall = true
	s.health.setAside++
	s.health.lastSetAside = s.now
	if !w.draining {
		s.setState(w, record.NodeSetAside, complaint)
	}
}

// restAgain follows a failed probe. Work from before the rest does not lengthen it.
func (s *Scheduler) restAgain(w *worker) {
	if !s.now.Before(w.restEnds) {
		w.rest = min(2*w.rest, longestRest)
		w.restEnds = s.now.Add(w.rest)
	}
}

// probesCount reports whether a resting worker's failures use up tries. They must
// in the end, or points that really fail could block a window for ever.
func (s *Scheduler) probesCount(w *worker) bool {
	return w.rest == longestRest && !s.anyInService(nil)
}

// Broken reports that the model seems to fail on every worker that has joined.
func (s *Scheduler) Broken() bool {
	if s.health.setAside == 0 || s.health.setAside < s.health.met {
		return false
	}
	return s.config.Alone || !s.health.proven && s.now.Sub(s.health.lastSetAside) >= brokenPatience
}

// Trouble returns the latest error of the model, and the points that were given
// up since its last success.
func (s *Scheduler) Trouble() (lastError string, suspects []uint64) {
	return s.health.lastError, s.health.suspects
}
