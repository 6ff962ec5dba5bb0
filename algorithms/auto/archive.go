package auto

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// Archive lists the members of each front.
func (s *search) Archive() []algorithms.Member {
	var members []algorithms.Member
	listed := map[uint64]bool{}
	for label, group := range s.groups() {
		for _, d := range group {
			if !listed[d.ID] {
				listed[d.ID] = true
				members = append(members, algorithms.Member{ID: d.ID, Front: label})
			}
		}
	}
	return members
}

// groups returns the niches that have proved themselves, and the global front. Where
// niches are configurations, a design of another kind is left to the front nearest to it.
func (s *search) groups() [][]*front.Design {
	shown := slices.DeleteFunc(slices.Clone(s.niches), func(n *line) bool {
		return s.plan.multistart && max(n.served, len(n.front.Members)) < s.maturity()/2 || !s.worthy(n, s.plan.within)
	})
	var groups [][]*front.Design
	for _, n := range shown {
		groups = append(groups, slices.Clone(n.front.Members))
	}
	if len(shown) == 0 {
		groups = append(groups, s.global.front.Members)
	} else if s.plan.multistart {
		groups = s.joinPieces(s.addUnclaimed(groups, shown))
	}
	return groups
}

// addUnclaimed adds the members of the global front that lie in no niche. If they
// are most of it they make a group; otherwise each joins the nearest member that has one.
func (s *search) addUnclaimed(groups [][]*front.Design, niches []*line) [][]*front.Design {
	var claimed, rest []*front.Design
	owners := map[*front.Design]int{}
	for _, d := range s.global.front.Members {
		if i := slices.IndexFunc(niches, func(n *line) bool { return s.claims(n, d) }); i >= 0 {
			claimed, owners[d] = append(claimed, d), i
		} else {
			rest = append(rest, d)
		}
	}
	if 3*len(rest) > 7*len(claimed) {
		return append(groups, rest)
	}
	for _, d := range rest {
		i := owners[s.metric.Nearest(claimed, d)]
		groups[i] = append(groups[i], d)
	}
	return groups
}

// joinPieces makes one front of groups that are pieces of one, connected or not, nearest first.
func (s *search) joinPieces(groups [][]*front.Design) [][]*front.Design {
	samples := make([][]*front.Design, len(groups))
	for i, group := range groups {
		samples[i] = pareto.Thin(group, 30)
	}
	for {
		a, b, least := 0, 0, math.Inf(1)
		for i := range samples {
			for j := range i {
				if apart := s.separation(samples[i], samples[j]); apart < least && (s.touching(samples[i], samples[j]) || s.complementary(samples[i], samples[j])) {
					a, b, least = j, i, apart
				}
			}
		}
		if a == b {
			return groups
		}
		groups[a], samples[a] = slices.Concat(groups[a], groups[b]), slices.Concat(samples[a], samples[b])
		groups, samples = slices.Delete(groups, b, b+1), slices.Delete(samples, b, b+1)
	}
}

func (s *search) separation(a, b []*front.Design) float64 {
	least := math.Inf(1)
	for _, d := range a {
		least = min(least, s.metric.Squared(d, s.metric.Nearest(b, d)))
	}
	return least
}

// touching reports whether two groups meet, in both variables and objectives.
func (s *search) touching(a, b []*front.Design) bool {
	return slices.ContainsFunc(a, func(d *front.Design) bool {
		m := s.metric.Nearest(b, d)
		return s.relevant(d) && s.adjacent(d, m) && s.stride(d, m) < shortStep && s.frame.Distance(d, m) < sameTrade
	})
}

// sideBySide reports whether two groups lie apart along an axis that neither runs
// along. Young fronts of two basins may cover different trade-offs, as pieces of one do.
func (s *search) sideBySide(a, b []*front.Design) bool {
	lowA, widthsA := s.extents(a)
	lowB, widthsB := s.extents(b)
	for k := range s.plan.axes {
		gap := max(lowA[k]-lowB[k]-widthsB[k], lowB[k]-lowA[k]-widthsA[k])
		if gap > reach && 2*widthsA[k] < slices.Max(widthsA) && 2*widthsB[k] < slices.Max(widthsB) {
			return true
		}
	}
	return false
}

// extents returns where a group begins along each axis, and how far it runs.
func (s *search) extents(group []*front.Design) (lows, widths []float64) {
	for _, axis := range s.plan.axes {
		low, high := math.Inf(1), math.Inf(-1)
		for _, d := range group {
			low, high = min(low, d.Place[axis.Column]), max(high, d.Place[axis.Column])
		}
		weight := s.metric.Weight(axis.Variable)
		lows, widths = append(lows, weight*low), append(widths, weight*(high-low))
	}
	return lows, widths
}

// complementary reports whether each group has trade-offs that the other lacks,
// with a gap between them. Fronts that cross or coincide have none, and a piece
// of the global front never joins one that lies wholly behind it.
func (s *search) complementary(a, b []*front.Design) bool {
	if !s.metric.SameChoices(a[0], b[0]) || s.sideBySide(a, b) {
		return false
	}
	leading := func(d *front.Design) bool { return s.frame.Height(d, s.global.front.Members) <= unconverged }
	if slices.ContainsFunc(a, leading) != slices.ContainsFunc(b, leading) {
		return false
	}
	unbeaten := func(own, others []*front.Design) []*front.Design {
		return slices.DeleteFunc(slices.Clone(own), func(d *front.Design) bool {
			return !s.relevant(d) || s.frame.Shortfall(d, others) > 0
		})
	}
	ownA, ownB := unbeaten(a, b), unbeaten(b, a)
	for _, d := range ownA {
		if slices.ContainsFunc(ownB, func(other *front.Design) bool { return s.frame.Distance(d, other) < sameTrade }) {
			return false
		}
	}
	// A front that runs behind another may still stick out at an end.
	return 3*len(ownA) > len(a) && 3*len(ownB) > len(b)
}
