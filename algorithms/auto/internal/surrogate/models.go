// Package surrogate models a problem's objectives, constraints and failures from
// its evaluations, and searches those models for points worth evaluating.
package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// Tuning costs the cube of its rows, so it sees no more than these.
const mostTuningRows, mostModularTuningRows = 150, 200

// Tuning holds the settings of each model, from one fit to the next. The zero value is untuned.
type Tuning []gp.Settings

// Code saves or loads a tuning.
func (t *Tuning) Code(c *snapshot.Codec, g *breed.Geometry) {
	snapshot.List(c, (*[]gp.Settings)(t), func(s *gp.Settings) {
		snapshot.List(c, &s.Logs, c.Float)
		c.Int(&s.Shape, 0, math.MaxInt32)
		c.Int(&s.Rows, 0, math.MaxInt32)
		c.Require(s.Fits(g.Columns), "a model's settings do not fit the problem")
	})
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

// Fit models the designs, or returns nil if fewer than two have values. It first
// improves the tuning by that many steps; a model without settings is tuned anyway.
func Fit(g *breed.Geometry, designs []*front.Design, tuning *Tuning, steps int) *Models {
	all := sample{designs, steps, mostTuningRows}
	if g.Modular {
		all.tuningRows = mostModularTuningRows
	}
	valued := all
	if valued.designs = slices.DeleteFunc(slices.Clone(designs), func(d *front.Design) bool { return d.Failed }); len(valued.designs) < 2 {
		return nil
	}
	if len(*tuning) == 0 {
		*tuning = make(Tuning, outputs(g.Spec))
	}
	m, settings := &Models{geometry: g}, *tuning
	for j := range g.Spec.Objectives {
		values := valued.column(func(d *front.Design) float64 { return d.Objectives[j] })
		m.objectives, m.floors = append(m.objectives, valued.fit(&settings[j], values)), append(m.floors, floor(values))
	}
	last := len(settings) - 1
	m.limitConstraints(settings[len(m.objectives):last], valued)
	if len(valued.designs) < len(designs) {
		m.limitFailures(&settings[last], all, valued)
	}
	return m
}

// floor returns an objective's least value if several designs share it, as at a
// bound or at zero. A model's small errors would otherwise promise gains there for ever.
func floor(values []float64) float64 {
	values = slices.Sorted(slices.Values(values))
	tie := 1e-9 * (values[len(values)/2] - values[0])
	least := values[min(2, len(values)-1)]
	if !(least-values[0] < tie) {
		return math.Inf(-1)
	}
	// Ties among the other values show an objective that moves in steps, whose least so far is just one more.
	levels, shared := 0, 0
	for i := 1; i < len(values)/2+1 && i+1 < len(values); i++ {
		if values[i]-values[i-1] >= tie {
			if levels++; values[i+1]-values[i] < tie {
				shared++
			}
		}
	}
	if 4*shared > levels {
		return math.Inf(-1)
	}
	return least
}

// A sample is the designs to model, and how much tuning their models get.
type sample struct {
	designs           []*front.Design
	steps, tuningRows int
}

func (s sample) column(output func(*front.Design) float64) (y []float64) {
	for _, d := range s.designs {
		y = append(y, output(d))
	}
	return y
}

func (s sample) places() (x [][]float64) {
	for _, d := range s.designs {
		x = append(x, d.Place)
	}
	return x
}

// fit models one value for each design.
func (s sample) fit(settings *gp.Settings, y []float64) *gp.Model {
	x, steps := s.places(), s.steps
	if len(settings.Logs) == 0 {
		steps = max(steps, 8)
	}
	if steps > 0 {
		settings.Tune(pareto.Thin(x, s.tuningRows), pareto.Thin(y, s.tuningRows), steps)
	}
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
