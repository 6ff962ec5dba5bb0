package truth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	latticeVariables = 3
	// finest is the number of steps across the range of a variable, at the last refinement.
	finest = 1 << 24
	// rounds is how many steps the front may move at each refinement.
	rounds = 4
)

type cell [latticeVariables]int

// A lattice holds the best of the points that it has visited.
type lattice struct {
	model work.Model
	spec  problems.Spec
	seen  map[cell]bool
	cells []cell
	costs [][]float64
}

// searchLattice evaluates a full grid of about 2^coarseBits points, and then ever
// finer neighbours of the non-dominated ones, until there are enough of those.
// It returns nil for too many variables.
func searchLattice(model work.Model, coarseBits, enough int) [][]float64 {
	l := lattice{model: model, spec: model.Spec(), seen: map[cell]bool{}}
	n := len(l.spec.Variables)
	if n > latticeVariables {
		return nil
	}
	step := finest >> (coarseBits / n)
	for _, offset := range combin.Cartesian(slices.Repeat([]int{finest/step + 1}, n)) {
		l.visit(cell{}, offset, step)
	}
	l.sift()
	around := combin.Cartesian(slices.Repeat([]int{3}, n))
	for step /= 2; step > 0 && len(l.cells) < enough; step /= 2 {
		expanded := map[cell]bool{}
		for range rounds {
			for _, c := range l.cells {
				if !expanded[c] {
					expanded[c] = true
					for _, offset := range around {
						l.visit(cell{c[0] - step, c[1] - step, c[2] - step}, offset, step)
					}
				}
			}
			l.sift()
		}
	}
	return indicators.Front(l.costs)
}

func (l *lattice) visit(corner cell, offset []int, step int) {
	var c cell
	for j, steps := range offset {
		if c[j] = corner[j] + steps*step; c[j] < 0 || c[j] > finest {
			return
		}
	}
	if l.seen[c] {
		return
	}
	l.seen[c] = true
	point := make(problems.Point, len(offset))
	for j, variable := range l.spec.Variables {
		point[j] = math.FMA(variable.Max-variable.Min, float64(c[j])/finest, variable.Min)
	}
	if outcome := Evaluate(l.model, point); l.spec.Violation(outcome.Constraints) == 0 {
		l.cells, l.costs = append(l.cells, c), append(l.costs, outcome.Objectives)
	}
}

func (l *lattice) sift() {
	best := pareto.NonDominated(l.costs)
	for to, from := range best {
		l.cells[to], l.costs[to] = l.cells[from], l.costs[from]
	}
	l.cells, l.costs = l.cells[:len(best)], l.costs[:len(best)]
}
