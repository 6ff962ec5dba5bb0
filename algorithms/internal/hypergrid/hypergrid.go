// Package hypergrid keeps the bounded archives of PAES and PESA-II. A grid of equal
// boxes is stretched over the objectives of the members, and adapts as they change.
package hypergrid

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/study/options"
)

const (
	// Divisions is the usual number of boxes along an objective.
	Divisions = 32
	// MaxArchive bounds an archive, which is scanned for every result.
	MaxArchive = 10_000
)

// A Grid holds only its resolution and buffers.
type Grid struct {
	divisions float64
	cells     []float64
	matcher   clustering.Matcher
}

// New returns a grid with that many boxes along each objective.
func New(divisions int) (*Grid, error) {
	return &Grid{divisions: float64(divisions)}, options.InRange("divisions", divisions, 1, 1_000_000)
}

// Locate numbers the boxes that one or more individuals occupy. It returns each
// individual's box and each box's count, which the next call reuses.
func (g *Grid) Locate(individuals []population.Individual) (boxes, counts []int) {
	g.cells = population.Coordinates(g.cells, individuals, true)
	for i, place := range g.cells {
		g.cells[i] = min(math.Floor(place*g.divisions), g.divisions-1)
	}
	return g.matcher.Match(g.cells, len(individuals[0].Objectives))
}

// Crowded returns the index of a random individual among those in the fullest boxes.
func Crowded(rng *random.Generator, boxes, counts []int) int {
	most, candidates := slices.Max(counts), 0
	for _, count := range counts {
		if count == most {
			candidates += count
		}
	}
	skip := rng.IntN(candidates)
	return slices.IndexFunc(boxes, func(box int) bool {
		if counts[box] == most {
			skip--
		}
		return skip < 0
	})
}

// Admit appends a newcomer to a non-dominated archive, unless a member dominates
// it, and removes the members that it dominates or equals.
func Admit(archive []population.Individual, newcomer population.Individual) (_ []population.Individual, admitted bool) {
	kept := 0
	for i := range archive {
		member := &archive[i]
		switch order := pareto.Compare(member.Objectives, member.Violation, newcomer.Objectives, newcomer.Violation); {
		case order < 0:
			// Dominance is transitive, so nothing has been removed.
			return archive, false
		case order == 0 && !slices.Equal(member.Objectives, newcomer.Objectives):
			if kept < i {
				archive[kept] = *member
			}
			kept++
		}
	}
	return append(archive[:kept], newcomer), true
}
