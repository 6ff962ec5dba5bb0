package auto

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// counterpart returns the design to try d against: the nearest of the others or, if
// it is not much further, one on the same front that dominates d. It is nil if there are no others.
func (s *search) counterpart(d *front.Design, others []*front.Design) *front.Design {
	nearest := s.metric.Nearest(others, d)
	if nearest == nil {
		return nil
	}
	// A stray may be the tip of d's own front, where that touches the global one.
	if s.stray(nearest) {
		if rest := slices.DeleteFunc(slices.Clone(others), s.stray); 10*len(rest) >= 9*len(others) {
			nearest = s.metric.Nearest(rest, d)
		}
	}
	members := cmp.Or(s.nicheOf(nearest), s.global).front.Members
	better := slices.DeleteFunc(slices.Clone(members), func(m *front.Design) bool {
		return !pareto.Dominates(m.Objectives, d.Objectives) || s.adjacent(m, d) || !s.metric.SameChoices(m, nearest) ||
			s.metric.Squared(m, d) > 2*s.metric.Squared(nearest, d)
	})
	return cmp.Or(s.metric.Nearest(better, d), nearest)
}

// counterpartBeyond is the counterpart among those of the designs that are out of d's reach.
func (s *search) counterpartBeyond(d *front.Design, designs []*front.Design) *front.Design {
	return s.counterpart(d, slices.DeleteFunc(designs, func(m *front.Design) bool { return s.adjacent(m, d) }))
}

// stray reports whether a design is in no niche, and has hardly any of the global front beside it.
func (s *search) stray(d *front.Design) bool {
	company := 0
	for _, m := range s.global.front.Members {
		if s.adjacent(m, d) {
			if company++; company > 3 {
				return false
			}
		}
	}
	return s.nicheOf(d) == nil
}

// between returns the point at that share of the way from a to b.
func (s *search) between(a, b *front.Design, share float64) problems.Point {
	x := variation.Between(s.geometry.Space, a.Point, b.Point, share)
	s.geometry.Canonicalize(x)
	return x
}

func (s *search) startTest(t *task) {
	s.layTest(t)
	s.addTask(t)
}

// confirm tests the bottom at which a descent has ended against the nearest of
// the known designs, if it is good enough. It reports whether the task goes on.
func (s *search) confirm(t *task, known []*front.Design) bool {
	if !t.best.Feasible() || !s.promising(t.best) {
		s.count(t, inVain)
		return false
	}
	if t.other = s.counterpartBeyond(t.best, known); t.other == nil {
		s.count(t, atKnownFront)
		return false
	}
	t.stage = confirming
	s.layTest(t)
	return true
}

// layTest lays a hill-valley test (Ursem 1999): points between the task's two designs. Different choices need none.
func (s *search) layTest(t *task) {
	// Uneven shares, since a regular landscape has basins at the even ones.
	shares := []float64{0.45, 0.22, 0.73}
	switch {
	case !s.metric.SameChoices(t.best, t.other):
		shares = nil
	case t.stage == vetting:
		shares = []float64{0.3, 0.62}
	case t.repeated:
		shares = []float64{0.05, 0.33, 0.58, 0.88}
	}
	var points []problems.Point
	for _, share := range shares {
		points = append(points, s.between(t.best, t.other, share+0.04*s.rng.Float64()))
	}
	t.lay(points)
}

// proceedTest ends a round of a hill-valley test, and reports whether the task goes on.
func (s *search) proceedTest(t *task) bool {
	parted := !s.metric.SameChoices(t.best, t.other)
	switch {
	case parted:
	case t.stage != vetting && !s.surveyed():
		return true
	case t.ridge != nil:
		parted, t.ridge = s.ridgeStands(t), nil
	case mostlyBarred(t.received()):
		parted = true
	default:
		ridge := s.highestRidge(t)
		if parted = ridge != nil; parted && t.stage != vetting && t.stage != linking {
			s.layReplicates(t, ridge)
			return true
		}
	}
	if !parted && !t.repeated && (t.stage == confirming || t.stage == retesting) {
		// A narrow ridge is easily missed, and a second look costs less than the descent did.
		t.repeated = true
		s.layTest(t)
		return true
	}
	if t.stage == vetting && parted {
		s.beginOnModels(t)
		return true
	}
	s.conclude(t, parted)
	return false
}

// conclude acts on the outcome of a test.
func (s *search) conclude(t *task, parted bool) {
	switch {
	case t.stage == confirming && parted:
		s.discover(t)
	case t.stage == vetting:
		s.account.Dismissed++
	case t.stage == confirming:
		s.count(t, atKnownFront)
	case t.stage == linking && !parted:
		s.link(t)
	case t.stage == parting && parted:
		step := s.stepFor(t.best, t.other)
		s.found(t.best, step)
		s.found(t.other, step)
	// A clear way down from a poor member of another front says nothing against this one.
	case t.stage == retesting && !parted &&
		s.frame.Height(t.other, s.global.front.Members) < s.frame.Height(t.best, s.global.front.Members)+unconverged:
		if n, host := s.nicheOf(t.best), s.nicheOf(t.other); n != nil && n != host {
			n.anchors = nil
			s.dissolve(n, host)
		}
	}
}

// discover founds a niche at the bottom that a task has confirmed.
func (s *search) discover(t *task) {
	n := s.found(t.best, cmp.Or(t.step, s.stepFor(t.best, t.other)))
	if n == nil {
		s.count(t, atKnownFront)
		return
	}
	s.count(t, atNewFront)
	if t.descent != nil {
		// The descent has done what a niche's first points would have to.
		n.served = s.maturity() / 2
		s.settle(t)
		s.traceEnds(t)
	}
}
