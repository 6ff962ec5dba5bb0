package result

import (
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/run/store/storetest"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestResultsThatTheStudyDoesNotAllowAreOnNoFront(t *testing.T) {
	spec := problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 4, Step: 1}},
		Rules:      []string{"x != 1"},
		Objectives: []problems.Objective{{Name: "f"}},
	}
	var rows []record.Evaluation
	for i, x := range []float64{-1, 0.5, 1, 2, 3} {
		rows = append(rows, storetest.OK(problems.Point{x}, []float64{x}))
		rows[i].ID = uint64(i + 1)
	}
	dir := t.TempDir()
	if err := testkit.Must(store.Create(dir, record.Run{ID: "warm", Spec: spec, Seeded: 5, Imported: 5}, rows)).Close(); err != nil {
		t.Fatal(err)
	}
	reader := testkit.Must(store.Open(dir))
	defer reader.Close()
	answer := testkit.Must(Read(reader))
	for _, row := range rows {
		if d := answer.Place(row); d.Feasible != (row.ID >= 4) || d.Global != (row.ID == 4) || len(d.Raw.Objectives) != 1 {
			t.Errorf("got %+v", d)
		}
	}
}
