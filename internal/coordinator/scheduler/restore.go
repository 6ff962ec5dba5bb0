package scheduler

import (
	"fmt"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
)

// Restore queues a stored pending point. If a node had it, the point is kept
// for that node until it answers, is gone, or takes too long.
func (s *Scheduler) Restore(stored record.Evaluation) {
	p := &point{Evaluation: stored, digest: work.DigestOf(stored.Point)}
	if p.Failures > 0 {
		p.counted = p.Attempts
		if p.Node != "" {
			p.counted--
		}
	}
	if w := s.workers[p.Node]; w != nil && w.row.Address != "" {
		p.claimant = w
		w.claims++
	} else if p.Node != "" {
		p.Node = ""
		s.change(p)
	}
	s.points[p.ID] = p
	s.enqueue(p)
}

// Reopen is Restore for an evaluation whose result was taken back. A node that still
// has that result, or an earlier one, is told to forget it.
func (s *Scheduler) Reopen(stored record.Evaluation) {
	s.Restore(stored)
	s.points[stored.ID].stale = stored.Attempts
}

// RestoreAfterKill is Restore where the last coordinator was killed. A point that was
// on its own slots may have done that, and so counts a loss.
func (s *Scheduler) RestoreAfterKill(stored record.Evaluation) {
	s.Restore(stored)
	if w := s.workers[stored.Node]; w != nil && w.row.Address == "" {
		p := s.points[stored.ID]
		if p.Losses++; p.Losses > s.lossLimit() {
			s.end(p, w, record.Failed, &work.Result{Started: s.now, Error: fmt.Sprintf(
				"given up: the coordinator was killed, or a node lost, on %d attempts, so the point may be the cause", p.Losses)})
		}
	}
}

// Woke says that the coordinator was suspended. Its nodes will have hung up, and
// their work is kept for them as it is after a resume.
func (s *Scheduler) Woke(now time.Time) {
	s.wokeUntil, s.reclaimEnd = now.Add(reclaimPeriod/2), now.Add(reclaimPeriod)
}

func (s *Scheduler) dropClaims(node string) {
	for _, p := range s.again {
		if p.claimant != nil && p.claimant.row.Name == node {
			s.unclaim(p)
		}
	}
}

func (s *Scheduler) unclaim(p *point) {
	if p.claimant != nil {
		p.claimant.claims--
		s.touch(p.claimant)
		p.claimant = nil
	}
}
