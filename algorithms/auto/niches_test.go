package auto

import (
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// stretch returns designs from x1 = from to x1 = to, at one x2, and that far behind the front f1 + f2 = 1.
func stretch(from, to, x2, lift float64) (designs []*front.Design) {
	for i := range 11 {
		x := problems.Point{from + (to-from)*float64(i)/10, x2}
		designs = append(designs, &front.Design{Point: x, Place: x, Objectives: []float64{x[0] + lift, 1 - x[0] + lift}})
	}
	return designs
}

// settled returns a search whose global front lies along x2 = 0.1.
func settled() *search {
	s := testkit.Must(New(Defaults())(algorithms.Setup{Spec: madeup.Bowls(2, 2, 1).Spec()})).(*search)
	s.global.front.Members = stretch(0, 1, 0.1, 0)
	s.frame = front.FrameOf(s.global.front.Members, s.usual)
	return s
}

func TestJoinsOnlyPiecesOfOneFront(t *testing.T) {
	for name, c := range map[string]struct {
		second []*front.Design
		fronts int
	}{
		"in line, across a gap": {stretch(0.6, 0.9, 0.5, 0.1), 1},
		"end to end":            {stretch(0.31, 0.9, 0.5, 0.1), 1},
		"in another basin":      {stretch(0.6, 0.9, 0.9, 0.1), 2},
	} {
		if got := len(settled().joinPieces([][]*front.Design{stretch(0, 0.3, 0.5, 0.1), c.second})); got != c.fronts {
			t.Errorf("two stretches %s make %d fronts, want %d", name, got, c.fronts)
		}
	}
}

func TestANicheThatLeavesItsBasinIsRecalled(t *testing.T) {
	s, anchor := settled(), stretch(0, 1, 0.6, 0.1)[5]
	s.found(anchor, 0.08)
	n := s.niches[0]
	if s.recall(n); len(s.tasks) != 0 {
		t.Fatal("a niche was recalled from its own anchor")
	}
	n.front.Members = s.global.front.Members
	s.recall(n)
	if s.recall(n); len(s.tasks) != 1 || s.tasks[0].best != anchor || s.tasks[0].step != 0.04 {
		t.Errorf("the tasks are %+v, want one from the anchor with half the step", s.tasks)
	}
}
