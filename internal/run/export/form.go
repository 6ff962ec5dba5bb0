package export

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// WriteForm writes designs as a form to fill in: each with its id, its variables and
// derived values, and a blank for every value that no formula gives.
func WriteForm(w io.Writer, spec *problems.Spec, designs []record.Evaluation, options Options) error {
	type design = record.Evaluation
	s := spelling{format: options.Format, terminal: options.Terminal}
	blanks := func(group string, names []string) field[design] {
		none := slices.Repeat([]float64{math.NaN()}, len(names))
		return field[design]{
			name: group, members: names, column: Column, values: func(*design) []float64 { return none },
			member: func(dst []byte, _ int, _ float64) []byte { return s.null(dst) },
		}
	}
	var objectives, constraints, outputs []string
	for _, objective := range spec.Objectives {
		if objective.Formula == "" {
			objectives = append(objectives, objective.Name)
		}
	}
	for _, constraint := range spec.Constraints {
		if constraint.Formula == "" {
			constraints = append(constraints, constraint.Name)
		}
	}
	for _, output := range spec.Outputs {
		outputs = append(outputs, output.Name)
	}
	return writeTable(w, options.Format, []field[design]{
		{name: "id", scalar: func(b []byte, d *design) []byte { return strconv.AppendUint(b, d.ID, 10) }},
		variables(VariablesGroup, spec, s, Column, func(d *design) []float64 { return d.Point }),
		blanks(ObjectivesGroup, objectives), blanks(ConstraintsGroup, constraints), blanks(OutputsGroup, outputs),
	}, infallible(designs))
}
