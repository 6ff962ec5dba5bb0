package store

import (
	"reflect"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
)

func TestReaderKeepsItsMomentWhenEndedRowsAreReplaced(t *testing.T) {
	dir, rows := t.TempDir(), ended(1, 3, 2)
	writer, err := Create(dir, testRun(2), rows)
	check(t, err)
	defer writer.Close()
	discarded := rows[1]
	discarded.Status = record.Discarded
	versions := []record.Evaluation{rows[1], discarded, discarded.Reopened()}
	var readers []*Reader
	for i := range versions {
		if i > 0 {
			check(t, writer.Commit(&record.Batch{Evaluations: versions[i : i+1], Superseded: versions[i-1 : i]}))
		}
		reader, err := Open(dir)
		check(t, err)
		defer reader.Close()
		readers = append(readers, reader)
	}
	for i, reader := range readers {
		got, err := reader.Evaluation(2)
		if check(t, err); !reflect.DeepEqual(got, versions[i]) {
			t.Errorf("reader %d sees %+v, want %+v", i, got, versions[i])
		}
	}
}
