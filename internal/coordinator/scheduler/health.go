package scheduler

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// A worker is probed after failing this many points in a row, or set aside where the
// run has no point to probe with. It takes more where it has succeeded before, and
// more again where no other worker is left; then only points that used up their retries count.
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
	// While no worker is in service, the end of an outage is looked for more often.
	longestOutageRest = 30 * time.Second
	// A run without nodes sits out an outage for as long as it has run, and at least this long.
	outagePatience = time.Minute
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
	rest     time.Duration
	restEnds time.Time
	// restFrom is the number of tasks that had been handed out when it was set aside.
	restFrom    uint64
	cannotStart bool
	complaint   string
}

// health is what is known of the model, over all workers.
type health struct {
	proven    bool
	lastError string
	// suspects are the points given up since the last success.
	suspects []uint64
	// spent counts the points that have used up their retries.
	spent int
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

func (h *health) cause() string { return human.FirstLine(h.lastError) }

func (s *Scheduler) noteError(result *work.Result) {
	s.health.lastError = result.Error
	s.evidence.slowest = max(s.evidence.slowest, time.Duration(result.Seconds*float64(time.Second)))
}

func (s *Scheduler) trust(w *worker) {
	if w.rest > 0 {
		s.health.setAside--
		w.needsProbe = false
		s.dropProbe(w)
		if !w.draining {
			s.setState(w, record.NodeActive, "")
		}
	}
	w.standing = standing{proven: true}
}

func isProven(w *worker) bool { return w.proven }

// blame adds a failure, which used up that many tries, to the worker's streak.
func (s *Scheduler) blame(w *worker, p *point, tries int) {
	if w.streak == nil {
		w.streak, w.streakFrom = map[uint64]int{}, s.dispatched
	}
	w.streak[p.ID] += tries
	if p.Failures > s.config.Retries {
		w.spent++
		s.health.spent++
	}
	if s.canProbe() {
		limit := streakUnproven
		if w.proven {
			limit = max(streakProven, s.unlikelyStreak())
		}
		w.needsProbe = w.needsProbe || len(w.streak) >= limit
	} else if s.streakTooLong(w) && !w.holdsOlderThan(w.streakFrom) { // failures are often quicker than successes
		s.setAside(w, fmt.Sprintf("it failed on %d points in a row: %s", len(w.streak), s.health.cause()))
	}
}

func (s *Scheduler) streakTooLong(w *worker) bool {
	switch {
	case s.config.InitialFailures > 0 && !s.health.proven:
		// The user expects failures, so they are counted over all workers.
		return s.health.spent >= s.config.InitialFailures
	case s.anyInService(func(other *worker) bool { return other != w }):
		return len(w.streak) >= streakProven || !w.proven && len(w.streak) >= streakUnproven
	case w.proven:
		return w.spent >= streakLastProven*s.config.Patience
	default:
		return w.spent >= streakLastUnproven*s.config.Patience
	}
}

// setAside rests the worker, and gives back the tries that its streak used up.
func (s *Scheduler) setAside(w *worker, complaint string) {
	if w.rest > 0 {
		s.restAgain(w)
		return
	}
	// A newcomer that fails says nothing of the others.
	if s.canProbe() && (w.proven || !s.anyInService(isProven)) {
		s.beginOutage()
	}
	s.refund(w)
	w.standing = standing{proven: w.proven, rest: firstRest, restEnds: s.now.Add(firstRest), restFrom: s.dispatched, complaint: complaint}
	w.needsProbe = false
	s.dropProbe(w)
	w.order.Recall = true
	s.health.setAside++
	s.health.lastSetAside = s.now
	if !w.draining {
		s.setState(w, record.NodeSetAside, complaint)
	}
}

// refund gives back the tries that the worker's streak has used up.
func (s *Scheduler) refund(w *worker) {
	// In order, since the output must not depend on the order of a map.
	for _, id := range slices.Sorted(maps.Keys(w.streak)) {
		if p := s.points[id]; p != nil && w.streak[id] > 0 {
			p.Failures, p.doubted = max(0, p.Failures-w.streak[id]), nil
			s.change(p)
		}
		w.streak[id] = 0
	}
}

// restAgain follows a failed trial. Work from before the rest does not lengthen it.
func (s *Scheduler) restAgain(w *worker) {
	if !s.now.Before(w.restEnds) {
		w.rest = min(2*w.rest, longestRest)
		if s.canProbe() && !s.serving {
			w.rest = min(w.rest, longestOutageRest)
		}
		w.restEnds = s.now.Add(w.rest)
	}
}

// trialsCount reports whether a resting worker's failures use up tries. They must
// in the end, or points that really fail could block a window for ever.
func (s *Scheduler) trialsCount(w *worker) bool {
	return !s.canProbe() && w.rest == longestRest && !s.anyInService(nil)
}

// Broken reports that the model seems to fail on every worker that has joined.
func (s *Scheduler) Broken() bool {
	if s.health.setAside == 0 || s.health.setAside < s.health.met {
		return false
	}
	if s.config.Alone && s.canProbe() {
		w, since := s.connected[0], s.health.lastSetAside
		worked := since.Sub(s.began) + time.Duration(s.config.Past.Seconds*float64(time.Second))
		// The last word is that of a probe that has just failed.
		waited := w.probe == nil && w.restEnds.Add(-w.rest).Sub(since) >= max(outagePatience, worked)
		return waited || w.cannotStart && !w.proven
	}
	return s.config.Alone || !s.health.proven && s.now.Sub(s.health.lastSetAside) >= brokenPatience
}

// SetInitialFailures changes that setting of the [Config].
func (s *Scheduler) SetInitialFailures(count int) { s.config.InitialFailures = count }

// Trouble returns the latest error of the model, and the points that were given
// up since its last success.
func (s *Scheduler) Trouble() (lastError string, suspects []uint64) {
	return s.health.lastError, s.health.suspects
}
