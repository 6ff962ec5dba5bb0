package rules

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

const (
	anchorCount = 16
	// A local search makes this many trials in a repair, and so many when the first design is sought.
	repairTrials, firstTrials = 60, 3000
	// A trial is followed by this many steps of Newton's method.
	trialSteps = 6
	// Twelve million blind draws miss one design in a million once in 160,000 times.
	maxDraws = 12_000_000
	// These bound the operations of blind draws and of a local search, to seconds and to a fraction of one.
	maxDrawWork, maxTrialWork = 1_000_000_000, 1_000_000
)

// findAnchors reports whether any design meets the conditions.
func (g *group) findAnchors() bool {
	first := g.findOne(true)
	if first == nil {
		return false
	}
	g.anchors = append(g.anchors, first)
	for range anchorCount - 1 {
		x := g.blank()
		if g.scatter(x); g.solve(x, nil, maxNewtonSteps) || g.search(x, repairTrials) {
			g.anchors = append(g.anchors, x)
		}
	}
	return true
}

// findOne returns a design that meets the conditions, or nil.
func (g *group) findOne(thorough bool) problems.Point {
	x := g.blank()
	g.scatter(x)
	g.holds(x)
	// If the linear conditions conflict even without grids, a long search is in vain.
	relaxed, _ := g.linearise(x, nil, nearest, true)
	trials, work := firstTrials, maxDrawWork
	if !relaxed.solve() {
		trials, work = repairTrials, work/1000
	} else if !thorough {
		work /= 100
	}
	const restarts = 10
	for range restarts {
		if g.scatter(x); g.solve(x, nil, maxNewtonSteps) || g.search(x, trials/restarts) {
			return x
		}
	}
	if g.draw(x, work) {
		return x
	}
	return nil
}

func (g *group) draw(x problems.Point, work int) bool {
	designs := 1.0
	for _, variable := range g.variables {
		designs *= g.sheet.Spec.Variables[variable].Levels()
	}
	for range min(int(min(maxDraws, 100*designs)), 1+work/(1+g.plan.Size())) {
		if g.scatter(x); g.holds(x) {
			return true
		}
	}
	return false
}

func (g *group) repair(x problems.Point) bool {
	proposed := slices.Clone(x)
	if !g.solve(x, nil, maxNewtonSteps) && !g.search(x, repairTrials) {
		g.walk(x, proposed)
	}
	g.moveInward(x, proposed)
	g.tidy(x, proposed)
	return true
}

// search changes a variable or two at random, lets Newton's method set the others, and keeps what is no worse.
func (g *group) search(x problems.Point, trials int) bool {
	if len(g.variables) == 0 {
		return false
	}
	least, y, held := g.shortfall(x), slices.Clone(x), make([]bool, len(g.variables))
	for range min(trials, repairTrials+maxTrialWork/(1+g.plan.Size())) {
		g.copy(y, x)
		// What is off stays off half the time, since a rule may count how many are on.
		keepOff := g.random.IntN(2) == 0
		for column, variable := range g.variables {
			held[column] = keepOff && y[variable] == g.axes[column].lower
		}
		for more := true; more; more = g.random.IntN(3) == 0 {
			column := g.random.IntN(len(g.variables))
			y[g.variables[column]], held[column] = g.mutated(column, y[g.variables[column]]), true
		}
		g.solve(y, held, trialSteps)
		if shortfall := g.shortfall(y); shortfall <= least {
			g.copy(x, y)
			if least = shortfall; least == 0 {
				return true
			}
		}
	}
	return false
}

func (g *group) mutated(column int, value float64) float64 {
	a, d := &g.axes[column], &g.space.Dimensions[g.variables[column]]
	switch way := g.random.IntN(8); {
	case way < 2:
		return a.lower
	case way == 2:
		return a.upper
	case way < 5 || a.kind:
		return g.decode(column, g.random.Float64())
	case way < 7 && a.grid != nil:
		return a.grid.Value(max(0, min(a.grid.Last, a.grid.Level(value)+float64(2*g.random.IntN(2)-1))))
	}
	return g.decode(column, d.Encode(value)+g.random.NormFloat64()*math.Pow(10, -3*g.random.Float64()))
}

