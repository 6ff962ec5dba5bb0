package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/problems"
)

const (
	// A fit of GoodFit can be relied on, and one below FairFit cannot.
	GoodFit, FairFit = 0.9, 0.7
	// reach is how far beyond the values seen a prediction may lie, in their range.
	reach = 2
	// nearRows is the fewest designs by which the fit near a point is judged.
	nearRows = 20
	// mostFoldRows bounds the tunings of the cross-validation, which judge a model and are no part of it.
	mostFoldRows = mostInputs
)

// A Model predicts one output over the search space. It is not for concurrent use.
type Model struct {
	*Output
	// Fit is the cross-validated share of the variance that it explains, with crowded designs
	// counting less. It is NaN where the output has too few values for a model.
	Fit float64
	// Constant says that every value was the same.
	Constant bool
	// Spread is the range of the output's usual values over the space.
	Spread float64

	survey     *survey
	rows       []int
	regression regression
	// misses holds each row's cross-validated error, and widening by what factor they exceed the model's deviations.
	misses   []float64
	widening float64
	// No prediction lies beyond floor and ceiling.
	floor, ceiling float64
}

// Models makes those of some outputs. Where they cannot take every design, they favour those near the focus.
func (l *Learner) Models(outputs []int, focus []problems.Point) []*Model {
	models := make([]*Model, len(outputs))
	size, candidates := 0, l.order
	if len(l.inputs) > 0 {
		size = rowsWithin(modelShare*l.effort(), func(rows int) effort { return fittingEffort(rows, l.width()) })
	}
	if len(l.order) > size && len(focus) > 0 {
		near := l.around(focus, size/3)
		candidates = append(near, filter(l.order, func(i int) bool { return !slices.Contains(near, i) })...)
	}
	InParallel(len(outputs), func(i int) { models[i] = l.surveys[outputs[i]]().model(candidates, size) })
	return models
}

// around returns designs that lie ever closer together towards the focus.
func (l *Learner) around(focus []problems.Point, count int) []int {
	weights := make([]float64, len(l.inputs))
	for _, point := range focus {
		place := encode(l.Space, point)
		for i := range weights {
			squared := clustering.SquaredDistance(l.inputs[i], place) + 1e-3
			weights[i] = max(weights[i], 1/(squared*math.Sqrt(squared)))
		}
	}
	var chosen []int
	for _, point := range focus {
		chosen = append(chosen, nearest(l.inputs, l.order, encode(l.Space, point), 1)...)
	}
	chosen = append(chosen, spreadOut(l.inputs, weights, count)...)
	slices.Sort(chosen)
	return slices.Compact(chosen)
}

func (s *survey) model(candidates []int, size int) *Model {
	m := &Model{Output: s.output, Fit: math.NaN(), Spread: s.spread, survey: s}
	if len(s.rows) < leastRows {
		return m
	}
	values := choose(s.values, s.rows)
	if m.floor, m.ceiling = limitsOf(values); s.tuning == nil {
		m.Fit, m.Constant = 1, true
		return m
	}
	candidates = filter(candidates, func(i int) bool { return len(s.results[i]) > 0 })
	m.rows = candidates[:min(len(candidates), size)]
	x, y := choose(s.inputs, m.rows), choose(s.values, m.rows)
	m.regression = s.tuning.regress(x, y)
	m.crossValidate(x, y)
	return m
}

// crossValidate predicts each row from all the others, with a tuning that has not seen it either.
func (m *Model) crossValidate(x [][]float64, y []float64) {
	s := m.survey
	m.misses = make([]float64, len(x))
	scores := make([]float64, len(x))
	// The order takes turns between two kinds of design, so the folds take them in pairs.
	folds := make([]int, len(s.values))
	for rank, i := range s.rows {
		folds[i] = rank / 2 % 2
	}
	for fold := range 2 {
		others := filter(s.rows, func(i int) bool { return folds[i] != fold })
		r := tune(choose(s.inputs, others), choose(s.values, others), min(s.tuningRows()*3/4, mostFoldRows)).regress(x, y)
		residuals, deviations := r.leaveOneOut()
		for j, i := range m.rows {
			if folds[i] == fold {
				m.misses[j] = y[j] - m.bounded(r.warp().undo(r.warp().apply(y[j])-residuals[j]))
				scores[j] = math.Abs(residuals[j] / deviations[j])
			}
		}
	}
	m.widening = max(1, quantile(scores, 0.9)/normal90)
	// A crowd of designs is easy to predict, and stands for little of the space.
	_, weights := neighbours(x)
	m.Fit = explained(y, m.misses, weights)
}

