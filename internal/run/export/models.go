package export

import (
	"io"
	"math"

	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// Importance is each variable's share in the variance of each output.
const Importance What = "importance"

type share struct {
	model    *surrogate.Model
	variable string
	value    float64
}

// WriteImportance writes a row for each of the models and each variable.
func WriteImportance(w io.Writer, answer *result.Answer, models []*surrogate.Model, options Options) error {
	s := spelling{format: options.Format, terminal: options.Terminal}
	var rows []share
	for j, shares := range insight.Importance(answer.Learner().Space, models) {
		for i, value := range shares {
			rows = append(rows, share{models[j], answer.Spec.Variables[i].Name, value})
		}
	}
	return writeTable(w, options.Format, []field[share]{
		{name: "output", scalar: func(b []byte, r *share) []byte { return s.data(b, r.model.Name) }},
		{name: "variable", scalar: func(b []byte, r *share) []byte { return s.data(b, r.variable) }},
		{name: "share", scalar: func(b []byte, r *share) []byte { return s.number(b, fourPlaces(r.value)) }},
		{name: "r2", scalar: func(b []byte, r *share) []byte { return s.number(b, fourPlaces(r.model.Fit)) }},
	}, infallible(rows))
}

func fourPlaces(value float64) float64 { return math.Round(value*1e4) / 1e4 }

type prediction struct {
	point     problems.Point
	estimates []surrogate.Estimate
}

// WritePredictions writes a row for each point, with every model's prediction, interval and fit.
func WritePredictions(w io.Writer, spec *problems.Spec, models []*surrogate.Model, points []problems.Point, options Options) error {
	s := spelling{format: options.Format, terminal: options.Terminal}
	names, fits := make([]string, len(models)), make([]float64, len(models))
	for j, m := range models {
		names[j], fits[j] = m.Name, fourPlaces(m.Fit)
	}
	fields := []field[prediction]{variables(VariablesGroup, spec, s, Column, func(p *prediction) []float64 { return p.point })}
	fields = append(fields, intervalFields("predicted", names, s, func(p *prediction) []surrogate.Estimate { return p.estimates })...)
	fields = append(fields, figures("r2", names, s, func(*prediction) []float64 { return fits }))
	return writeTable(w, options.Format, fields, func(yield func(*prediction, error) bool) {
		row := prediction{estimates: make([]surrogate.Estimate, len(models))}
		for _, row.point = range points {
			for j, m := range models {
				row.estimates[j] = m.Predict(row.point)
			}
			if !yield(&row, nil) {
				return
			}
		}
	})
}
