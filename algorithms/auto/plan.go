package auto

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/internal/moo/space"
)

const (
	// Beyond this many coordinates the search does without models.
	mostModelledColumns = 250
	// A model learns from at most this many results.
	mostRows, mostModularRows = 220, 400
	// An integer counts as a real, to scouts, if its steps are finer than this.
	fineStep = 0.05
	// patience is about how many points quests get after their last discovery.
	patience = 700
	// leastEffort is the share of the points that niches get however many variables there are.
	leastEffort = 0.12
)

// A plan holds what follows from the problem and the options alone.
type plan struct {
	within float64
	// startup is the number of results that the first model waits for, and
	// opening the number that go to the global front before anything else.
	startup, opening int
	// rows is the most results that a model of the global front learns from: 0 for no models.
	rows int
	// capacity is the most members that a front keeps.
	capacity int

	// Alternatives are told apart by the values of the kinds, if there are any.
	// Otherwise scouts find them, and they differ in a choice or along the axes.
	kinds    []int
	scouting bool
	axes     []breed.Axis
	// effort is the greatest share of the points that goes to alternatives.
	effort float64
}

func newPlan(g *breed.Geometry, wanted Alternatives) plan {
	variables := len(g.Free)
	p := plan{
		within: wanted.Within, startup: min(variables, 20) + 2, opening: 50 * min(variables, 4),
		capacity: 300, axes: g.Axes, effort: min(0.85, math.Pow(5/float64(max(variables, 1)), 1.5)),
	}
	if variables > 0 && g.Columns <= mostModelledColumns {
		if p.rows = min(40*variables, mostRows); g.Modular {
			p.rows = min(40*variables, mostModularRows)
		}
	}
	if len(g.Spec.Objectives) == 2 {
		p.capacity = 600
	}
	if !wanted.Off {
		p.chooseDistinctions(g)
	}
	return p
}

func (p *plan) chooseDistinctions(g *breed.Geometry) {
	named := func(i int) bool { return slices.Contains(g.Spec.Configuration, g.Spec.Variables[i].Name) }
	for _, i := range g.Free {
		if named(i) && g.Dimensions[i].Kind != space.Continuous {
			p.kinds = append(p.kinds, i)
		}
	}
	if axes := slices.DeleteFunc(slices.Clone(g.Axes), func(a breed.Axis) bool { return !named(a.Variable) }); len(axes) > 0 {
		p.axes = axes
	}
	switch {
	case p.kinds != nil:
	case !slices.ContainsFunc(g.Axes, func(a breed.Axis) bool { return a.Step < fineStep }):
		// Without a continuous variable every design would be an alternative of its own.
	case g.Modular:
		p.kinds = g.Choices
	default:
		p.scouting = p.rows > 0
	}
}

// shares returns the shares of the next points that go to quests and to niches.
func (s *search) shares() (quests, niches float64) {
	if s.told < s.plan.opening {
		return 0, 0
	}
	if s.plan.scouting && s.global.front.Feasible() {
		// The more niches there are, the likelier is another.
		boredom := float64(s.barren) / (patience * max(1, float64(len(s.niches))/2))
		quests = 0.8 * s.plan.effort / (1 + boredom*boredom)
	}
	if count := float64(len(s.niches)); count > 0 {
		quests *= 0.9
		niches = (1 - quests) * min(count/(count+1), max(s.plan.effort, leastEffort))
	}
	return quests, niches
}
