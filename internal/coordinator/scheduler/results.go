package scheduler

import (
	"slices"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// How long the last word of a worker that has never succeeded waits for a
// second opinion: longer where the model has worked on other workers.
const (
	doubtPeriod     = 10 * time.Second
	longDoubtPeriod = time.Minute
)

func (s *Scheduler) finish(w *worker, result *work.Result) {
	s.release(w, result.Key)
	p := s.detach(w, result.Key)
	if p == nil {
		return // a late duplicate
	}
	w.heard = s.now
	w.row.Busy += result.Seconds
	if result.Failed() {
		s.fail(w, p, result)
		return
	}
	w.row.Done++
	// The mean rises at once and falls slowly, so that little waits behind a slow point.
	w.pace = max(0.9*w.pace+0.1*result.Seconds, result.Seconds/4, 1e-9)
	s.trust(w)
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

func (s *Scheduler) fail(w *worker, p *point, result *work.Result) {
	if result.Attempt <= p.counted {
		s.requeue(p)
		return
	}
	p.counted, p.Error = result.Attempt, result.Error
	w.row.Failed++
	s.health.lastError = result.Error
	if !slices.Contains(p.failedOn, w) {
		p.failedOn = append(p.failedOn, w)
	}
	switch {
	case result.Fatal:
		s.requeue(p)
		s.setAside(w, human.FirstLine(result.Error))
	case w.rest > 0 && !s.probesCount(w):
		s.requeue(p)
		s.restAgain(w)
	case w.rest > 0:
		s.countFailure(w, p, result)
		s.restAgain(w)
	case !w.proven && s.anyInService(isProven):
		// It may be the worker's fault, and a better judge is at hand.
		s.requeue(p)
		s.blame(w, p, result, 0)
	default:
		s.countFailure(w, p, result)
		s.blame(w, p, result, 1)
	}
}

// countFailure uses up one of the point's tries.
func (s *Scheduler) countFailure(w *worker, p *point, result *work.Result) {
	p.Failures++
	switch {
	case p.Failures <= s.config.Retries || len(p.holders) > 0:
		s.requeue(p)
	case s.config.Alone || w.proven || len(p.failedOn) > 1 && !s.health.proven:
		s.giveUp(p, w, result)
	default:
		s.requeue(p)
		p.doubted, p.doubtEnds = &failure{w, *result}, s.now.Add(doubtPeriod)
		if s.health.proven && s.health.met > 1 {
			p.doubtEnds = s.now.Add(longDoubtPeriod)
		}
	}
}
