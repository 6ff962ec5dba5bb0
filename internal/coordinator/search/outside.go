package search

import (
	"maps"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// isOutside reports a result of a warm start that the study does not allow.
func (s *Search) isOutside(stored *record.Evaluation) bool {
	if stored.ID > uint64(s.config.Imported) || stored.Status == record.Pending || len(stored.Point) != len(s.config.Spec.Variables) {
		return false
	}
	return s.config.Spec.CheckPoint(stored.Point) != nil || s.domain.Rules != nil && !s.domain.Rules.Hold(stored.Point)
}

// recallOutside gives a result to the guide. The algorithm never hears of it.
func (s *Search) recallOutside(stored *record.Evaluation) error {
	s.ledger.grow()
	s.issued = max(s.issued, stored.ID)
	if stored.Status != record.OK {
		s.ledger.end(stored.ID, problems.Outcome{}, true)
		return nil
	}
	if err := s.config.Spec.CheckOutcome(stored.Outcome); err != nil {
		return err
	}
	s.ledger.end(stored.ID, stored.Outcome, false)
	s.guide.Learn(s.ledger.result(stored.ID, stored.Point, algorithms.Unasked))
	return nil
}

// guidedPoint returns the guide's proposal, if it is its turn and it has a new one.
func (s *Search) guidedPoint() problems.Point {
	if !s.guide.Wants(s.issued+1, len(s.open)) {
		return nil
	}
	var out []problems.Point
	for _, id := range slices.Sorted(maps.Keys(s.open)) {
		out = append(out, s.open[id].point)
	}
	return s.guide.Propose(s.issued+1, out, s.seen)
}
