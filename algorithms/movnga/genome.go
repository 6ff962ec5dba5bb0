package movnga

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// The fields of a header.
const (
	cloning = iota
	headerMutation
	pointMutation
	pointStep
	headerStep
	headerFields
)

// leastShift is a distribution index at which an integer moves to an adjacent value.
const leastShift = 1000

// A header holds the settings of mutation, which evolve with their genome. Each is from 0 to 1.
type header [headerFields]float64

func (h *header) mutate(rng *random.Generator) {
	field := rng.IntN(headerFields)
	h[field] = min(1, max(0, h[field]+shift(rng, h[headerStep])))
}

func shift(rng *random.Generator, longest float64) float64 { return (2*rng.Float64() - 1) * longest }

// A genome is a member of the primary population.
type genome struct {
	population.Individual
	header header
	// lineage is given to an immigrant, and passes to each child that takes its place.
	lineage uint64
	// directions lists the objectives on which it beat the parent that it replaced.
	directions []int
	// age counts the matings that it has outlived.
	age int
	// place is its point in the geometry of the Voronoi cells.
	place []float64
}

// yieldsTo reports whether a child may replace g: it violates the constraints less, or
// else as much, and is better on some objective and on each of g's directions.
func (g *genome) yieldsTo(child *population.Individual) bool {
	if child.Violation != g.Violation {
		return child.Violation < g.Violation
	}
	for _, j := range g.directions {
		if child.Objectives[j] >= g.Objectives[j] {
			return false
		}
	}
	return len(g.gains(child)) > 0
}

// gains lists the objectives on which a child beats g. A step towards feasibility sets no direction.
func (g *genome) gains(child *population.Individual) []int {
	var gains []int
	for j, value := range child.Objectives {
		if child.Violation == g.Violation && value < g.Objectives[j] {
			gains = append(gains, j)
		}
	}
	return gains
}

// compare is negative if a dominates b, feasibility coming first, and positive if b dominates a.
func compare(a, b *population.Individual) int {
	return pareto.Compare(a.Objectives, a.Violation, b.Objectives, b.Violation)
}

// mutatePoint shifts one active variable of x by up to that share of its bounds.
// A discrete variable always changes.
func (s *search) mutatePoint(x problems.Point, step float64) {
	active := s.space.Spec.Active(x)
	variables := slices.DeleteFunc(slices.Clone(s.space.Free), func(i int) bool { return !active[i] })
	if len(variables) == 0 {
		return
	}
	i := variables[s.rng.IntN(len(variables))]
	d, moved := &s.space.Dimensions[i], x[i]
	if d.Kind != space.Categorical && step > 0 {
		moved = d.Decode(d.Encode(x[i]) + shift(s.rng, step))
	}
	if d.Kind != space.Continuous && moved == x[i] {
		moved = variation.Perturb(s.rng, d, x[i], leastShift)
	}
	x[i] = moved
}
