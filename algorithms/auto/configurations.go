package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// reviewConfigurations chooses the niches anew, where the problem says what makes a kind
// of design: first the kinds that hold most of the global front, then those
// nearest to it, each clearly different from all before it.
func (s *search) reviewConfigurations() {
	known := union(s.landmarks(), s.reserve, s.history)
	known = slices.DeleteFunc(known, func(d *front.Design) bool { return !d.Feasible() })
	holdings := map[uint64]int{}
	for _, d := range s.global.front.Members {
		holdings[s.configurationOf(d)]++
	}
	sample := pareto.Thin(s.global.front.Members, 30)
	ranked := closest(known, len(known), func(d *front.Design) float64 {
		return s.frame.Height(d, sample) - 10*float64(holdings[s.configurationOf(d)])
	})
	// Among many decisions, one more or less makes no new kind.
	leastDifference := 1 + min(len(s.plan.configuration)/8, 1) + len(s.plan.configuration)/20
	var chosen []*line
	tried := map[uint64]bool{}
	for _, d := range ranked {
		if len(chosen) == mostConfigurations || len(tried) == 4*mostConfigurations {
			break
		}
		if tried[s.configurationOf(d)] || slices.ContainsFunc(chosen, func(n *line) bool {
			return breed.Differences(n.front.Members[0].Point, d.Point, s.plan.configuration) < leastDifference
		}) {
			continue
		}
		tried[s.configurationOf(d)] = true
		n := s.nicheOf(d)
		if n == nil {
			n = s.newLine()
			n.front.Add(d)
			s.gather(n, known)
		}
		// A kind is worked on while it might yet come within the tolerance.
		if s.shortfall(n) <= 2*s.plan.within+unconverged {
			chosen = append(chosen, n)
		}
	}
	s.niches = chosen
}

func (s *search) configurationOf(d *front.Design) uint64 {
	values := make(problems.Point, 0, 32)
	for _, i := range s.plan.configuration {
		values = append(values, d.Point[i])
	}
	return digest(values)
}
