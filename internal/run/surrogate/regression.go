package surrogate

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// This file is the package's only use of the Gaussian process.

const (
	// tuneSteps is doubled by the first tuning.
	tuneSteps = 16
	// mostInputs bounds the inputs of a model. Of more, those that correlate best with the output are taken.
	mostInputs = 128
)

// A tuning holds the hyperparameters of an output's models.
type tuning struct {
	settings gp.Settings
	// inputs lists those that the models use, or is nil for all.
	inputs []int
}

// tune chooses the inputs from all the rows, and learns the rest from the first few. It takes no more inputs than that.
func tune(x [][]float64, y []float64, few int) *tuning {
	t := &tuning{}
	if most := min(few, mostInputs); len(x[0]) > most {
		t.inputs = correlatedInputs(x, y)[:most]
	}
	few = min(few, len(x))
	t.settings.Tune(t.projectAll(x[:few]), y[:few], tuneSteps)
	return t
}

// correlatedInputs orders the inputs by how well a line or a bowl along each fits, best first.
func correlatedInputs(x [][]float64, y []float64) []int {
	x, y = pareto.Thin(x, 1000), pareto.Thin(y, 1000)
	scores, column := make([]float64, len(x[0])), make([]float64, len(x))
	for k := range scores {
		for i := range x {
			column[i] = x[i][k]
		}
		slope, centre := stat.Correlation(column, y, nil), stat.Mean(column, nil)
		for i, value := range column {
			column[i] = (value - centre) * (value - centre)
		}
		for _, correlation := range []float64{slope, stat.Correlation(column, y, nil)} {
			if !math.IsNaN(correlation) {
				scores[k] -= correlation * correlation
			}
		}
	}
	return ascending(scores)
}

func (t *tuning) project(x []float64) []float64 {
	if t.inputs == nil {
		return x
	}
	return choose(x, t.inputs)
}

func (t *tuning) projectAll(x [][]float64) [][]float64 {
	projected := make([][]float64, len(x))
	for i := range x {
		projected[i] = t.project(x[i])
	}
	return projected
}

// A regression predicts in warped units. It is not for concurrent use.
type regression struct {
	tuning *tuning
	model  *gp.Model
}

func (t *tuning) regress(x [][]float64, y []float64) regression {
	return regression{t, gp.New(&t.settings, t.projectAll(x), y)}
}

func (r regression) mean(x []float64) float64 { return r.model.Mean(r.tuning.project(x)) }

// predict leaves the noise out of its deviation.
func (r regression) predict(x []float64) (mean, deviation float64) {
	return r.model.Predict(r.tuning.project(x))
}

func (r regression) noise() float64 { return r.model.Noise() }

// leaveOneOut includes the noise in its deviations.
func (r regression) leaveOneOut() (residuals, deviations []float64) { return r.model.LeaveOneOut() }

func (r regression) warp() warp { return warp{r.model.Warp} }

// A warp maps an output to the units in which its model is Gaussian.
type warp struct{ gp.Warp }

func (w warp) apply(y float64) float64 { return w.Apply(y) }

func (w warp) undo(z float64) float64 {
	y, _ := w.Undo(z)
	return max(-math.MaxFloat64, min(y, math.MaxFloat64))
}
