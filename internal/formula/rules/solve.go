package rules

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/formula"
	"github.com/manyfront/manyfront/problems"
)

const (
	// From far outside a small round region each step only halves the distance.
	maxNewtonSteps = 40
	// Newton's method is given up after this many steps without gain.
	maxSetbacks = 3
	// An inequality is aimed at from this far inside, as a share of its terms, so that
	// it holds in the model's arithmetic too. A strict one is kept further off.
	inside, strictlyInside = formula.Rounding / 5, 1e-9
)

// solve moves x by Newton's method, apart from the columns that are held, and
// reports whether it then meets the conditions. If not, x is the best that it came to.
func (g *group) solve(x problems.Point, held []bool, steps int) bool {
	least := g.shortfall(x)
	best := slices.Clone(x)
	for step, setbacks := 0, 0; step < steps && setbacks < maxSetbacks && least > 0; step++ {
		g.newtonStep(x, held, setbacks > 0)
		if shortfall := g.shortfall(x); shortfall < 0.99*least {
			least = shortfall
			g.copy(best, x)
		} else {
			setbacks++
		}
	}
	if least == 0 && g.onlyToRounding() {
		if g.newtonStep(x, held, false); g.holds(x) {
			return true
		}
	}
	g.copy(x, best)
	return least == 0
}

func nearest(int) int { return -1 }

// onlyToRounding reports whether a condition holds by [formula.Rounding] alone, which one more step can mend.
func (g *group) onlyToRounding() bool {
	var demands []formula.Demand
	for _, c := range g.conditions {
		demands = g.state.Demands(demands, c.node, nearest)
	}
	return slices.ContainsFunc(demands, func(d formula.Demand) bool {
		if d.Equal {
			return math.Abs(g.state.Value(d.Node)) > 1e-15*g.state.Terms(d.Node)
		}
		return d.Sign*g.state.Value(d.Node) > 0
	})
}

// newtonStep projects x on the conditions as they are linearised there, which holds has just computed.
// If it is to wander, it takes a random branch of each "or".
func (g *group) newtonStep(x problems.Point, held []bool, wander bool) {
	pick := nearest
	if wander {
		pick = g.random.IntN
	}
	p, reaches := g.linearise(x, held, pick, false)
	met := p.solve() || len(p.rows) > 1 && p.solveWithoutMargins()
	valueOf := func(column int) float64 {
		a, from, step := &g.axes[column], x[g.variables[column]], p.step(column)
		switch value := from + step*reaches[column]; {
		case step == 0 || math.IsNaN(value):
			return from
		case step <= (a.lower-from)/reaches[column]:
			return a.lower
		case step >= (a.upper-from)/reaches[column]:
			return a.upper
		case math.Abs(value) < formula.Rounding*math.Abs(from):
			return 0 // nothing else is equal to zero
		default:
			return value
		}
	}
	g.dive(p, met, valueOf, func(column int, value float64) {
		p.lower[column] = (value - x[g.variables[column]]) / reaches[column]
		p.upper[column] = p.lower[column]
	})
	for column, variable := range g.variables {
		x[variable] = g.axes[column].snap(valueOf(column))
	}
}

// dive fixes the discrete variables on their grids, one after another, and lets the rest make up for each.
func (g *group) dive(p *projection, met bool, valueOf func(int) float64, fix func(int, float64)) {
	var open []int
	for column := range g.axes {
		if g.axes[column].grid != nil && p.lower[column] < p.upper[column] {
			open = append(open, column)
		}
	}
	g.random.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
	for met && len(open) > 0 {
		// While many are open, several are fixed at a time.
		block, moved := open[:1+len(open)/32], false
		var other float64
		for _, column := range block {
			values, value := g.axes[column].grid, valueOf(column)
			level := values.Level(value)
			moved = moved || values.Value(level) != value
			other = values.Value(max(0, min(values.Last, level+math.Copysign(1, value-values.Value(level)))))
			fix(column, values.Value(level))
		}
		if open = open[len(block):]; moved && !p.solve() {
			fix(block[len(block)-1], other)
			p.restart()
			met = p.solve()
		}
	}
}

// linearise returns the projection of x on the conditions, or on those that are
// linear, and the distance along each column that is a step of 1.
func (g *group) linearise(x problems.Point, held []bool, pick func(int) int, linearOnly bool) (*projection, []float64) {
	n := len(g.variables)
	lower, upper, reaches := make([]float64, n), make([]float64, n), make([]float64, n)
	for column, variable := range g.variables {
		a := &g.axes[column]
		if a.lower < a.upper && (linearOnly || g.active[column]) && (held == nil || !held[column]) {
			reaches[column] = a.reach(x[variable])
			lower[column], upper[column] = (a.lower-x[variable])/reaches[column], (a.upper-x[variable])/reaches[column]
		}
	}
	var rows []row
	var demands []formula.Demand
	for _, c := range g.conditions {
		demands = g.state.Demands(demands[:0], c.node, pick)
		for _, d := range demands {
			if r, ok := g.rowOf(c, d, reaches); ok && (d.Linear || !linearOnly) {
				rows = append(rows, r)
			}
		}
	}
	return newProjection(rows, lower, upper), reaches
}

// rowOf reports false if the demand has no slope to follow.
func (g *group) rowOf(c *condition, d formula.Demand, reaches []float64) (row, bool) {
	r := row{equal: d.Equal, columns: make([]int, 0, len(c.variables))}
	slopes := g.state.Gradient(make([]float64, 0, len(c.variables)), d.Node, &c.plan)
	r.slopes = slopes[:0]
	for i, slope := range slopes {
		if column := g.columns[c.variables[i]]; slope != 0 && reaches[column] != 0 {
			r.columns, r.slopes = append(r.columns, column), append(r.slopes, d.Sign*slope*reaches[column])
		}
	}
	length, terms := floats.Norm(r.slopes, 2), g.state.Terms(d.Node)
	margin := 0.0
	if d.Strict {
		margin = strictlyInside * (terms + length)
	} else if !d.Equal {
		margin = inside * terms
		r.margin = margin / length
	}
	floats.Scale(1/length, r.slopes)
	r.offset, r.tolerance = (d.Sign*g.state.Value(d.Node)+margin)/length, 3*inside*terms/length
	if d.Equal {
		r.tolerance /= 10
	}
	return r, length > 0 && !math.IsNaN(r.offset-r.offset+length-length)
}
