package designs

import (
	"fmt"

	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// Points reads the variables of every row of a table, and passes over its other columns.
func Points(name, text string, spec *problems.Spec) ([]problems.Point, error) {
	cells, err := table.Parse(name, text, expectedNames(spec, Options{})...)
	if err != nil {
		return nil, err
	}
	r := &reader{Table: cells, spec: spec, header: cells.Header(), claimed: map[int]string{}}
	variables, err := r.findVariables()
	if err != nil {
		return nil, err
	}
	if err := r.readVariables(variables); err != nil {
		return nil, err
	}
	points := make([]problems.Point, r.Len())
	for row := range points {
		if points[row], err = r.point(variables, row); err != nil {
			return nil, err
		}
		if err := spec.CheckPoint(points[row]); err != nil {
			return nil, fmt.Errorf("%s, row %d: %w", name, r.Line(row), err)
		}
	}
	return points, nil
}
