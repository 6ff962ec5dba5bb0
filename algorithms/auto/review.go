package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// review drops the niches that are too poor or have run into another, and starts
// the hill-valley tests that settle what distance alone cannot.
func (s *search) review() {
	s.reviewDue = false
	if !s.global.front.Feasible() {
		return
	}
	if s.plan.configuration != nil {
		s.reviewConfigurations()
	}
	if !s.plan.multistart || s.told < s.plan.opening {
		return
	}
	for _, n := range slices.Clone(s.niches) {
		s.gather(n, s.global.front.Members)
		if host := s.hostOf(n); host != nil {
			s.dissolve(n, host)
		} else if n.served >= s.maturity() && !s.worthy(n, keepingTolerance*s.plan.within) {
			s.dissolve(n, nil)
		} else if n.served >= n.nextTrial {
			// The fuller a front is, the fewer poor designs it lets in.
			n.nextTrial, n.step = 2*n.served, min(1.3*n.step, reach)
			s.retest(n)
		}
	}
	for _, n := range s.niches {
		s.recall(n)
	}
	s.tryTwins()
}

// recall tries again the anchors that a niche has left behind. It may have crept
// over a low ridge and lost its own basin, which then gets a niche with shorter steps.
func (s *search) recall(n *line) {
	n.anchors = slices.DeleteFunc(n.anchors, func(anchor *front.Design) bool {
		if s.claims(n, anchor) {
			return false
		}
		if s.nicheOf(anchor) == nil && s.promising(anchor) {
			if other := s.counterpartBeyond(anchor, s.landmarks()); other != nil {
				s.startTest(&task{stage: confirming, best: anchor, other: other, step: max(n.step, shortStep) / 2})
			}
		}
		return true
	})
}

// hostOf returns a niche that n has run into, or nil.
func (s *search) hostOf(n *line) *line {
	sample := pareto.Thin(n.front.Members, 12)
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
	host.served, host.anchors = max(host.served, n.served), append(host.anchors, n.anchors...)
}

// landmarks returns the members of every front.
func (s *search) landmarks() []*front.Design {
	all := slices.Clone(s.global.front.Members)
	for _, n := range s.niches {
		all = append(all, n.front.Members...)
	}
	return all
}

// retest checks that a ridge still parts a niche from its nearest neighbour.
func (s *search) retest(n *line) {
	own := s.middleOf(n.front.Members)
	others := slices.DeleteFunc(s.landmarks(), func(d *front.Design) bool {
		return !s.metric.SameChoices(d, own) || !s.relevant(d) || s.claims(n, d)
	})
	if other := s.counterpart(own, others); other != nil {
		s.startTest(&task{stage: retesting, best: own, other: other})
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
			if s.frame.Distance(d, other) < sameTrade || !s.metric.SameChoices(d, other) {
				// The draw keeps a pair that has been tried from hiding all others.
				if width := s.metric.Squared(d, other) * (1 + s.rng.Float64()); width > widest && s.differ(d, other) {
					a, b, widest = d, other, width
				}
			}
		}
	}
	if a != nil && !s.hasTask(parting) {
		s.startTest(&task{stage: parting, best: a, other: b})
	}
}

// differ reports whether two designs are clearly out of each other's reach.
func (s *search) differ(a, b *front.Design) bool {
	return !s.metric.Within(a, b, 1.5*reach) || !s.metric.SameChoices(a, b)
}
