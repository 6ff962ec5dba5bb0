package scheduler

import (
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

// How long the last word of a worker that has never succeeded waits for a
// second opinion: longer where the model has worked on other workers.
const (
	doubtPeriod     = 10 * time.Second
	longDoubtPeriod = time.Minute
)

func (s *Scheduler) finish(w *worker, result *work.Result) {
	if w.hasProbe(result.Key) {
		s.finishProbe(w, result)
		return
	}
	if s.isForeign(result.Key, result.PointDigest) {
		return // it was released when the worker joined, and its key may be in use again
	}
	s.release(w, result.Key)
	attempt := w.held[result.Key]
	p := s.detach(w, result.Key)
	if p == nil {
		return // a late duplicate
	}
	w.heard = s.now
	w.row.Busy += result.Seconds
	switch {
	case result.Retracted != nil:
		s.requeue(p)
	case result.Later:
		s.postpone(w, p, result)
	case result.Final:
		w.row.Failed++
		p.Failures++
		s.health.lastError = result.Error
		s.end(p, w, record.Failed, result)
	case result.Failed():
		s.fail(w, p, attempt, result)
	default:
		s.succeed(w, p, attempt, result)
	}
}

func (s *Scheduler) succeed(w *worker, p *point, attempt holding, result *work.Result) {
	w.row.Done++
	// The mean rises at once and falls slowly, so that little waits behind a slow point.
	w.pace = max(0.9*w.pace+0.1*result.Seconds, result.Seconds/4, 1e-9)
	s.successes++
	s.pace += (result.Seconds - s.pace) / float64(min(s.successes, 10))
	if !s.now.Before(w.pauseEnds) {
		w.pauses = 0
	}
	s.noteSuccess(p.Point)
	s.vouch(w, attempt)
	p.Outcome = result.Outcome
	s.end(p, w, record.OK, result)
}

func (s *Scheduler) end(p *point, w *worker, status record.Status, result *work.Result) {
	for len(p.holders) > 0 {
		other := p.holders[0]
		key := work.Key{ID: p.ID, Attempt: other.number}
		s.detach(other.worker, key)
		s.release(other.worker, key)
	}
	s.dequeue(p)
	delete(s.points, p.ID)
	p.Status, p.Node, p.Error = status, w.row.Name, result.Error
	p.Started, p.Seconds, p.Model = result.Started, result.Seconds, result.Model
	p.Files = result.Files
	s.change(p)
}

func (s *Scheduler) giveUp(p *point, w *worker, result *work.Result) {
	s.health.suspect(p.ID)
	s.end(p, w, record.Failed, result)
}

func (s *Scheduler) fail(w *worker, p *point, attempt holding, result *work.Result) {
	if result.Attempt <= p.counted {
		s.requeue(p)
		return
	}
	p.counted, p.Error, p.postponed, p.waitsSince = result.Attempt, result.Error, 0, s.now
	w.row.Failed++
	s.noteError(result)
	if !slices.Contains(p.failedOn, w) {
		p.failedOn = append(p.failedOn, w)
	}
	switch {
	case result.Fatal:
		s.requeue(p)
		s.setAside(w, s.health.cause())
		w.cannotStart = true
	case w.rest > 0:
		if s.trialsCount(w) {
			s.countFailure(w, p, result)
		} else {
			s.requeue(p)
		}
		if attempt.place > w.restFrom {
			s.restAgain(w)
			w.needsProbe = s.canProbe() // the point may be at fault
		}
	case s.evidence.outage:
		s.requeue(p)
		w.needsProbe = true
	case attempt.place <= s.evidence.excused:
		s.requeue(p)
	case !w.proven && s.anyInService(isProven):
		// It may be the worker's fault, and a better judge is at hand.
		s.requeue(p)
		s.blame(w, p, 0)
	default:
		s.noteFailure(p)
		w.needsProbe = w.needsProbe || s.suspectsOutage()
		s.countFailure(w, p, result)
		s.blame(w, p, 1)
	}
}

// countFailure uses up one of the point's tries.
func (s *Scheduler) countFailure(w *worker, p *point, result *work.Result) {
	if p.Failures++; p.Failures == 1 {
		p.firstFailed = s.dispatched
	}
	p.lastFailed = s.dispatched
	s.requeue(p)
	if p.Failures <= s.config.Retries || len(p.holders) > 0 {
		return
	}
	p.doubted, p.doubtEnds = &failure{w, *result}, s.now.Add(doubtPeriod)
	if s.health.proven && s.health.met > 1 {
		p.doubtEnds = s.now.Add(longDoubtPeriod)
	}
	if s.isSettled(p) {
		s.giveUp(p, w, result)
	}
}

// isSettled reports whether a point's last failure is now believed to be its own doing.
func (s *Scheduler) isSettled(p *point) bool {
	w := p.doubted.worker
	if _, waits := s.witnessNeeded(p); waits || w.needsProbe && !w.draining {
		return false
	}
	return s.config.Alone || w.proven || len(p.failedOn) > 1 && !s.health.proven ||
		!s.now.Before(p.doubtEnds) && !s.hasSecondOpinion(p)
}
