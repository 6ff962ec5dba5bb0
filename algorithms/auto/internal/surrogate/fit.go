package surrogate

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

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

func constraintModels(spec *problems.Spec) int {
	return min(len(spec.Constraints), tuned.MostConstraintModels)
}

// outputs counts the models of the objectives, of the constraints, and of failure.
func outputs(spec *problems.Spec) int { return len(spec.Objectives) + constraintModels(spec) + 1 }

// A Fitter makes models of a problem.
type Fitter struct {
	Geometry *breed.Geometry
	// TuningRows is the most designs that tuning sees, since it costs their cube.
	TuningRows int
	// Rough lets the models of the objectives follow kinks and ripples.
	Rough   bool
	Without tuned.Mechanisms
}

// Fit is [Fitter.Fit] for few designs.
func Fit(g *breed.Geometry, designs []*front.Design, tuning *Tuning, steps int) *Models {
	return Fitter{Geometry: g, TuningRows: len(designs)}.Fit(designs, tuning, steps)
}

// Fit models the designs, or returns nil if fewer than two have values. It first
// improves the tuning by that many steps; a model without settings is tuned anyway.
func (f Fitter) Fit(designs []*front.Design, tuning *Tuning, steps int) *Models {
	spec := f.Geometry.Spec
	all, valued := sample{f, designs, steps}, sample{f, f.Valued(designs), steps}
	whole := sample{f, slices.DeleteFunc(slices.Clone(valued.designs), func(d *front.Design) bool { return d.Partial }), steps}
	if len(valued.designs) < 2 {
		return nil
	} else if len(whole.designs) < 2 {
		whole = valued
	}
	if len(*tuning) == 0 {
		*tuning = make(Tuning, outputs(spec))
	}
	m := &Models{geometry: f.Geometry, objectives: make([]objective, len(spec.Objectives)), limits: make([]limit, constraintModels(spec)+1)}
	// The limits go first, since a clipped one takes longest.
	inParallel(len(*tuning), workersFor(len(*tuning), 1), func(_, job int) {
		settings := &(*tuning)[job]
		settings.Without = f.partsOff()
		switch j := job - len(m.limits); {
		case j >= 0:
			m.objectives[j] = whole.objective(settings, j)
		case j < -1:
			m.limits[job] = valued.constraint(settings, job)
		case len(valued.designs) < len(designs):
			m.limits[job] = all.failure(settings, valued.designs)
		}
	})
	m.limits = slices.DeleteFunc(m.limits, func(l limit) bool { return l.Model == nil })
	m.size = len(designs) * f.Geometry.Columns * (len(m.objectives) + len(m.limits))
	return m
}

func (f Fitter) partsOff() (parts gp.Parts) {
	for mechanism, part := range map[tuned.Mechanisms]gp.Parts{tuned.GradedTrend: gp.GradedTrend, tuned.Warps: gp.Warps} {
		if f.Without.Has(mechanism) {
			parts |= part
		}
	}
	return parts
}

// A sample is the designs to model, and how much tuning their models get.
type sample struct {
	Fitter
	designs []*front.Design
	steps   int
}

func (s sample) objective(settings *gp.Settings, j int) objective {
	values := column(s.designs, func(d *front.Design) float64 { return d.Observed()[j] })
	if settings.With = gp.MoreWarps; s.Rough && !s.Without.Has(tuned.RoughKernel) {
		settings.With |= gp.RoughPart
	}
	o := objective{s.fitRobustly(settings, values), math.Inf(-1)}
	if !s.Without.Has(tuned.Floors) {
		o.floor = floor(values)
	}
	return o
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
	for i := 1; i <= len(values)/2 && i+1 < len(values); i++ {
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

func column[T any](designs []*front.Design, of func(*front.Design) T) []T {
	values := make([]T, len(designs))
	for i, d := range designs {
		values[i] = of(d)
	}
	return values
}

func (s sample) places() [][]float64 {
	return column(s.designs, func(d *front.Design) []float64 { return d.Place })
}

// fit models one value for each place.
func (s sample) fit(settings *gp.Settings, x [][]float64, y []float64) *gp.Model {
	if len(settings.Logs) == 0 {
		s.steps = max(s.steps, tuned.TuningSteps)
	}
	if s.steps > 0 {
		settings.Tune(pareto.Thin(x, s.TuningRows), pareto.Thin(y, s.TuningRows), s.steps)
	}
	return gp.New(settings, x, y)
}

// fitRobustly leaves out the values that the settings so far show to be outliers. It keeps no list of
// them, so a value comes back once a neighbour bears it out.
func (s sample) fitRobustly(settings *gp.Settings, y []float64) *gp.Model {
	x := s.places()
	if s.Without.Has(tuned.Outliers) || len(settings.Logs) == 0 {
		return s.fit(settings, x, y)
	}
	model := gp.New(settings, x, y)
	outliers := model.Outliers()
	if len(outliers) == 0 && s.steps == 0 {
		return model
	}
	return s.fit(settings, without(x, outliers), without(y, outliers))
}

func without[T any](items []T, indices []int) (rest []T) {
	for i, item := range items {
		if !slices.Contains(indices, i) {
			rest = append(rest, item)
		}
	}
	return rest
}
