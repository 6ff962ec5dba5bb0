package scheduler

import (
	"time"

	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	// A first retry waits as long as an evaluation takes, up to this, and each
	// further one twice as long.
	longestFirstBackoff = 30 * time.Second
	longestBackoff      = 5 * time.Minute
	// Until the model has worked, its pace is not known. Nodes are worth a longer wait.
	blindBackoff, blindClusterBackoff = time.Second, 5 * time.Second

	// The pause after a model has said "not now" doubles between these.
	firstPause, longestPause = 100 * time.Millisecond, 30 * time.Second
)

// backoff is first, doubled that many times, but at most longest.
func backoff(first time.Duration, doublings int, longest time.Duration) time.Duration {
	return time.Duration(min(first.Seconds()*float64(uint64(1)<<min(doublings, 40)), longest.Seconds()) * float64(time.Second))
}

// Pause is how long to wait after a model has said "not now" that many times in a row.
func Pause(times int) time.Duration { return backoff(firstPause, times-1, longestPause) }

// due returns when a waiting point may go out again.
func (s *Scheduler) due(p *point) time.Time {
	switch {
	case p.postponed > 0 && p.postponedAt == s.successes:
		// A success frees whatever the model was short of.
		return p.waitsSince.Add(Pause(p.postponed))
	case p.postponed > 0 || p.Failures == 0 || s.config.Direct:
		return time.Time{}
	}
	var first time.Duration
	switch {
	case s.health.proven:
		first = time.Duration(min(s.pace, longestFirstBackoff.Seconds()) * float64(time.Second))
	case len(s.health.suspects) > 0: // waiting has not helped
	case s.config.Alone:
		first = blindBackoff
	default:
		first = blindClusterBackoff
	}
	return p.waitsSince.Add(backoff(first, p.Failures-1, longestBackoff))
}

// witnessNeeded reports whether a point waits for a witness, and the place after
// which that must come. A last try waits for one since the first failure, so that
// one outage cannot take every try.
func (s *Scheduler) witnessNeeded(p *point) (after uint64, waits bool) {
	switch {
	case s.config.Direct || p.Failures == 0 || p.claimant != nil:
		return 0, false
	case p.doubted != nil:
		exempt := !s.canProbe() || s.config.Retries > 0 && s.evidence.witness > p.firstFailed && !s.suspectsOutage()
		return p.lastFailed, !exempt && s.evidence.witness <= p.lastFailed
	case !s.canProbe() && (p.waived || s.config.InitialFailures > 0 || s.failsFromTheStart()):
		return 0, false
	default:
		return p.firstFailed, p.Failures >= s.config.Retries && s.evidence.witness <= p.firstFailed
	}
}

// failsFromTheStart reports that so many points have failed, and none has worked,
// that the next witness is not worth waiting for.
func (s *Scheduler) failsFromTheStart() bool {
	return !s.health.proven && len(s.evidence.streak) >= streakLastUnproven
}

// withholdsFresh keeps new points from being spent on a model that takes none.
func (s *Scheduler) withholdsFresh(slots int) bool {
	postponed, failed := 0, 0
	for _, p := range s.again {
		postponed, failed = postponed+min(p.postponed, 1), failed+min(p.Failures, 1)
	}
	if postponed > slots {
		return true
	}
	if failed == 0 || !s.failsFromTheStart() {
		return false
	}
	for _, w := range s.connected {
		if w.holdsOlderThan(s.evidence.streakFrom) {
			return false // failures are often quicker than successes
		}
	}
	return true
}

// postpone follows a "not now", which costs the point nothing.
func (s *Scheduler) postpone(w *worker, p *point, result *work.Result) {
	p.postponed, p.postponedAt, p.waitsSince = p.postponed+1, s.successes, s.now
	s.requeue(p)
	s.throttle(w, result)
}

// throttle holds a worker for a while to the evaluations that it has under way.
func (s *Scheduler) throttle(w *worker, result *work.Result) {
	s.notNow = human.FirstLine(result.Error)
	w.allowance = min(len(w.held), w.row.Slots-1)
	if !s.now.Before(w.pauseEnds) {
		w.pauses++
		w.pauseEnds = s.now.Add(Pause(w.pauses))
	}
}
