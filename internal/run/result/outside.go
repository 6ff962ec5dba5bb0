package result

import (
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/run/record"
)

// Outsiders tells the results of a warm start that the study does not allow: they lie
// outside its bounds, grids or rules. They belong to no front. The zero value finds none.
type Outsiders struct {
	imported uint64
	sheet    *sheet.Sheet
}

// OutsidersOf returns the test for a run.
func OutsidersOf(run *record.Run) (o Outsiders, err error) {
	if o.imported = uint64(run.Imported); o.imported > 0 {
		o.sheet, err = sheet.New(run.Spec)
	}
	return o, err
}

// Has reports whether the evaluation is one of them.
func (o Outsiders) Has(e *record.Evaluation) bool {
	return o.sheet != nil && e.ID <= o.imported && o.sheet.Admit(e.Point) != nil
}
