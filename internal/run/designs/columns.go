package designs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// A column holds the values of a variable or a result, with NaN for a gap.
type column struct {
	name string
	// index is absent if the table has no such column.
	index  int
	values []float64
}

const absent = -1

// spellings lists the headers that a name may have: ours, the bare name, then Optuna's.
func spellings(group, name string) []string {
	exported := export.Column(group, name)
	ours := []string{exported, export.Neutralize(exported), name}
	if group == export.VariablesGroup {
		return append(ours, "params_"+name)
	}
	return append(ours, "values_"+name, "value_"+name, "user_attrs_"+name)
}

func expectedNames(spec *problems.Spec, options Options) []string {
	var names []string
	if options.ByID {
		names = append(names, "id")
	}
	for _, variable := range spec.Variables {
		names = append(names, spellings(export.VariablesGroup, variable.Name)...)
	}
	for _, result := range resultsOf(spec) {
		names = append(names, spellings(result.group, result.name)...)
	}
	return names
}

// claim gives a name the first of those headers that no other name has.
func (r *reader) claim(name string, headers ...string) (int, error) {
	var first error
	for _, header := range headers {
		index, err := r.Column(header)
		other, taken := r.claimed[index]
		switch {
		case err == nil && !taken:
			r.claimed[index] = name
			return index, nil
		case err == nil:
			first = fmt.Errorf("%s has %w for %q: the column %q belongs to %q", r.Name(), table.ErrNoColumn, name, r.header[index], other)
		case !errors.Is(err, table.ErrNoColumn):
			return absent, err
		case first == nil:
			first = err
		}
	}
	return absent, first
}

// find claims the column of a value of the study, and checks its unit.
func (r *reader) find(group, name, unit string) (int, error) {
	index, err := r.claim(name, slices.Compact(spellings(group, name))...)
	if err != nil {
		return absent, err
	}
	return index, r.checkUnit(index, name, unit)
}

func (r *reader) findVariables() ([]column, error) {
	columns := make([]column, len(r.spec.Variables))
	for i := range r.spec.Variables {
		variable := &r.spec.Variables[i]
		index, err := r.find(export.VariablesGroup, variable.Name, variable.Unit)
		if optional := r.ByID || variable.Levels() == 1; err != nil && (!optional || !errors.Is(err, table.ErrNoColumn)) {
			return nil, err
		}
		columns[i] = column{name: variable.Name, index: index}
	}
	return columns, nil
}

func (r *reader) readVariables(columns []column) (err error) {
	for i := range columns {
		variable, c := &r.spec.Variables[i], &columns[i]
		switch {
		case c.index == absent && r.ByID:
			c.values = slices.Repeat([]float64{math.NaN()}, r.Len())
		case c.index == absent:
			constant, _ := variable.Bounds()
			c.values = slices.Repeat([]float64{constant}, r.Len())
		case variable.Kind == problems.Real || variable.Kind == problems.Integer:
			c.values, err = r.NumbersWithGaps(c.index)
			snap(variable, c.values)
		default:
			c.values, err = r.words(variable, c.index)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) words(variable *problems.Variable, index int) ([]float64, error) {
	if variable.Kind == problems.Boolean {
		// The other value of a pinned boolean is outside the study, and no fault of the table.
		variable = &problems.Variable{Name: variable.Name, Kind: problems.Boolean}
	}
	values := make([]float64, r.Len())
	for row := range values {
		text := r.Text(row, index)
		value, err := variable.Parse(export.Restore(text))
		if err == nil {
			values[row] = value
		} else if at := indexOfNumber(variable.Values, text); at >= 0 {
			values[row] = float64(at)
		} else if table.IsGap(text) {
			values[row] = math.NaN()
		} else {
			return nil, r.Errorf(row, index, "%v", err)
		}
	}
	return values, nil
}

// indexOfNumber finds the choice 32 in the 32.0 that pandas makes of it.
func indexOfNumber(choices []string, text string) int {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return absent
	}
	return slices.IndexFunc(choices, func(choice string) bool {
		value, err := strconv.ParseFloat(choice, 64)
		return err == nil && value == number
	})
}

// snap puts values on their variable's grid where only rounding keeps them off it.
func snap(variable *problems.Variable, values []float64) {
	if variable.Step == 0 && len(variable.Catalog) == 0 {
		return
	}
	for row, value := range values {
		if snapped, err := variable.Parse(strconv.FormatFloat(value, 'g', -1, 64)); err == nil {
			values[row] = snapped
		}
	}
}
