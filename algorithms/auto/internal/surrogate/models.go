// Package surrogate models a problem's objectives, constraints and failures from
// its evaluations, and searches those models for points worth evaluating.
package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/gp"
	"github.com/manyfront/manyfront/internal/snapshot"
	"github.com/manyfront/manyfront/problems"
)

const (
	// Constraints beyond this number share models, each of the worst in its group.
	mostConstraintModels = 16
	// Tuning costs the cube of its rows, so it sees no more than these.
	mostTuningRows = 150
	// addedRisk is how much likelier to fail than those that succeeded a new point may be.
	addedRisk = 0.1
)

// Tuning holds the settings of each model, from one fit to the next. The zero value is untuned.
type Tuning []gp.Settings

// Code saves or loads a tuning.
func (t *Tuning) Code(c *snapshot.Codec, g *breed.Geometry) {
	snapshot.List(c, (*[]gp.Settings)(t), func(s *gp.Settings) { s.Code(c, g.Columns) })
	c.Require(len(*t) == 0 || len(*t) == outputs(g.Spec), "it has the wrong number of models")
}

func outputs(spec *problems.Spec) int {
	return len(spec.Objectives) + min(len(spec.Constraints), mostConstraintModels) + 1
}

// Models forecast the outcome of any point.
type Models struct {
	geometry   *breed.Geometry
	objectives []*gp.Model
	limits     []limit
	// floors holds a value that each objective is taken never to fall below.
	floors []float64
}

// A limit is a model that must stay at or below a level, in its warped units.
type limit struct {
	*gp.Model
	level float64
	// caution is the number of standard deviations to keep from the level.
	caution float64
}

// Fit models the designs, or returns nil if fewer than two have values. It first
// improves the tuning by that many steps; a model without settings is tuned anyway.
func Fit(g *breed.Geometry, designs []*front.Design, tuning *Tuning, steps int) *Models {
	valued := slices.DeleteFunc(slices.Clone(designs), func(d *front.Design) bool { return d.Failed })
	if len(valued) < 2 {
		return nil
	}
	if len(*tuning) == 0 {
		*tuning = make(Tuning, outputs(g.Spec))
	}
	m, settings := &Models{geometry: g}, *tuning
	for j := range g.Spec.Objectives {
		m.objectives = append(m.objectives, fit(&settings[j], valued, steps, func(d *front.Design) float64 { return d.Objectives[j] }))
		m.floors = append(m.floors, floor(valued, j))
	}
	settings = settings[len(m.objectives):]
	for k := range len(settings) - 1 {
		excess := func(d *front.Design) float64 { return worstOfGroup(d.Constraints, k) }
		if slices.ContainsFunc(valued, func(d *front.Design) bool { return excess(d) > 0 }) {
			model := fit(&settings[k], valued, steps, excess)
			m.limits = append(m.limits, limit{model, model.Warp.Apply(0), 1})
		}
	}
	if len(valued) < len(designs) {
		model := fit(&settings[len(settings)-1], designs, steps, failure)
		// The bar is set by the places that succeeded, so that failures at random rule out nowhere.
		level := addedRisk
		for _, d := range valued {
			risk, _ := model.Warp.Undo(model.Mean(d.Place))
			level += risk / float64(len(valued))
		}
		m.limits = append(m.limits, limit{model, model.Warp.Apply(level), 0.3})
	}
	return m
}

// floor returns an objective's least value if several designs share it, as at a
// bound or at zero. A model's small errors would otherwise promise gains there for ever.
func floor(designs []*front.Design, objective int) float64 {
	values := make([]float64, len(designs))
	for i, d := range designs {
		values[i] = d.Objectives[objective]
	}
	slices.Sort(values)
	if values[min(2, len(values)-1)]-values[0] < 1e-9*(values[len(values)/2]-values[0]) {
		return values[min(2, len(values)-1)]
	}
	return math.Inf(-1)
}

func failure(d *front.Design) float64 {
	if d.Failed {
		return 1
	}
	return 0
}

func worstOfGroup(constraints []float64, group int) float64 {
	worst := constraints[group]
	for k := group; k < len(constraints); k += mostConstraintModels {
		worst = max(worst, constraints[k])
	}
	return worst
}

func fit(settings *gp.Settings, designs []*front.Design, steps int, output func(*front.Design) float64) *gp.Model {
	table := func(designs []*front.Design) (x [][]float64, y []float64) {
		for _, d := range designs {
			x, y = append(x, d.Place), append(y, output(d))
		}
		return x, y
	}
	if len(settings.Logs) == 0 {
		steps = max(steps, 8)
	}
	if steps > 0 {
		x, y := table(front.Thin(designs, mostTuningRows))
		settings.Tune(x, y, steps)
	}
	x, y := table(designs)
	return gp.New(settings, x, y)
}

// forecast returns the design that the models expect at a canonical point.
func (m *Models) forecast(x problems.Point) *front.Design {
	d := &front.Design{Point: x, Place: m.geometry.Place(x), Objectives: make([]float64, len(m.objectives))}
	for j, model := range m.objectives {
		value, _ := model.Warp.Undo(model.Mean(d.Place))
		d.Objectives[j] = max(value, m.floors[j])
	}
	for _, l := range m.limits {
		d.Violation += max(0, l.Mean(d.Place)-l.level)
	}
	return d
}

// hope returns the objectives at a place if each is that many standard deviations better than expected.
func (m *Models) hope(place []float64, optimism float64) []float64 {
	objectives := make([]float64, len(m.objectives))
	for j, model := range m.objectives {
		mean, deviation := model.Predict(place)
		value, _ := model.Warp.Undo(mean - optimism*deviation)
		objectives[j] = max(value, m.floors[j])
	}
	return objectives
}

// chance returns the probability that a place meets every limit.
func (m *Models) chance(place []float64) float64 {
	chance := 1.0
	for _, l := range m.limits {
		mean, deviation := l.Predict(place)
		chance *= math.Erfc((mean-l.level)/deviation/math.Sqrt2) / 2
	}
	return chance
}
