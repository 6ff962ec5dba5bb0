package report

import (
	"slices"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/problems"
)

// A column is a variable, an objective, a constraint or an output. They come in that order.
type column struct {
	Name  string        `json:"name"`
	Unit  string        `json:"unit"`
	Group string        `json:"group"`
	Kind  problems.Kind `json:"kind"`
	// Min and Max are a variable's bounds or the limits of an objective or a constraint.
	Min      *float64 `json:"min"`
	Max      *float64 `json:"max"`
	Log      bool     `json:"log"`
	Maximize bool     `json:"maximize"`
	// Step and Catalog are a variable's, where it has one.
	Step    float64   `json:"step,omitempty"`
	Catalog []float64 `json:"catalog,omitempty"`
	// Labels name the values of a choice or a boolean.
	Labels []string `json:"labels"`
	// Header and Cells are the name and the labels as CSV has them.
	Header string   `json:"header"`
	Cells  []string `json:"cells"`
}

func newColumn(group, name, unit string) column {
	return column{Name: name, Unit: unit, Group: group, Kind: problems.Real, Header: export.Neutralize(export.Column(group, name))}
}

func newColumns(spec *problems.Spec) []column {
	var columns []column
	for i := range spec.Variables {
		columns = append(columns, variableColumn(&spec.Variables[i]))
	}
	for _, objective := range spec.Objectives {
		c := newColumn(export.ObjectivesGroup, objective.Name, objective.Unit)
		c.Maximize, c.Min, c.Max = objective.Maximize, objective.Min, objective.Max
		columns = append(columns, c)
	}
	for _, constraint := range spec.Constraints {
		c := newColumn(export.ConstraintsGroup, constraint.Name, constraint.Unit)
		c.Min, c.Max = constraint.Min, constraint.Max
		columns = append(columns, c)
	}
	return columns
}

func variableColumn(v *problems.Variable) column {
	c := newColumn(export.VariablesGroup, v.Name, v.Unit)
	lower, upper := v.Bounds()
	c.Kind, c.Min, c.Max, c.Log = v.Kind, &lower, &upper, v.Log
	c.Step, c.Catalog = v.Step, v.Catalog
	switch v.Kind {
	case problems.Boolean:
		c.Labels, c.Cells = []string{"no", "yes"}, []string{v.Format(0), v.Format(1)}
	case problems.Choice:
		c.Labels, c.Cells = v.Values, slices.Clone(v.Values)
		for i, value := range c.Cells {
			c.Cells[i] = export.Neutralize(value)
		}
	}
	return c
}

// mostOutputs is how many outputs a page holds. The declared ones come first.
const mostOutputs = 200

func outputColumns(spec *problems.Spec, names []string) []column {
	units := map[string]string{}
	for _, derived := range spec.Derived {
		units[derived.Name] = derived.Unit
	}
	for _, output := range spec.Outputs {
		units[output.Name] = output.Unit
	}
	var columns []column
	for i, header := range export.OutputColumns(spec, names) {
		c := newColumn(export.OutputsGroup, names[i], units[names[i]])
		c.Header = export.Neutralize(header)
		columns = append(columns, c)
	}
	return columns
}
