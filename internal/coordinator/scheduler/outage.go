package scheduler

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A failure may be the point's doing or that of an outage. Two things tell them
// apart. A witness is an attempt that was handed out after the failure and worked.
// A probe is a task with a point that has worked before, sent where failures come
// in an unlikely streak, or where no other witness can come.

const (
	// ProbePoints is how many points probes take turns with, in case one works no more.
	ProbePoints = 8
	// A streak is probed once chance would give it less often than this. Without
	// retries a point has no other protection, so less is asked.
	streakChance, streakChanceWithoutRetries = 0.001, 0.1
	// The share of points that fail is that of about this many recent ones.
	failureMemory = 100
	// An attempt that outlasts the failures by this factor and margin is a witness
	// before it ends. So a probe of a slow model is not paid for in full.
	witnessFactor, witnessMargin = 5, time.Minute
)

// evidence is what the run knows of whether its model works just now. Its numbers
// are places in the order of dispatch.
type evidence struct {
	// witness is the latest attempt that has worked.
	witness uint64
	// streak holds the points that have failed since the last success, and
	// streakFrom is the place at which it began.
	streak     map[uint64]bool
	streakFrom uint64
	// slowest is the longest that a failure has taken since no point was last waiting.
	slowest time.Duration
	// worked and failed count recent points, outside outages.
	worked, failed float64
	// outage is set from a failed probe, at outageFrom, until a later witness.
	outage     bool
	outageFrom uint64
	// excused is the last attempt that may have met an outage which is over.
	excused uint64

	probePoints       []problems.Point
	probes, probesOut int
	// reviewed is when running attempts were last looked at as witnesses.
	reviewed time.Time
}

// A probe is the one that a worker has out.
type probe struct {
	key work.Key
	holding
}

func (s *Scheduler) canProbe() bool { return len(s.evidence.probePoints) > 0 }

func (s *Scheduler) noteSuccess(x problems.Point) {
	e := &s.evidence
	e.worked++
	if !e.outage {
		e.closeStreak()
	}
	if !s.config.Direct {
		e.probePoints = append(e.probePoints[max(0, len(e.probePoints)+1-ProbePoints):], x)
	}
}

// closeStreak accepts the streak as the points' own doing.
func (e *evidence) closeStreak() {
	e.failed += float64(len(e.streak))
	e.streak = nil
	if all := e.worked + e.failed; all > failureMemory {
		e.worked, e.failed = e.worked*failureMemory/all, e.failed*failureMemory/all
	}
}

func (s *Scheduler) noteFailure(p *point) {
	e := &s.evidence
	if e.streak == nil {
		e.streak, e.streakFrom = map[uint64]bool{}, s.dispatched
	}
	e.streak[p.ID] = true
}

// unlikelyStreak is the number of failed points in a row that calls for a probe.
func (s *Scheduler) unlikelyStreak() int {
	chance := streakChance
	if s.config.Retries == 0 {
		chance = streakChanceWithoutRetries
	}
	e := &s.evidence
	return int(math.Ceil(math.Log(chance) / math.Log((e.failed+1)/(e.worked+e.failed+2))))
}

func (s *Scheduler) suspectsOutage() bool {
	return s.canProbe() && (s.evidence.outage || len(s.evidence.streak) >= s.unlikelyStreak())
}

// vouch takes in that an attempt has shown the model to work on a worker.
func (s *Scheduler) vouch(w *worker, attempt holding) {
	e := &s.evidence
	recovered := w.rest > 0 && attempt.place > w.restFrom
	if recovered && !s.health.proven {
		// Every point failed until the worker had rested, so the start met an outage.
		s.reopened = append(s.reopened, s.health.suspects...)
	}
	if !w.proven {
		// The others that have never worked may be what is broken.
		for _, other := range s.connected {
			if other != w && !other.proven {
				s.refund(other)
			}
		}
	}
	s.health.proven, s.health.suspects, w.proven = true, nil, true
	if w.rest == 0 || recovered {
		s.trust(w)
	}
	if attempt.inherited || attempt.place <= e.witness {
		return
	}
	e.witness = attempt.place
	if e.outage && attempt.place > e.outageFrom {
		e.outage, e.excused, e.streak = false, s.dispatched, nil
		for _, other := range s.connected {
			if recovered && other.proven && other.rest > 0 {
				s.trust(other)
			}
		}
	}
	if !e.outage && e.streak == nil && len(s.again) == 0 {
		e.slowest = 0
	}
}

