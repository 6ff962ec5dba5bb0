//go:build unix

// Package compatibility checks that the runs of earlier releases still open.
//
// Each folder in testdata holds a run that the binary wrote in one format version,
// with the status and exports that it gave. The run's study, with its synthetic
// model, is in the overrides of its "run" document.
package compatibility

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"testing"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const storedBudget, largerBudget = 150, 190

func TestMain(m *testing.M) { os.Exit(harness.Main(m)) }

// eachVersion gives the test each stored folder, and a copy of its run.
func eachVersion(t *testing.T, test func(t *testing.T, stored, dir string)) {
	t.Parallel()
	versions := testkit.Must(filepath.Glob("testdata/v*"))
	if len(versions) == 0 {
		t.Fatal("testdata holds no run")
	}
	for _, stored := range versions {
		t.Run(filepath.Base(stored), func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(dir, os.DirFS(filepath.Join(stored, "run"))); err != nil {
				t.Fatal(err)
			}
			test(t, stored, dir)
		})
	}
}

func read(path ...string) string { return string(testkit.Must(os.ReadFile(filepath.Join(path...)))) }

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestStatusKeepsItsFields(t *testing.T) {
	eachVersion(t, func(t *testing.T, stored, dir string) {
		got := decode[map[string]any](t, harness.Run(t, "status", dir, "--json"))
		want := decode[map[string]any](t, read(stored, "status.json"))
		want["folder"] = dir
		for field := range want {
			if value, ok := got[field]; !ok || !reflect.DeepEqual(value, want[field]) {
				t.Errorf("%s is %v, want %v", field, value, want[field])
			}
		}
		testkit.Contains(t, harness.Run(t, "status", dir), "finished", "141 ok, 9 failed")
	})
}

func TestExportsAreTheStoredOnes(t *testing.T) {
	eachVersion(t, func(t *testing.T, stored, dir string) {
		for _, what := range []string{"front", "archive", "evaluations", "regions"} {
			for _, format := range []string{"csv", "json"} {
				name := what + "." + format
				if got := harness.Run(t, "export", dir, "--what", what, "--format", format); got != read(stored, "exports", name) {
					t.Errorf("%s differs; it begins:\n%.1000s", name, got)
				}
			}
		}
	})
}

func TestReportIsWritten(t *testing.T) {
	eachVersion(t, func(t *testing.T, _, dir string) {
		harness.Run(t, "report", dir)
		testkit.Contains(t, read(dir, "report.html"), `"ok":141`, `"failed":9`, "titanium")
	})
}

func TestResumeExtendsTheRun(t *testing.T) {
	eachVersion(t, func(t *testing.T, stored, dir string) { extend(t, stored, dir) })
}

func TestResumeRebuildsAnUnusableSnapshot(t *testing.T) {
	eachVersion(t, func(t *testing.T, stored, dir string) {
		writer := testkit.Must(store.Resume(dir))
		snapshot := testkit.Must(writer.Snapshot())
		if len(snapshot) == 0 {
			t.Error("the stored run has no snapshot")
		}
		if err := errors.Join(writer.Commit(&record.Batch{Snapshot: snapshot[:len(snapshot)/2]}), writer.Close()); err != nil {
			t.Fatal(err)
		}
		extend(t, stored, dir).AwaitLog("rebuilt from the evaluations")
	})
}

// extend resumes to a larger budget, which must keep every stored evaluation and add true ones.
func extend(t *testing.T, stored, dir string) *harness.Process {
	t.Helper()
	resume := harness.Start(t, "resume", dir, "--evaluations", strconv.Itoa(largerBudget), "--slots", "2").Expect(0)
	rows := harness.ExactBudget(t, dir, largerBudget)
	for i, want := range decode[[storedBudget]harness.Row](t, read(stored, "exports", "evaluations.json")) {
		want.Front, want.Global = rows[i].Front, rows[i].Global // new evaluations may dominate it
		if !reflect.DeepEqual(rows[i], want) {
			t.Errorf("got %+v, want %+v", rows[i], want)
		}
	}
	for _, row := range rows[storedBudget:] {
		width, ribs := row.Variables["width"].(float64), row.Variables["ribs"].(float64)
		// The model fails with 7 ribs, and prints six digits.
		if fails := ribs == 7; fails != (row.Status == "failed") || !fails && math.Abs(row.Constraints["stress"]-10/(width+ribs/8)) > 1e-3 {
			t.Errorf("the model does not give %+v", row)
		}
	}
	return resume
}
