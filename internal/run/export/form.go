package export

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// WriteForm writes designs as a form to fill in: each with its id, what a model would be
// sent, and a blank for every value that a model would give.
func WriteForm(w io.Writer, spec *problems.Spec, designs []record.Evaluation, options Options) error {
	type design = record.Evaluation
	formulas, err := sheet.New(*spec)
	if err != nil {
		return err
	}
	model, s := sheet.ModelSpec(*spec), spelling{format: options.Format, terminal: options.Terminal}
	sent := variables(VariablesGroup, &model, s, Column, func(d *design) []float64 {
		if point, err := formulas.ModelPoint(d.Point); err == nil {
			return point
		}
		return d.Point // its derived values have none, and it fails when it is told
	})
	blanks := func(group string, names []string) field[design] {
		none := slices.Repeat([]float64{math.NaN()}, len(names))
		return numbers(group, names, s, func(*design) []float64 { return none })
	}
	var objectives, constraints, outputs []string
	for _, objective := range model.Objectives {
		objectives = append(objectives, objective.Name)
	}
	for _, constraint := range model.Constraints {
		constraints = append(constraints, constraint.Name)
	}
	for _, output := range model.Outputs {
		outputs = append(outputs, output.Name)
	}
	return writeTable(w, options.Format, []field[design]{
		{name: "id", scalar: func(b []byte, d *design) []byte { return strconv.AppendUint(b, d.ID, 10) }},
		sent, blanks(ObjectivesGroup, objectives), blanks(ConstraintsGroup, constraints), blanks(OutputsGroup, outputs),
	}, infallible(designs))
}