// beginOutage gives their tries back to the points that have failed since the last witness.
func (s *Scheduler) beginOutage() {
	e := &s.evidence
	if e.outage {
		return
	}
	e.outage, e.outageFrom = true, s.dispatched
	for _, id := range slices.Sorted(maps.Keys(s.points)) {
		if p := s.points[id]; p.Failures > 0 && p.lastFailed >= e.witness {
			p.Failures, p.doubted = 0, nil
			s.change(p)
		}
	}
}

// probesNext reports whether the worker's next task is to be a probe. One that is
// set aside is tried on real points too, while others could judge those.
func (s *Scheduler) probesNext(w *worker) bool {
	return w.needsProbe || w.rest > 0 && s.canProbe() && !s.serving
}

func (s *Scheduler) sendProbe(w *worker) {
	e := &s.evidence
	if !s.serving && e.probesOut > 0 {
		return // one is enough to learn that an outage is over
	}
	e.probes++
	e.probesOut++
	w.probe = &probe{work.Key{ID: work.ProbeIDs + uint64(e.probes), Attempt: 1}, s.nextPlace(w)}
	x := e.probePoints[e.probes%len(e.probePoints)]
	w.order.Tasks = append(w.order.Tasks, work.Task{Key: w.probe.key, Point: x})
	s.touch(w)
}

func (w *worker) hasProbe(key work.Key) bool { return w.probe != nil && w.probe.key == key }

// dropProbe ends the worker's probe, if it has one, without a verdict.
func (s *Scheduler) dropProbe(w *worker) {
	if w.probe != nil {
		s.release(w, w.probe.key)
		w.probe = nil
		s.evidence.probesOut--
	}
}

func (s *Scheduler) finishProbe(w *worker, result *work.Result) {
	switch {
	case result.Retracted != nil:
		s.dropProbe(w)
	case result.Later:
		s.dropProbe(w)
		s.throttle(w, result)
	case result.Failed() && !result.Final:
		s.dropProbe(w)
		s.noteError(result)
		s.setAside(w, "it failed on a point that had worked: "+s.health.cause())
	default:
		s.passProbe(w)
	}
}

func (s *Scheduler) passProbe(w *worker) {
	attempt := w.probe.holding
	s.dropProbe(w)
	w.needsProbe = false
	if !s.evidence.outage {
		s.evidence.closeStreak()
	}
	s.vouch(w, attempt)
}

// reviewRunning takes attempts that have outlasted the failures for witnesses.
func (s *Scheduler) reviewRunning() {
	e := &s.evidence
	if !s.canProbe() || len(s.again)+e.probesOut+s.health.setAside == 0 || s.now.Sub(e.reviewed) < time.Second {
		return
	}
	e.reviewed = s.now
	begunBy := s.now.Add(-witnessFactor*e.slowest - witnessMargin)
	for _, w := range s.connected {
		if w.probe != nil && w.probe.since.Before(begunBy) {
			s.passProbe(w)
		}
		var latest holding
		for _, attempt := range w.held {
			if !attempt.inherited && attempt.since.Before(begunBy) && attempt.place > latest.place {
				latest = attempt
			}
		}
		// Only a success can show that a worker has the model at all.
		if w.proven && (latest.place > e.witness || w.rest > 0 && latest.place > w.restFrom) {
			s.vouch(w, latest)
		}
	}
}

// Starved says that the search has no point to give until one ends. If the waiting
// points lack a witness and none can come, the next Flush sends a probe; or, where
// the model has never worked, lets them go without. It reports whether to Flush.
func (s *Scheduler) Starved() bool {
	var blocked []*point
	needed := uint64(math.MaxUint64)
	for _, p := range s.again {
		if after, waits := s.witnessNeeded(p); waits {
			blocked, needed = append(blocked, p), min(needed, after)
		} else if s.now.Before(s.due(p)) {
			return false // it may be the witness
		}
	}
	if len(blocked) == 0 || s.evidence.probesOut > 0 {
		return false
	}
	var free []*worker
	for _, w := range s.connected {
		for _, attempt := range w.held {
			if attempt.place > needed && !attempt.inherited {
				return false
			}
		}
		if s.room(w) > 0 {
			free = append(free, w)
		}
	}
	if len(free) == 0 {
		return false
	}
	if s.canProbe() {
		leastLoaded(free, anyWorker).needsProbe = true
		return true
	}
	for _, p := range blocked {
		p.waived = true
	}
	return true
}
