package auto

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/space"
)

// A plan holds what follows from the problem and the options alone.
type plan struct {
	within float64
	// startup is the number of results that the first model waits for, and
	// opening the number that go to the global front before anything else.
	startup, opening int
	// rows is the most results that a model of the global front learns from.
	rows int
	// capacity is the most members that a front keeps.
	capacity int

	// Alternatives are told apart by the values of the configuration's variables, if there are any.
	// Otherwise descents find them, and they differ in a choice or along the axes.
	configuration []int
	multistart    bool
	axes          []breed.Axis
}

func newPlan(g *breed.Geometry, wanted Alternatives, noisy bool) plan {
	variables := len(g.Free)
	p := plan{
		within: wanted.Within, startup: min(max(variables+2, tuned.LeastStartup), tuned.MostStartup), opening: 50 * min(variables, 4),
		rows: rowsFor(g, noisy), capacity: tuned.Capacity, axes: g.Axes,
	}
	if noisy {
		p.capacity = tuned.NoisyCapacity
	} else if len(g.Spec.Objectives) == 2 {
		p.capacity = tuned.CurveCapacity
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
			p.configuration = append(p.configuration, i)
		}
	}
	if axes := slices.DeleteFunc(slices.Clone(g.Axes), func(a breed.Axis) bool { return !named(a.Variable) }); len(axes) > 0 {
		p.axes = axes
	}
	switch {
	case p.configuration != nil:
	case !slices.ContainsFunc(g.Axes, func(a breed.Axis) bool { return a.Step < fineStep }):
		// Without a continuous variable every design would be an alternative of its own.
	case g.Modular:
		p.configuration = g.Choices
	default:
		p.multistart = true
	}
}