// explained returns the coefficient of determination, or 0 for a model that is worse than the mean.
func explained(values, misses, weights []float64) float64 {
	centre, missed, total := stat.Mean(values, weights), 0.0, 0.0
	for i, weight := range weights {
		missed += weight * misses[i] * misses[i]
		total += weight * (values[i] - centre) * (values[i] - centre)
	}
	if share := 1 - missed/total; share > 0 {
		return share
	}
	return 0
}

// FitNear is the Fit among the designs nearest to a point.
func (m *Model) FitNear(point problems.Point) float64 {
	if m.rows == nil {
		return m.Fit
	}
	x, y := choose(m.survey.inputs, m.rows), choose(m.survey.values, m.rows)
	near := nearest(x, indices(len(x)), encode(m.survey.Space, point), max(nearRows, len(x)/3))
	_, weights := neighbours(choose(x, near))
	return explained(choose(y, near), choose(m.misses, near), weights)
}

// limitsOf keeps predictions near the values. An extreme that many share, as do the designs
// that leave no demand unmet, is taken for a true bound.
func limitsOf(values []float64) (floor, ceiling float64) {
	sorted := slices.Sorted(slices.Values(values))
	last, many := len(sorted)-1, max(leastRows/2, len(sorted)/5)
	floor, ceiling = sorted[0], sorted[last]
	margin := reach * (ceiling - floor)
	if sorted[many] > floor {
		floor -= margin
	}
	if sorted[last-many] < ceiling {
		ceiling += margin
	}
	return floor, ceiling
}

func (m *Model) bounded(value float64) float64 { return max(m.floor, min(value, m.ceiling)) }

// Mean is the value that Predict gives, at less cost.
func (m *Model) Mean(x problems.Point) float64 {
	if m.rows == nil {
		return m.Predict(x).Value
	}
	return m.bounded(m.regression.warp().undo(m.regression.mean(encode(m.survey.Space, x))))
}

// Predict returns the output at a point, or in a noisy run its mean. Without a model, all is NaN.
func (m *Model) Predict(x problems.Point) Estimate {
	switch {
	case m.Constant:
		return Estimate{m.floor, m.floor, m.floor}
	case m.rows == nil:
		return Estimate{math.NaN(), math.NaN(), math.NaN()}
	}
	mean, deviation := m.regression.predict(encode(m.survey.Space, x))
	if !m.survey.noisy {
		// What the model takes for noise is then part of the truth.
		deviation = math.Hypot(deviation, m.regression.noise())
	}
	w, half := m.regression.warp(), normal90*m.widening*deviation
	return Estimate{m.bounded(w.undo(mean)), m.bounded(w.undo(mean - half)), m.bounded(w.undo(mean + half))}
}

// Uses lists the variables that can change the model's prediction.
func (m *Model) Uses() []int {
	s, inputs := m.survey.Space, m.survey.tuning.inputs
	first := 0
	return filter(s.Free, func(i int) bool {
		from := first
		first += inputCount(&s.Dimensions[i])
		return inputs == nil || slices.ContainsFunc(inputs, func(k int) bool { return from <= k && k < first })
	})
}

// Affordable returns how many calls of Mean an analysis of the model may make. A small run gets few,
// since its report must be quick and its model is rough anyway.
func (m *Model) Affordable() int {
	variables := len(m.survey.Space.Dimensions)
	inputs := min(m.survey.width(), mostInputs)
	each := effort(len(m.rows)*(10+inputs/2) + inputs*inputs/2 + 30*variables + 200)
	return min(int(predictionShare*m.survey.effort()/each), 2*len(m.rows)*len(m.rows)/3+1000)
}

// Trust says in a word how far a fit can be relied on.
func Trust(fit float64) string {
	switch {
	case fit >= GoodFit:
		return "good"
	case fit >= FairFit:
		return "fair"
	}
	return "poor"
}
