package store

import (
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
)

// supersededSchema keeps each ended evaluation that was replaced, as it was. Rows are
// only ever appended, so a view finds there what it would have seen.
const supersededSchema = `
CREATE TABLE superseded AS SELECT * FROM evaluations WHERE false;
CREATE INDEX superseded_id ON superseded (id);`

var supersededTable = table{"superseded", evaluationsTable.columns}

// readLastSuperseded returns the number of rows, which is 0 in a format without the table.
func readLastSuperseded(q querier) (last int64, err error) {
	var tables int
	if err = q.QueryRow("SELECT count(*) FROM sqlite_schema WHERE name = ?", supersededTable.name).Scan(&tables); err != nil || tables == 0 {
		return 0, err
	}
	err = q.QueryRow("SELECT coalesce(max(rowid), 0) FROM superseded").Scan(&last)
	return last, err
}

// rewind puts back the rows of a range that were replaced after the view was taken.
func (v *view) rewind(q querier, rows []record.Evaluation) error {
	if last, err := readLastSuperseded(q); err != nil || last == v.lastSuperseded {
		return err
	}
	first := rows[0].ID
	earlier, err := selectRows(q, supersededTable, evaluationScanner(), "WHERE rowid > ? AND id BETWEEN ? AND ? ORDER BY rowid",
		v.lastSuperseded, int64(first), int64(rows[len(rows)-1].ID))
	for _, e := range slices.Backward(earlier) {
		rows[e.ID-first] = e
	}
	return err
}
