package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// claims reports whether a design lies in the niche's territory.
func (s *search) claims(n *line, d *front.Design) bool {
	if !s.plan.multistart {
		return breed.Differences(n.front.Members[0].Point, d.Point, s.plan.configuration) == 0
	}
	return d.Feasible() && s.metric.SameChoices(n.front.Members[0], d) && s.beside(n, d, reach)
}

// beside reports whether a design is within that distance of a member.
func (s *search) beside(n *line, d *front.Design, distance float64) bool {
	return slices.ContainsFunc(n.front.Members, func(m *front.Design) bool { return s.metric.Within(m, d, distance) })
}

// offer reports whether a design has joined a niche. One that is a long step away, or
// far higher than its neighbour, does not, or the end of the front would creep over a ridge.
func (s *search) offer(n *line, d *front.Design) bool {
	if !n.front.Admits(d) || !s.claims(n, d) {
		return false
	}
	if global := s.global.front.Members; s.plan.multistart {
		if !s.beside(n, d, n.step) && !s.improvesOn(n, d) {
			return false
		}
		height := s.frame.Height(d, global)
		if height > steepestClimb && height > s.frame.Height(s.metric.Nearest(n.front.Members, d), global)+steepestClimb {
			return false
		}
	}
	return n.front.Add(d)
}

// improvesOn reports whether a design dominates a member that it is adjacent to.
func (s *search) improvesOn(n *line, d *front.Design) bool {
	return slices.ContainsFunc(n.front.Members, func(m *front.Design) bool { return pareto.Dominates(d.Objectives, m.Objectives) && s.adjacent(m, d) })
}

func (s *search) adjacent(a, b *front.Design) bool {
	return s.metric.Within(a, b, reach) && s.metric.SameChoices(a, b)
}

// nicheOf returns the first niche that claims a design, or nil.
func (s *search) nicheOf(d *front.Design) *line {
	for _, n := range s.niches {
		if s.claims(n, d) {
			return n
		}
	}
	return nil
}

// stepFor returns a step that will not carry a niche over the ridge between two designs.
func (s *search) stepFor(a, b *front.Design) float64 {
	if !s.metric.SameChoices(a, b) {
		return reach
	}
	return min(reach, max(shortStep, stepShare*s.stride(a, b)))
}

// found makes a niche around a design, and returns it, or nil if the design lies in one.
func (s *search) found(d *front.Design, step float64) *line {
	if len(s.niches) >= mostNiches || s.nicheOf(d) != nil {
		return nil
	}
	n := s.newLine()
	n.nextTrial, n.step, n.anchors = 2*s.maturity(), step, []*front.Design{d}
	n.front.Add(d)
	s.gather(n, s.history)
	s.gather(n, s.global.front.Members)
	s.niches = append(s.niches, n)
	s.fruitless /= 2
	return n
}

// gather offers designs to a niche, again and again while its territory grows.
func (s *search) gather(n *line, designs []*front.Design) {
	for range 10 {
		grown := false
		for _, d := range designs {
			grown = s.offer(n, d) || grown
		}
		if !grown {
			return
		}
	}
}

// maturity is the number of points that a niche gets before it is judged.
func (s *search) maturity() int { return 8 + 2*min(len(s.geometry.Free), 30) }

// neediestNiche favours young niches, so that each soon has a front, without starving the old.
func (s *search) neediestNiche() *line {
	a, b := s.niches[s.rng.IntN(len(s.niches))], s.niches[s.rng.IntN(len(s.niches))]
	if b.served < a.served {
		return b
	}
	return a
}

// shortfall is that of the niche's median member, as the result reports it.
func (s *search) shortfall(n *line) float64 {
	var shortfalls []float64
	for _, d := range pareto.Thin(n.front.Members, 15) {
		shortfalls = append(shortfalls, s.frame.Shortfall(d, s.global.front.Members))
	}
	slices.Sort(shortfalls)
	return shortfalls[len(shortfalls)/2]
}

// relevant reports whether a design offers a trade-off within the global front's
// extent, or lies beyond it but within the tolerance of one of its members.
func (s *search) relevant(d *front.Design) bool {
	excess := s.frame.Excess(d.Objectives, s.frame.Low)
	return excess <= 1.05 || excess <= 1+s.plan.within && s.frame.Height(d, s.global.front.Members) <= s.plan.within
}

// worthy reports whether a niche is within that tolerance, or holds a part of the global front.
func (s *search) worthy(n *line, tolerance float64) bool {
	if !slices.ContainsFunc(n.front.Members, s.relevant) {
		return false
	}
	return s.shortfall(n) <= tolerance+unconverged || slices.ContainsFunc(n.front.Members, func(d *front.Design) bool {
		return slices.Contains(s.global.front.Members, d) && s.relevant(d) && s.frame.Height(d, s.rivalsOf(n)) > sameTrade
	})
}

// rivalsOf samples the members of the global front that are not the niche's.
func (s *search) rivalsOf(n *line) []*front.Design {
	return slices.DeleteFunc(slices.Clone(pareto.Thin(s.global.front.Members, 40)), func(d *front.Design) bool { return s.claims(n, d) })
}

// promising reports whether a design is about good enough to found a niche.
func (s *search) promising(d *front.Design) bool {
	return s.frame.Shortfall(d, s.global.front.Members) <= foundingTolerance*s.plan.within+unconverged && s.relevant(d)
}