// walk starts x at the nearest anchor, and takes over the values of the proposal that the conditions allow.
func (g *group) walk(x, proposed problems.Point) {
	const mostSteps = 50
	g.copy(x, slices.MinFunc(g.anchors, func(a, b problems.Point) int {
		return cmp.Compare(g.distance(a, proposed), g.distance(b, proposed))
	}))
	y, held := slices.Clone(x), make([]bool, len(g.variables))
	for _, column := range g.random.Perm(len(held))[:min(len(held), mostSteps)] {
		g.copy(y, x)
		y[g.variables[column]], held[column] = proposed[g.variables[column]], true
		if g.solve(y, held, trialSteps) {
			g.copy(x, y)
		} else {
			held[column] = false
		}
	}
}

// moveInward spreads repairs, which would otherwise all lie on the faces and
// corners of the region. Many stay there, as the best designs often do; the
// further outside the proposal was, the fewer stay and the further the rest go.
func (g *group) moveInward(x, proposed problems.Point) {
	if !g.onEdge(x, proposed) {
		return
	}
	centre := slices.Clone(x)
	const mixed = 4
	var anchors [mixed]problems.Point
	for i := range anchors {
		anchors[i] = g.anchors[g.random.IntN(len(g.anchors))]
	}
	held := make([]bool, len(g.variables))
	for column, variable := range g.variables {
		if held[column] = g.axes[column].kind; !held[column] {
			centre[variable] = 0
			for _, anchor := range anchors {
				centre[variable] += anchor[variable] / mixed
			}
		}
	}
	reach := min(1, g.distance(x, proposed)/g.distance(x, centre))
	if !(g.random.Float64() < 0.4+0.4*reach) {
		return
	}
	share := reach * g.random.Float64()
	for column, variable := range g.variables {
		centre[variable] = g.axes[column].snap(x[variable] + share*(centre[variable]-x[variable]))
	}
	if g.solve(centre, held, trialSteps) {
		g.copy(x, centre)
	}
	g.stir(x, g.distance(x, proposed))
}

// stir draws variables afresh, one at a time, from the values within a radius that the
// conditions allow. It shrinks the interval after each miss, as slice sampling does (Neal 2003).
func (g *group) stir(x problems.Point, radius float64) {
	const mostVariables, mostMisses = 30, 16
	for _, column := range g.random.Perm(len(g.variables))[:min(len(g.variables), mostVariables)] {
		variable := g.variables[column]
		if g.axes[column].kind {
			continue
		}
		d, value := &g.space.Dimensions[variable], x[variable]
		place := d.Encode(value)
		low, high := max(0, place-radius), min(1, place+radius)
		for range mostMisses {
			drawn := low + (high-low)*g.random.Float64()
			if x[variable] = g.decode(column, drawn); g.holds(x) {
				break
			}
			if x[variable] = value; drawn < place {
				low = drawn
			} else {
				high = drawn
			}
		}
	}
}

// onEdge reports whether more than an equality has stopped a repair.
func (g *group) onEdge(x, proposed problems.Point) bool {
	for column, variable := range g.variables {
		if a := &g.axes[column]; a.grid == nil && x[variable] != proposed[variable] && (x[variable] == a.lower || x[variable] == a.upper) {
			return true
		}
	}
	g.holds(proposed)
	return slices.ContainsFunc(g.conditions, func(c *condition) bool {
		demands := g.state.Demands(nil, c.node, nearest)
		return !g.state.Holds(c.node) && len(demands) > 0 && !demands[0].Equal
	})
}

// tidy rounds the reals that were moved and meets the conditions again from there.
// Repairs that end at the same design then agree in every bit, and are paid for once.
func (g *group) tidy(x, proposed problems.Point) {
	const digits = 10
	y, held := slices.Clone(x), make([]bool, len(g.variables))
	for column, variable := range g.variables {
		a := &g.axes[column]
		if held[column] = a.grid != nil || x[variable] == a.lower || x[variable] == a.upper; held[column] || x[variable] == proposed[variable] {
			continue
		}
		scale := math.Pow(10, digits-math.Ceil(math.Log10(a.reach(x[variable]))))
		if rounded := math.Floor(x[variable]*scale+0.5) / scale; !math.IsNaN(rounded - rounded) {
			y[variable] = a.snap(rounded)
		}
	}
	if g.solve(y, held, trialSteps) {
		g.copy(x, y)
	}
}
