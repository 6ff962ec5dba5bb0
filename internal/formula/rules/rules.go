// Package rules moves a design to a near one that meets the rules of its problem.
//
// The rules are linearised from their formulas and the design is projected on
// them, which for linear rules is exact and for others is repeated, as in
// Newton's method. Whole numbers and grids are then fixed one by one. Where that
// fails, a local search takes over, and at last a walk from a design known to be
// good. So a repair never fails, and its result depends on the design alone.
package rules

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/formula"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// maxPlanned bounds the operations of all rules, where each counts the derived values that it uses.
const maxPlanned = 5_000_000

// Rules are those of one problem. They serve one goroutine.
type Rules struct {
	sheet  *sheet.Sheet
	space  *space.Space
	state  *formula.State
	groups []*group
	source *rand.PCG
	random *rand.Rand
}

// A condition is a rule, or one of the parts that it joins by "and".
type condition struct {
	node formula.Node
	rule int
	plan formula.Plan
	// variables has the index of each input of the plan.
	variables []int
	// scale is the usual margin of a random design.
	scale float64
}

// New prepares the rules of a sheet. If it finds no design that meets them, the
// error is an [options.Error] that names those in conflict.
func New(s *sheet.Sheet) (*Rules, error) {
	r := &Rules{sheet: s, space: space.New(s.Spec), state: s.Program.NewState(), source: rand.NewPCG(0, 0)}
	r.random = rand.New(r.source)
	var conditions []*condition
	planned := 0
	for rule, nodes := range s.Rules {
		for _, node := range nodes {
			c := &condition{node: node, rule: rule, plan: s.Program.Plan(node)}
			for _, input := range c.plan.Inputs {
				variable, _ := slices.BinarySearch(s.Variables, input)
				c.variables = append(c.variables, variable)
			}
			if planned += c.plan.Size(); planned > maxPlanned {
				return nil, options.Errorf("rules."+strconv.Itoa(rule), "with their arrays and derived values written out, the rules have more than %d parts; simplify them", maxPlanned)
			}
			conditions = append(conditions, c)
		}
	}
	for _, linked := range r.link(conditions) {
		g := r.newGroup(linked)
		if !g.findAnchors() {
			return nil, r.conflict(linked)
		}
		r.groups = append(r.groups, g)
	}
	return r, nil
}

// reach lists the variables that conditions use, with those that switch them on.
func (r *Rules) reach(conditions ...*condition) []int {
	found := map[int]bool{}
	var add func(int)
	add = func(variable int) {
		if !found[variable] {
			found[variable] = true
			for _, when := range r.sheet.Spec.Variables[variable].When {
				add(when.Variable)
			}
		}
	}
	for _, c := range conditions {
		for _, variable := range c.variables {
			add(variable)
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// link parts the conditions into sets that share no variable, and so can be met one after another.
func (r *Rules) link(conditions []*condition) [][]*condition {
	// The last element stands for conditions without variables.
	parents := make([]int, len(r.sheet.Variables)+1)
	for i := range parents {
		parents[i] = i
	}
	root := func(i int) int {
		for ; parents[i] != i; i = parents[i] {
			parents[i] = parents[parents[i]]
		}
		return i
	}
	firsts := slices.Repeat([]int{len(parents) - 1}, len(conditions))
	for i, c := range conditions {
		for j, variable := range r.reach(c) {
			if j == 0 {
				firsts[i] = variable
			}
			parents[root(variable)] = root(firsts[i])
		}
	}
	var sets [][]*condition
	places := map[int]int{}
	for i, c := range conditions {
		place, known := places[root(firsts[i])]
		if !known {
			place, places[root(firsts[i])], sets = len(sets), len(sets), append(sets, nil)
		}
		sets[place] = append(sets[place], c)
	}
	return sets
}

// conflict names the rules that remain when those are dropped without which there is still no design.
func (r *Rules) conflict(conditions []*condition) error {
	const mostTried, mostNamed = 30, 8
	var rules []int
	for _, c := range conditions {
		rules = append(rules, c.rule)
	}
	rules = slices.Compact(rules)
	for _, rule := range slices.Clone(rules[:min(len(rules), mostTried)]) {
		rest := slices.DeleteFunc(slices.Clone(conditions), func(c *condition) bool { return c.rule == rule })
		if len(rest) > 0 && r.newGroup(rest).findOne(false) == nil {
			conditions, rules = rest, slices.DeleteFunc(rules, func(other int) bool { return other == rule })
		}
	}
	var names []string
	for _, rule := range rules[:min(len(rules), mostNamed)] {
		names = append(names, fmt.Sprintf("%.200q", r.sheet.Spec.Rules[rule]))
	}
	if len(rules) > mostNamed {
		names = append(names, fmt.Sprintf("%d more", len(rules)-mostNamed))
	}
	what := "the rule " + names[0]
	if len(rules) > 1 {
		what = "the rules " + strings.Join(names, " and ") + " together"
	}
	return options.Errorf("rules."+strconv.Itoa(rules[0]),
		"no design was found that meets %s, within the bounds and steps of the variables; loosen a rule or widen the bounds", what)
}

// Hold reports whether a canonical design meets every rule.
func (r *Rules) Hold(x problems.Point) bool {
	return !slices.ContainsFunc(r.groups, func(g *group) bool { return !g.holds(x) })
}

// Repair changes a canonical design on its grids, unless it meets every rule, into one that does.
func (r *Rules) Repair(x problems.Point) { r.mend(x, (*group).repair) }

// Project is a [Rules.Repair] that is quick, and reports false where that is not enough.
func (r *Rules) Project(x problems.Point) bool {
	return r.mend(x, func(g *group, x problems.Point) bool { return g.solve(x, nil, maxNewtonSteps) })
}

func (r *Rules) mend(x problems.Point, how func(*group, problems.Point) bool) bool {
	defer r.space.Canonicalize(x)
	for _, g := range r.groups {
		holds := g.holds(x)
		if holds && !g.onlyToRounding() {
			continue
		}
		seed := uint64(0)
		for _, variable := range g.variables {
			seed = (seed ^ math.Float64bits(x[variable]+0)) * 0x9e3779b97f4a7c15
			seed ^= seed >> 29
		}
		if r.source.Seed(seed, 0); holds {
			g.solve(x, nil, 0)
		} else if !how(g, x) {
			return false
		}
	}
	return true
}

// Draw sets by blind trials the variables of the rules that no slope leads to,
// which works down to one design in a million. It reports whether it found any.
func (r *Rules) Draw(x problems.Point, seed uint64) bool {
	defer r.space.Canonicalize(x)
	r.source.Seed(seed, 1)
	return !slices.ContainsFunc(r.groups, func(g *group) bool { return len(g.anchors) < anchorCount && !g.draw(x, maxDrawWork) })
}
