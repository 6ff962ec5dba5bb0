package rules

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/formula"
	"github.com/manyfront/manyfront/internal/moo/grid"
	"github.com/manyfront/manyfront/problems"
)

// A group is a set of conditions with the variables that they use. Its methods change no other variable.
type group struct {
	*Rules
	conditions []*condition
	variables  []int
	// columns gives the place of a variable in variables, axes and active.
	columns map[int]int
	axes    []axis
	// active is as of the last call of holds.
	active []bool
	plan   formula.Plan
	// anchors are designs that meet the conditions.
	anchors []problems.Point
}

// An axis is what a repair needs to know of a variable.
type axis struct {
	lower, upper float64
	// grid is nil for a continuous variable.
	grid *grid.Grid
	log  bool
	// kind says that the variable is a choice or a boolean, or switches others on.
	kind bool
}

// reach is the distance from a value that counts as a step of 1.
func (a *axis) reach(value float64) float64 {
	if a.log {
		return value * (math.Log(a.upper) - math.Log(a.lower))
	}
	return a.upper - a.lower
}

// snap returns the nearest value that the variable can take.
func (a *axis) snap(value float64) float64 {
	if a.grid != nil {
		return a.grid.Snap(value)
	}
	return max(a.lower, min(a.upper, value))
}

func (r *Rules) newGroup(conditions []*condition) *group {
	g := &group{Rules: r, conditions: conditions, variables: r.reach(conditions...), columns: map[int]int{}}
	for column, variable := range g.variables {
		v := &r.sheet.Spec.Variables[variable]
		a := axis{log: v.Log, kind: v.Kind == problems.Choice || v.Kind == problems.Boolean}
		a.lower, a.upper = v.Bounds()
		if v.Step != 0 || len(v.Catalog) > 0 {
			a.grid = new(grid.New(v.Min, v.Max, v.Step, v.Catalog))
		} else if v.Kind != problems.Real {
			a.grid = new(grid.New(a.lower, a.upper, 1, nil))
		}
		g.columns[variable], g.axes, g.active = column, append(g.axes, a), append(g.active, true)
		for _, when := range v.When {
			g.axes[g.columns[when.Variable]].kind = true
		}
	}
	var nodes []formula.Node
	for _, c := range conditions {
		nodes, c.scale = append(nodes, c.node), math.SmallestNonzeroFloat64
	}
	g.plan = r.sheet.Program.Plan(nodes...)
	const samples = 16
	x := g.blank()
	for range samples {
		g.scatter(x)
		g.holds(x)
		for _, c := range conditions {
			if margin := r.state.Margin(c.node); !math.IsNaN(margin) {
				c.scale += margin / samples
			}
		}
	}
	return g
}

func (g *group) blank() problems.Point { return make(problems.Point, len(g.sheet.Variables)) }

func (g *group) copy(to, from problems.Point) {
	for _, variable := range g.variables {
		to[variable] = from[variable]
	}
}

func (g *group) scatter(x problems.Point) {
	for column, variable := range g.variables {
		x[variable] = g.decode(column, g.random.Float64())
	}
}

// decode returns the value of a variable at a place in the unit interval.
func (g *group) decode(column int, place float64) float64 {
	return g.axes[column].snap(g.space.Dimensions[g.variables[column]].Decode(place))
}

// holds makes x canonical, computes the conditions there, and reports whether they all hold.
func (g *group) holds(x problems.Point) bool {
	for column, variable := range g.variables {
		active, when := true, g.sheet.Spec.Variables[variable].When
		for i := range when {
			active = active && g.active[g.columns[when[i].Variable]] && when[i].Holds(x[when[i].Variable])
		}
		if g.active[column] = active; !active {
			x[variable] = g.axes[column].lower
		}
		g.state.Set(g.sheet.Variables[variable], x[variable])
	}
	g.state.Run(&g.plan)
	return !slices.ContainsFunc(g.conditions, func(c *condition) bool { return !g.state.Holds(c.node) })
}

// shortfall measures how far x is from meeting the conditions, and is 0 if it does.
func (g *group) shortfall(x problems.Point) float64 {
	// A broken condition counts for something however near it is, and one without a value for much.
	const least, undefined = 1e-12, 1000
	total := 0.0
	g.holds(x)
	for _, c := range g.conditions {
		if g.state.Holds(c.node) {
			continue
		}
		if share := math.Log1p(g.state.Margin(c.node) / c.scale); share < undefined {
			total += least + share
		} else {
			total += undefined
		}
	}
	return total
}

// distance is Euclidean, in the unit cube.
func (g *group) distance(a, b problems.Point) float64 {
	total := 0.0
	for _, variable := range g.variables {
		d := &g.space.Dimensions[variable]
		gap := d.Encode(a[variable]) - d.Encode(b[variable])
		total += gap * gap
	}
	return math.Sqrt(total)
}
