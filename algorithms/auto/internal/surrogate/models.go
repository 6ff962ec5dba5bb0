// Package surrogate models a problem's objectives, constraints and failures from its evaluations.
package surrogate

import (
	"github.com/manyfront/manyfront/algorithms/auto/internal/acquisition"
	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/problems"
)

// fewPredictions is the least work that is worth a goroutine.
const fewPredictions = 8

// Models forecast the outcome of any point. They are not for concurrent use.
type Models struct {
	geometry   *breed.Geometry
	objectives []objective
	limits     []limit
	// size is the count of numbers that a forecast reads, and forks holds a copy for each worker.
	size  int
	forks []*Models
}

type objective struct {
	*gp.Model
	// floor is a value that it is taken never to fall below.
	floor float64
}

func (o *objective) value(warped float64) float64 {
	value, _ := o.Warp.Undo(warped)
	return max(value, o.floor)
}

// Forecast returns the designs that the models expect at canonical points.
func (m *Models) Forecast(points []problems.Point) []*front.Design {
	return mapped(m, points, fewPredictions, (*Models).forecast)
}

func (m *Models) forecast(x problems.Point) *front.Design {
	d := &front.Design{Point: x, Place: m.geometry.Place(x), Objectives: make([]float64, len(m.objectives))}
	for j, o := range m.objectives {
		d.Objectives[j] = o.value(o.Mean(d.Place))
	}
	for _, l := range m.limits {
		d.Violation += max(0, l.Mean(d.Place)-l.level)
	}
	return d
}

// Predict returns the distributions at the designs' places, which cost far more than forecasts.
func (m *Models) Predict(designs []*front.Design) []acquisition.Prediction {
	return mapped(m, designs, fewPredictions, func(m *Models, d *front.Design) (p acquisition.Prediction) {
		for j := range m.objectives {
			mean, deviation := m.objectives[j].Predict(d.Place)
			p.Objectives = append(p.Objectives, marginal{&m.objectives[j], mean, deviation})
		}
		for _, l := range m.limits {
			mean, deviation := l.Predict(d.Place)
			p.LogFeasibility += acquisition.LogNormalCDF((l.level - mean) / deviation)
		}
		return p
	})
}

type marginal struct {
	*objective
	mean, deviation float64
}

func (m marginal) Quantile(deviations float64) float64 {
	return m.value(m.mean + deviations*m.deviation)
}

// Noise returns the standard deviation of each objective's noise near a place, in its own units.
func (m *Models) Noise(place []float64) []float64 {
	noise := make([]float64, len(m.objectives))
	for j, o := range m.objectives {
		_, slope := o.Warp.Undo(o.Mean(place))
		noise[j] = slope * o.Noise()
	}
	return noise
}
