package record

import (
	"slices"
	"time"
)

// Steering is what the user has told a run since it began.
type Steering struct {
	// Requests are those that took effect, oldest first.
	Requests []Request `json:"requests,omitempty"`
	// Limits are "stop.key=value" settings, which apply after the study's overrides.
	Limits []string `json:"limits,omitempty"`
	// Added holds the evaluations that were added with their outcomes. They are free.
	Added []Span `json:"added,omitempty"`
	// Rebuilt is the last id at the moment that results were last taken back. The
	// algorithm began anew there, and will not propose the points up to it again.
	Rebuilt uint64 `json:"rebuilt,omitempty"`
}

// A Request is one use of a steering command. It is stored in one transaction with
// its effect, so its ID shows whether it has been applied.
type Request struct {
	ID      string    `json:"id"`
	Command string    `json:"command"`
	Time    time.Time `json:"time"`
	// By is the user and host that made it.
	By string `json:"by"`
	// Result says in a sentence what it did, and IDs to which evaluations.
	Result string   `json:"result"`
	IDs    []uint64 `json:"ids,omitempty"`
}

// A Span is the ids from First to Last.
type Span struct {
	First uint64 `json:"first"`
	Last  uint64 `json:"last"`
}

// AddedCount returns the number of evaluations in Added.
func (s *Steering) AddedCount() (count int) {
	for _, span := range s.Added {
		count += int(span.Last-span.First) + 1
	}
	return count
}

// Free reports whether an evaluation came with its outcome, and so is outside the budget.
func (r *Run) Free(id uint64) bool {
	return id <= uint64(r.Imported) ||
		slices.ContainsFunc(r.Added, func(span Span) bool { return span.First <= id && id <= span.Last })
}

// Begun returns how much of the budget the evaluations up to the last id take.
func (r *Run) Begun(lastID uint64) int { return int(lastID) - r.Imported - r.AddedCount() }

// Count adds an ended evaluation to the totals, or with -1 takes it off.
func (p *Progress) Count(status Status, change int) {
	switch status {
	case OK:
		p.OK += change
	case Failed:
		p.Failed += change
	case Discarded:
		p.Discarded += change
	}
}

// Reopened returns the evaluation as it waits to be done again. The attempts go on
// counting, so that a late copy of the old result is not taken for the new one.
func (e *Evaluation) Reopened() Evaluation {
	return Evaluation{ID: e.ID, Status: Pending, Point: e.Point, Attempts: e.Attempts}
}
