package export

import (
	"maps"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// OutputColumns returns the CSV column of each output, before [Neutralize]. An output
// that shares its name with a variable, an objective or a constraint has its group in front.
func OutputColumns(spec *problems.Spec, outputs []string) []string {
	taken := map[string]bool{}
	for _, variable := range spec.Variables {
		taken[variable.Name] = true
	}
	for _, name := range specs.OutputNames(spec)[:len(spec.Objectives)+len(spec.Constraints)] {
		taken[name] = true
	}
	columns := make([]string, len(outputs))
	for i, name := range outputs {
		if columns[i] = Column(OutputsGroup, name); taken[name] {
			columns[i] = prefixed(OutputsGroup, name)
		}
	}
	return columns
}

// outputsField gives JSON the outputs that a design has, and CSV a cell for each of the run's.
// A run without outputs has neither.
func outputsField(answer *result.Answer, s spelling) []field[result.Design] {
	if len(answer.Outputs) == 0 {
		return nil
	}
	if s.format == JSON {
		return []field[result.Design]{{name: OutputsGroup, scalar: func(b []byte, d *result.Design) []byte {
			b = append(b, '{')
			for i, name := range slices.SortedFunc(maps.Keys(d.Outcome.Outputs), work.CompareOutputs) {
				if i > 0 {
					b = append(b, ',')
				}
				b = appendFloat(append(appendJSONString(b, name), ':'), d.Outcome.Outputs[name])
			}
			return append(b, '}')
		}}}
	}
	cells := make([]float64, len(answer.Outputs))
	f := numbers(OutputsGroup, OutputColumns(&answer.Spec, answer.Outputs), s, func(d *result.Design) []float64 {
		for i, name := range answer.Outputs {
			var given bool
			if cells[i], given = d.Outcome.Outputs[name]; !given {
				cells[i] = math.NaN()
			}
		}
		return cells
	})
	f.column = func(_, column string) string { return column }
	return []field[result.Design]{f}
}
