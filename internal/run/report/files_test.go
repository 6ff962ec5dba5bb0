package report

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

func TestOutputsAreTheLastColumns(t *testing.T) {
	spec, batch := boxSpec(1, 2), outcomes([]float64{0, 1}, []float64{1, 0})
	spec.Outputs = []problems.Output{{Name: "mass", Unit: "kg"}}
	batch.Evaluations[0].Outcome.Outputs = map[string]float64{"mass": 3, "id": 7}
	batch.Evaluations[1].Outcome.Outputs = map[string]float64{"mass": 4}
	r := read(t, spec, batch)
	columns, rows := r.data.Columns[3:], rowsOf(r)
	if len(columns) != 2 || columns[0].Unit != "kg" || columns[1].Header != "outputs.id" {
		t.Fatalf("the columns are %+v", columns)
	}
	if first, second := rows[0][fixedCells+3:], rows[1][fixedCells+3:]; first[0] != 3 || first[1] != 7 || second[0] != 4 || !math.IsNaN(second[1]) {
		t.Errorf("the rows end in %v and %v", first, second)
	}
}

func TestSavedPageHoldsTheRecommendedImagesAndFindsTheRest(t *testing.T) {
	r := read(t, boxSpec(1, 2), outcomes([]float64{0, 1}, []float64{0.1, 0.1}, []float64{1, 0}))
	for id, content := range map[uint64]string{1: "one", 2: "two"} {
		bundle := testkit.Must(collected.NewBundle(collected.Dir(r.dir, id)))
		for _, name := range []string{"plot.PNG", "page.html"} {
			if err := bundle.Add(collected.File{Name: name, Size: 3}, strings.NewReader(content)); err != nil {
				t.Fatal(err)
			}
		}
		bundle.Close()
	}
	r.data.Files = newFileTable(r.dir, r.data.Designs.ids)
	path := filepath.Join(r.dir, "elsewhere", "page.html")
	if err := os.Mkdir(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := r.Save(path); err != nil {
		t.Fatal(err)
	}
	testkit.Contains(t, string(testkit.Must(os.ReadFile(path))), `"files":{"base":"./../collected/","designs":{`+
		`"1":[{"name":"page.html","size":3},{"name":"plot.PNG","size":3,"image":true}],`+
		`"2":[{"name":"page.html","size":3},{"name":"plot.PNG","size":3,"image":true,"content":"data:image/png;base64,dHdv"}]}}`)
}
