package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/pareto"
)

const (
	// reach is how far a niche extends around its members along each axis.
	// Designs closer than that are never alternatives to each other.
	reach      = 0.11
	mostNiches = 32
	// Designs this close in every objective offer the same trade-off.
	sameTrade = 0.1
	// steepestClimb is how much further from the global front than its neighbour a new member may be.
	steepestClimb = 0.04
	// A niche grows by steps of this share of its distance from a better front, or it would step over the ridge.
	stepShare, leastStep = 0.15, 0.03
	// slack allows for a front that has not quite converged.
	slack = 0.01
)

// claims reports whether a design lies in the niche's territory.
func (s *search) claims(n *line, d *front.Design) bool {
	if !s.plan.scouting {
		return breed.Differences(n.front.Members[0].Point, d.Point, s.plan.kinds) == 0
	}
	return d.Feasible() && s.geometry.SameChoices(n.front.Members[0].Point, d.Point) && s.beside(n, d, reach)
}

// beside reports whether a design is within that distance of a member along every axis.
func (s *search) beside(n *line, d *front.Design, distance float64) bool {
	return slices.ContainsFunc(n.front.Members, func(m *front.Design) bool { return breed.Within(m, d, s.plan.axes, distance) })
}

// offer reports whether a design has joined a niche. One that is far higher than
// its neighbour does not, or the end of the front would creep over a ridge.
func (s *search) offer(n *line, d *front.Design) bool {
	if !n.front.Admits(d) || !s.claims(n, d) {
		return false
	}
	if global := s.global.front.Members; s.plan.scouting {
		if !s.beside(n, d, n.step) {
			return false
		}
		height := s.frame.Height(d, global)
		if height > steepestClimb && height > s.frame.Height(front.Nearest(n.front.Members, d.Place), global)+steepestClimb {
			return false
		}
	}
	return n.front.Add(d)
}

func (s *search) adjacent(a, b *front.Design) bool {
	return breed.Within(a, b, s.plan.axes, reach) && s.geometry.SameChoices(a.Point, b.Point)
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

// found makes a niche around a design that a ridge parts from another, unless it lies in one.
func (s *search) found(d, other *front.Design) {
	if len(s.niches) >= mostNiches || s.nicheOf(d) != nil {
		return
	}
	n := s.newLine()
	n.nextTrial, n.step = 2*s.maturity(), reach
	if s.geometry.SameChoices(d.Point, other.Point) && pareto.Dominates(other.Objectives, d.Objectives) {
		n.step = min(reach, max(leastStep, stepShare*s.stride(d, other)))
	}
	n.front.Add(d)
	s.gather(n, s.history)
	s.gather(n, s.global.front.Members)
	s.niches = append(s.niches, n)
	s.barren /= 2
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
	for _, d := range front.Thin(n.front.Members, 15) {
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
	return s.shortfall(n) <= tolerance+slack || slices.ContainsFunc(n.front.Members, func(d *front.Design) bool {
		return slices.Contains(s.global.front.Members, d) && s.relevant(d) && s.frame.Height(d, s.rivalsOf(n)) > sameTrade
	})
}

// rivalsOf samples the members of the global front that are not the niche's.
func (s *search) rivalsOf(n *line) []*front.Design {
	return slices.DeleteFunc(slices.Clone(front.Thin(s.global.front.Members, 40)), func(d *front.Design) bool { return s.claims(n, d) })
}

// review drops the niches that are too poor or have run into another, and starts
// the trials that settle what distance alone cannot.
func (s *search) review() {
	s.reviewDue = false
	if !s.global.front.Feasible() {
		return
	}
	if s.plan.kinds != nil {
		s.reviewKinds()
	}
	if !s.plan.scouting || s.told < s.plan.opening {
		return
	}
	for _, n := range slices.Clone(s.niches) {
		s.gather(n, s.global.front.Members)
		if host := s.hostOf(n); host != nil {
			s.dissolve(n, host)
		} else if n.served >= s.maturity() && !s.worthy(n, 1.3*s.plan.within) {
			s.dissolve(n, nil)
		} else if n.served >= n.nextTrial {
			n.nextTrial = 2 * n.served
			s.retry(n)
		}
	}
	s.tryTwins()
}

// hostOf returns a niche that n has run into, or nil.
func (s *search) hostOf(n *line) *line {
	sample := front.Thin(n.front.Members, 12)
	for _, other := range s.niches {
		if other != n && slices.ContainsFunc(sample, func(d *front.Design) bool { return s.relevant(d) && s.claims(other, d) }) {
			return other
		}
	}
	return nil
}

// dissolve ends a niche, and hands its members to the host if there is one.
func (s *search) dissolve(n, host *line) {
	s.niches = slices.DeleteFunc(s.niches, func(other *line) bool { return other == n })
	if host == nil {
		return
	}
	for _, d := range n.front.Members {
		host.front.Add(d)
	}
	host.served = max(host.served, n.served)
}

// landmarks returns the members of every front.
func (s *search) landmarks() []*front.Design {
	all := slices.Clone(s.global.front.Members)
	for _, n := range s.niches {
		all = append(all, n.front.Members...)
	}
	return all
}

// retry checks that a ridge still parts a niche from its nearest neighbour.
func (s *search) retry(n *line) {
	own := closest(n.front.Members, len(n.front.Members), func(d *front.Design) float64 {
		return s.frame.Excess(d.Objectives, s.frame.Low)
	})[0]
	others := slices.DeleteFunc(s.landmarks(), func(d *front.Design) bool {
		return !s.geometry.SameChoices(d.Point, own.Point) || !s.relevant(d) || s.claims(n, d)
	})
	if other := s.counterpart(own, others); other != nil {
		s.startQuest(&quest{stage: retrying, best: own, other: other})
	}
}

// tryTwins looks for two members of the global front that offer the same trade-off
// with different designs, and tries whether a ridge parts them.
func (s *search) tryTwins() {
	members := s.global.front.Members
	var a, b *front.Design
	widest := 0.0
	for range min(len(members), 40) {
		d := members[s.rng.IntN(len(members))]
		if !s.relevant(d) || s.nicheOf(d) != nil {
			continue
		}
		for _, other := range members {
			if s.frame.Distance(d, other) < sameTrade || !s.geometry.SameChoices(d.Point, other.Point) {
				// The draw keeps a pair that has been tried from hiding all others.
				if width := front.Apart(d.Place, other.Place) * (1 + s.rng.Float64()); width > widest && s.differ(d, other) {
					a, b, widest = d, other, width
				}
			}
		}
	}
	if a != nil && !slices.ContainsFunc(s.quests, func(q *quest) bool { return q.stage == parting }) {
		s.startQuest(&quest{stage: parting, best: a, other: b})
	}
}

// differ reports whether two designs are clearly out of each other's reach.
func (s *search) differ(a, b *front.Design) bool {
	return !breed.Within(a, b, s.plan.axes, 1.5*reach) || !s.geometry.SameChoices(a.Point, b.Point)
}
