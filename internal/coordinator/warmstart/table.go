package warmstart

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// A column holds the values of a variable or an output, with NaN for a gap.
type column struct {
	index  int
	values []float64
}

// A sheet is a table whose columns are each claimed by at most one name.
type sheet struct {
	*table.Table
	claimed map[int]string
}

func (g *gatherer) readTable() error {
	expected := specs.OutputNames(&g.Spec)
	for _, variable := range g.Spec.Variables {
		expected = append(expected, variable.Name)
	}
	read, err := table.Read(g.Path, expected...)
	if err != nil {
		return err
	}
	s := &sheet{Table: read, claimed: map[int]string{}}
	variables, err := s.variables(&g.Spec)
	if err != nil {
		return err
	}
	outputs, err := s.outputs(&g.Spec)
	if err != nil {
		return err
	}
	status, cause := s.ownColumn("status"), s.ownColumn("error")
	for row := range s.Len() {
		evaluation := record.Evaluation{Status: record.Pending}
		if evaluation.Point, err = s.point(&g.Spec, variables, row); err != nil {
			return err
		}
		if strings.EqualFold(status(row), string(record.Failed)) {
			evaluation.Status, evaluation.Error = record.Failed, cmp.Or(cause(row), "it had failed before this run")
		} else if values, err := s.known(outputs, row); err != nil {
			return err
		} else if values != nil {
			evaluation.Status, evaluation.Outcome = record.OK, g.outcome(values)
		}
		g.add(evaluation, func() string { return fmt.Sprintf("data row %d", row+1) })
	}
	return nil
}

// find takes the column that an export would write for the name, or the bare name.
func (s *sheet) find(group, name string) (int, error) {
	exported := export.Column(group, name)
	index, err := s.Column(exported, export.Neutralize(exported), name)
	if err != nil {
		return 0, err
	}
	if other, taken := s.claimed[index]; taken {
		return 0, fmt.Errorf("%w for %q: the column %q belongs to %q", table.ErrNoColumn, name, s.Header()[index], other)
	}
	s.claimed[index] = name
	return index, nil
}

// ownColumn returns the cells of one of an export's fixed fields; empty if absent.
func (s *sheet) ownColumn(name string) func(row int) string {
	index, err := s.Column(name)
	if _, taken := s.claimed[index]; err != nil || taken {
		return func(int) string { return "" }
	}
	return func(row int) string { return export.Restore(s.Text(row, index)) }
}

func (s *sheet) variables(spec *problems.Spec) ([]column, error) {
	columns := make([]column, len(spec.Variables))
	for i := range spec.Variables {
		variable := &spec.Variables[i]
		index, err := s.find(export.VariablesGroup, variable.Name)
		switch {
		case errors.Is(err, table.ErrNoColumn) && variable.Levels() == 1:
			constant, _ := variable.Bounds()
			columns[i].values, err = slices.Repeat([]float64{constant}, s.Len()), nil
		case err != nil:
		case variable.Kind == problems.Real || variable.Kind == problems.Integer:
			columns[i].values, err = s.NumbersWithGaps(index)
		default:
			columns[i].values, err = s.words(variable, index)
		}
		if columns[i].index = index; err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func (s *sheet) words(variable *problems.Variable, index int) ([]float64, error) {
	values := make([]float64, s.Len())
	for row := range values {
		text := s.Text(row, index)
		value, err := variable.Parse(export.Restore(text))
		if err != nil && text == "" {
			value = math.NaN()
		} else if err != nil {
			return nil, s.Errorf(row, index, "%v", err)
		}
		values[row] = value
	}
	return values, nil
}

// outputs returns nil for a table of points alone. One that has only some of the
// outputs is refused, since its points would silently be paid for again.
func (s *sheet) outputs(spec *problems.Spec) ([]column, error) {
	var columns []column
	var missing error
	for i, name := range specs.OutputNames(spec) {
		group := export.ObjectivesGroup
		if i >= len(spec.Objectives) {
			group = export.ConstraintsGroup
		}
		index, err := s.find(group, name)
		if errors.Is(err, table.ErrNoColumn) {
			missing = cmp.Or(missing, err)
			continue
		} else if err != nil {
			return nil, err
		}
		values, err := s.NumbersWithGaps(index)
		if err != nil {
			return nil, err
		}
		columns = append(columns, column{index, values})
	}
	if missing != nil && columns != nil {
		return nil, fmt.Errorf("%w; a warm start has a column for every objective and constraint, or for none", missing)
	}
	return columns, nil
}

func (s *sheet) point(spec *problems.Spec, variables []column, row int) (problems.Point, error) {
	point := cells(variables, row)
	spec.Canonicalize(point)
	if gap := slices.IndexFunc(point, math.IsNaN); gap >= 0 {
		return nil, s.Errorf(row, variables[gap].index, "the variable has no value; fill it in, or remove the row")
	}
	for i, value := range point {
		if spec.Variables[i].Kind == problems.Integer && value != math.Trunc(value) {
			return nil, s.Errorf(row, variables[i].index, "%g is not a whole number; round it", value)
		}
	}
	return point, nil
}

// known returns the row's outputs, or nil if it has none.
func (s *sheet) known(outputs []column, row int) ([]float64, error) {
	values := cells(outputs, row)
	if !slices.ContainsFunc(values, func(value float64) bool { return !math.IsNaN(value) }) {
		return nil, nil
	}
	if gap := slices.IndexFunc(values, math.IsNaN); gap >= 0 {
		return nil, s.Errorf(row, outputs[gap].index,
			"the row has only part of its outcome; fill it in, or empty the other outputs to have the point evaluated")
	}
	return values, nil
}

func cells(columns []column, row int) []float64 {
	values := make([]float64, len(columns))
	for i := range columns {
		values[i] = columns[i].values[row]
	}
	return values
}
