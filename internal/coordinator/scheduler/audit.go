package scheduler

import (
	"slices"

	"github.com/manyfront/manyfront/internal/work"
)

// Withdraw ends a worker's attempts at those evaluations, at no cost to them.
func (s *Scheduler) Withdraw(node string, ids []uint64) {
	w := s.workers[node]
	for _, id := range ids {
		p := s.points[id]
		if p == nil {
			continue
		}
		if at := slices.IndexFunc(p.holders, func(a attempt) bool { return a.worker == w }); at >= 0 {
			key := work.Key{ID: id, Attempt: p.holders[at].number}
			s.detach(w, key)
			s.release(w, key)
			p.stale = max(p.stale, key.Attempt)
			s.requeue(p)
		}
	}
}

// Audit asks the workers that can, and have given results, to check those. It returns their names.
func (s *Scheduler) Audit() (asked []string) {
	for _, w := range s.connected {
		s.dropProbe(w)
		if w.audits && w.row.Done > 0 {
			w.order.Audit = true
			s.touch(w)
			asked = append(asked, w.row.Name)
		}
	}
	return asked
}
