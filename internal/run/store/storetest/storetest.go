// Package storetest makes runs for the tests of packages that read them.
package storetest

import (
	"errors"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/problems"
)

// OK returns a successful evaluation, for [Open] to number.
func OK(point problems.Point, objectives []float64, constraints ...float64) record.Evaluation {
	return record.Evaluation{
		Status: record.OK, Point: point, Node: "local", Attempts: 1,
		Outcome: problems.Outcome{Objectives: objectives, Constraints: constraints},
	}
}

// Open stores the batch as a run of that problem, with the evaluations numbered
// from 1, and returns a reader that lasts as long as the test.
func Open(t testing.TB, spec problems.Spec, batch record.Batch) *store.Reader {
	t.Helper()
	for i := range batch.Evaluations {
		batch.Evaluations[i].ID = uint64(i + 1)
	}
	dir := t.TempDir()
	writer, err := store.Create(dir, record.Run{Spec: spec}, nil)
	if err == nil {
		err = errors.Join(writer.Commit(&batch), writer.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	reader, err := store.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := reader.Close(); err != nil {
			t.Error(err)
		}
	})
	return reader
}
