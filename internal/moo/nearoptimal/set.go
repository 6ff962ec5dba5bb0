package nearoptimal

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	// blockSize is the number of front designs that one comparison can rule out.
	blockSize = 64
	// rounding is the share of a value by which a slack is widened, so that 1.05 is within 5% of 1.
	rounding = 1e-14
	// leastUnit is the share of an objective's span that counts as a whole slack where it has none.
	leastUnit = 1e-6
)

// A Set tells the near-optimal designs: the feasible ones that some design on the global front beats
// by no more than the slack in each objective. It takes costs, which are objectives to be minimised.
type Set struct {
	// Front holds the costs of the global front. Its members are called anchors.
	Front [][]float64
	// Spans holds its extent in each objective, or else the size of its one value.
	Spans []float64

	// limits holds the greatest costs that each anchor admits, and units what a gap from it is counted in.
	limits, units [][]float64
	// blocks holds the greatest limits of each run of anchors.
	blocks [][]float64
}

// NewSet returns the set around a front of at least one design. It is quickest if the front is sorted.
func (g *Goal) NewSet(spec *problems.Spec, front [][]float64) *Set {
	s := &Set{Front: front}
	slacks := make([]Slack, len(spec.Objectives))
	for j, objective := range spec.Objectives {
		low, high := front[0][j], front[0][j]
		for _, costs := range front {
			low, high = min(low, costs[j]), max(high, costs[j])
		}
		s.Spans, slacks[j] = append(s.Spans, cmp.Or(high-low, math.Abs(low), 1)), g.Slack[objective.Name]
	}
	for i, costs := range front {
		limits, units := slices.Clone(costs), slices.Clone(s.Spans)
		for j, cost := range costs {
			if slack := slacks[j].at(cost); slack > 0 {
				limits[j], units[j] = cost+slack+rounding*max(math.Abs(cost), slack), slack
			} else if g.HasSlack() {
				units[j] *= leastUnit
			}
		}
		s.limits, s.units = append(s.limits, limits), append(s.units, units)
		if i%blockSize == 0 {
			s.blocks = append(s.blocks, slices.Clone(limits))
		}
		for j, block := 0, s.blocks[i/blockSize]; j < len(block); j++ {
			block[j] = max(block[j], limits[j])
		}
	}
	return s
}

// Holds reports whether a feasible design with those costs is near-optimal.
func (s *Set) Holds(costs []float64) bool {
	for b, block := range s.blocks {
		if !pareto.Covers(costs, block) {
			continue
		}
		for _, limits := range s.limits[b*blockSize : min((b+1)*blockSize, len(s.limits))] {
			if pareto.Covers(costs, limits) {
				return true
			}
		}
	}
	return false
}

// Limits returns the greatest costs that are near-optimal beside an anchor.
func (s *Set) Limits(anchor int) []float64 { return s.limits[anchor] }

// Gap returns the most that a design gives up against an anchor in any objective, in slacks.
// An objective without slack is dear, so a price is paid in those that have some where it can be.
// With no slack at all the unit is the front's span.
func (s *Set) Gap(costs []float64, anchor int) float64 {
	gap, units := 0.0, s.units[anchor]
	for j, best := range s.Front[anchor] {
		if lost := (costs[j] - best) / units[j]; lost > gap {
			gap = lost
		}
	}
	return gap
}

// Nearest returns the anchor with the least gap, and that gap. For a near-optimal design it is one that admits it.
func (s *Set) Nearest(costs []float64) (anchor int, gap float64) {
	near := s.Holds(costs)
	gap = math.Inf(1)
	for i := range s.Front {
		if near && !pareto.Covers(costs, s.limits[i]) {
			continue
		}
		if g := s.Gap(costs, i); g < gap {
			anchor, gap = i, g
		}
	}
	return anchor, gap
}
