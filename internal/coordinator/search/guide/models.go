package guide

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	// Beyond this many constraints, only the greatest excess is modelled.
	mostConstraintModels = 8
	// Tuning costs the cube of its rows.
	tuningRows, tuningSteps = 120, 16
)

// targets returns the values that are modelled: the objectives, then the constraints. NaN is unknown.
func targets(result *algorithms.Result) []float64 {
	if len(result.Constraints) <= mostConstraintModels {
		return slices.Concat(result.Objectives, result.Constraints)
	}
	given := slices.DeleteFunc(slices.Clone(result.Constraints), math.IsNaN)
	return append(slices.Clip(result.Objectives), slices.Max(given))
}

// rowsOf returns the places and values of the results that have that target.
func (g *Guide) rowsOf(results []algorithms.Result, target int) (x [][]float64, y []float64) {
	for i := range results {
		if results[i].Failed {
			continue
		}
		if value := targets(&results[i])[target]; !math.IsNaN(value) {
			x, y = append(x, g.geometry.place(results[i].Point)), append(y, value)
		}
	}
	return x, y
}

// tune sees the lessons alone, which never change, so that a resumed run has the same settings.
// It reports whether they are enough to model every target.
func (g *Guide) tune() bool {
	g.settings = make([]gp.Settings, len(targets(&g.lessons[0])))
	for target := range g.settings {
		x, y := g.rowsOf(g.lessons, target)
		if len(y) < leastLessons {
			return false
		}
		g.settings[target].Tune(pareto.Thin(x, tuningRows), pareto.Thin(y, tuningRows), tuningSteps)
	}
	return true
}

// A forecaster gives the result that the models expect of a design.
type forecaster func(x problems.Point) algorithms.Result

func (g *Guide) fit() forecaster {
	all, models := slices.Concat(g.lessons, g.inside), make([]*gp.Model, len(g.settings))
	for target := range models {
		x, y := g.rowsOf(all, target)
		models[target] = gp.New(new(g.settings[target]), x, y)
	}
	split := len(g.spec.Objectives)
	return func(x problems.Point) algorithms.Result {
		place := g.geometry.place(x)
		expected := algorithms.Result{Point: x, Objectives: make([]float64, split)}
		for target, model := range models {
			value, _ := model.Warp.Undo(model.Mean(place))
			if math.IsNaN(value) || math.IsInf(value, 0) {
				return algorithms.Result{Point: x, Failed: true}
			} else if target < split {
				expected.Objectives[target] = value
			} else {
				expected.Violation += max(0, value)
			}
		}
		return expected
	}
}
