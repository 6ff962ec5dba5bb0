// Package designs reads a table of designs, with or without their outcomes: an export, a
// user's own CSV or workbook, Optuna's trials_dataframe, or Dakota's tabular file.
package designs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// Options say what a table must hold.
type Options struct {
	// ByID asks for a column id. The variables may then be absent, and are NaN where they are.
	ByID bool
	// PointOf, if set, gives the point that has an id, or nil. Formulas use it, and not the row's.
	PointOf func(id uint64) problems.Point
}

// A Table is what a file says of designs.
type Table struct {
	Rows []Row
	// Notices tell the user what was left out or assumed.
	Notices []string
}

// A Row is one design: pending, ok or failed. Its point is canonical, and may lie outside the bounds.
type Row struct {
	record.Evaluation
	// Line is its place in the file.
	Line int
}

// A reader is a table whose columns are each claimed by at most one name.
type reader struct {
	*table.Table
	Options
	spec    *problems.Spec
	header  []string
	claimed map[int]string
	endings []ending
	notices []string
}

// Read reads the designs in a file.
func Read(path string, spec *problems.Spec, options Options) (*Table, error) {
	if text, found, err := textToParse(path); err != nil {
		return nil, err
	} else if found {
		return Parse(path, text, spec, options)
	}
	cells, err := table.Read(path, expectedNames(spec, options)...)
	if err != nil {
		return nil, err
	}
	return FromTable(cells, spec, options)
}

// FromTable reads the designs in a table.
func FromTable(cells *table.Table, spec *problems.Spec, options Options) (*Table, error) {
	r := &reader{Table: cells, Options: options, spec: spec, header: cells.Header(), claimed: map[int]string{}}
	variables, err := r.findVariables()
	if err != nil {
		return nil, err
	}
	results, err := r.findResults()
	if err != nil {
		return nil, err
	}
	if err := r.readEndings(); err != nil {
		return nil, err
	}
	ids, err := r.readIDs()
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(r.readVariables(variables), r.readResults(results)); err != nil {
		return nil, err
	}
	read := &Table{Rows: make([]Row, 0, r.Len())}
	var omitted []int
	for at, ending := range r.endings {
		row := Row{Line: r.Line(at), Evaluation: record.Evaluation{ID: ids[at], Status: record.Pending}}
		row.Point, err = r.point(variables, at)
		switch {
		case ending.state == withdrawn, err != nil && !ending.state.mayHoldValues():
			// Optuna lists trials that ended, or wait, before all their variables were drawn.
			omitted = append(omitted, row.Line)
			continue
		case err != nil:
			return nil, err
		case ending.state == failed:
			row.Status, row.Error = record.Failed, ending.cause
		case ending.state.mayHoldValues():
			if err := r.fillOutcome(&row.Evaluation, results, at); err != nil {
				return nil, err
			}
		}
		read.Rows = append(read.Rows, row)
	}
	if len(omitted) > 0 {
		r.notice("left out %s as discarded, or as having neither an outcome nor a whole design; the first is row %d",
			human.Count(len(omitted), "row"), omitted[0])
	}
	read.Notices = r.notices
	return read, nil
}

func (r *reader) notice(format string, args ...any) {
	r.notices = append(r.notices, r.Name()+": "+fmt.Sprintf(format, args...))
}

func (r *reader) readIDs() ([]uint64, error) {
	ids := make([]uint64, r.Len())
	if !r.ByID {
		return ids, nil
	}
	index, err := r.claim("id", "id")
	if err != nil {
		return nil, err
	}
	values, err := r.Numbers(index)
	for row, value := range values {
		if value < 1 || value > 1<<53 || value != math.Trunc(value) {
			return nil, r.Errorf(row, index, "%g is no id; give the whole number that came with the design", value)
		}
		ids[row] = uint64(value)
	}
	return ids, err
}

func (r *reader) point(variables []column, row int) (problems.Point, error) {
	point := make(problems.Point, len(variables))
	for i := range variables {
		point[i] = variables[i].values[row]
	}
	if r.ByID && slices.ContainsFunc(point, math.IsNaN) {
		// A gap would switch off the variables that depend on it.
		return point, nil
	}
	r.spec.Canonicalize(point)
	for i, value := range point {
		variable := &r.spec.Variables[i]
		switch {
		case math.IsNaN(value):
			return nil, r.Errorf(row, variables[i].index, "the variable has no value; fill it in, or remove the row")
		case variable.Kind == problems.Integer && value != math.Trunc(value):
			return nil, r.Errorf(row, variables[i].index, "%g is not a whole number; round it", value)
		}
	}
	return point, nil
}
