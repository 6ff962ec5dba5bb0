package population

import (
	"slices"
	"sort"

	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
)

const patience = 20

// A Ledger records which evaluations have been told, so that a point proposed
// twice counts once. IDs are nearly consecutive, so it stays small. The zero value is ready.
type Ledger struct {
	spans []span
	// repeats counts those since the last new evaluation, up to patience.
	repeats int
}

type span struct{ first, last uint64 }

// Add records an ID and reports whether it is new.
func (l *Ledger) Add(id uint64) bool {
	i := sort.Search(len(l.spans), func(i int) bool { return l.spans[i].last >= id })
	if i < len(l.spans) && l.spans[i].first <= id {
		l.repeats = min(l.repeats+1, patience)
		return false
	}
	l.repeats = 0
	joinsLeft := i > 0 && l.spans[i-1].last+1 == id
	joinsRight := i < len(l.spans) && l.spans[i].first-1 == id
	switch {
	case joinsLeft && joinsRight:
		l.spans[i-1].last = l.spans[i].last
		l.spans = slices.Delete(l.spans, i, i+1)
	case joinsLeft:
		l.spans[i-1].last = id
	case joinsRight:
		l.spans[i].first = id
	default:
		l.spans = slices.Insert(l.spans, i, span{id, id})
	}
	return true
}

// Stuck reports that the latest results were all repeats: breeding has used up
// the parents' neighbourhood, and a random point is more likely to be new.
func (l *Ledger) Stuck() bool { return l.repeats >= patience }

// Code saves or loads the ledger.
func (l *Ledger) Code(c *snapshot.Codec) {
	c.Int(&l.repeats, 0, patience)
	snapshot.List(c, &l.spans, func(s *span) {
		c.Uint(&s.first)
		c.Uint(&s.last)
	})
	for i, s := range l.spans {
		c.Require(s.first <= s.last && (i == 0 || l.spans[i-1].last < s.first), "its evaluations are out of order")
	}
}
