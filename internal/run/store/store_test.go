package store

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func testRun(variables int) record.Run {
	spec := problems.Spec{Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}}}
	for i := range variables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i+1), Kind: problems.Real, Max: 1})
	}
	return record.Run{ID: "test", Created: time.Unix(1e9, 0).UTC(), Spec: spec, Algorithm: "nsga2", Seed: math.MaxUint64}
}

// ended makes count successful evaluations from the first id, each a function of its id.
func ended(first uint64, count, variables int) []record.Evaluation {
	rows := make([]record.Evaluation, count)
	for i := range rows {
		id := first + uint64(i)
		point := make(problems.Point, variables)
		for j := range point {
			point[j] = 1 / float64(int(id)+j+2)
		}
		rows[i] = record.Evaluation{
			ID: id, Status: record.OK, Point: point, Node: "local", Attempts: 1, Seconds: 0.25,
			Outcome: problems.Outcome{Objectives: []float64{float64(id), -float64(id)}},
			Started: time.Unix(1e9, int64(id)).UTC(),
		}
	}
	return rows
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect returns a function that compares a call's results with want.
func expect[T any](t *testing.T, want T) func(T, error) {
	return func(got T, err error) {
		t.Helper()
		check(t, err)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	}
}

func create(t testing.TB, variables int, first []record.Evaluation) *Writer {
	t.Helper()
	w, err := Create(filepath.Join(t.TempDir(), "a run?#%20"), testRun(variables), first)
	check(t, err)
	t.Cleanup(func() { check(t, w.Close()) })
	return w
}

func open(t testing.TB, dir string) *Reader {
	t.Helper()
	r, err := Open(dir)
	check(t, err)
	t.Cleanup(func() { check(t, r.Close()) })
	return r
}

func all(r *Reader) (rows []record.Evaluation, err error) {
	for e, err := range r.Evaluations(0) {
		if err != nil {
			return rows, err
		}
		rows = append(rows, e)
	}
	return rows, nil
}

func inBothModes(t *testing.T, test func(*testing.T)) {
	for name, network := range map[string]string{"local": "", "network": "NFS"} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(networkVariable, network)
			test(t)
		})
	}
}

func TestEverythingComesBack(t *testing.T) {
	inBothModes(t, func(t *testing.T) {
		rows := ended(1, 71, 2)
		rows[3] = record.Evaluation{ID: 4, Status: record.Failed, Point: problems.Point{0, 5e-324}, Attempts: 3, Failures: 2, Losses: 1,
			Node: "n'; DROP TABLE nodes", Error: "exit status 1\n\x00\xff"}
		rows[70] = record.Evaluation{ID: 71, Status: record.Pending, Point: problems.Point{1, 1}}
		batch := record.Batch{
			Evaluations: append([]record.Evaluation{{ID: 3, Status: record.Pending, Point: rows[2].Point}}, rows[2:]...),
			Nodes: []record.Node{{
				Node:  work.Node{Name: "a", Address: "h:1", Gossip: "h:2", Slots: 3},
				State: record.NodeLost, Note: "gone", Done: 4, Failed: 5, Running: 6, Busy: 7.5,
			}},
			Progress: &record.Progress{OK: 69, Failed: 1, Pending: 1, Suspect: []uint64{4}},
			Archive: &record.Archive{
				Members: []algorithms.Member{{ID: 9, Front: 1}, {ID: 2}},
				Regions: []algorithms.Region{{Lower: problems.Point{0, 0.5}, Upper: problems.Point{1, 0.5}}},
			},
			Snapshot: []byte{0, 1, 2},
		}
		w := create(t, 2, rows[:2])
		check(t, w.Commit(&batch))
		verify := func(r *Reader) {
			t.Helper()
			expect(t, testRun(2))(r.Run())
			expect(t, rows)(all(r))
			expect(t, rows[40])(r.Evaluation(41))
			expect(t, rows[3:4])(r.RecentFailures())
			expect(t, batch.Nodes)(r.Nodes())
			expect(t, *batch.Progress)(r.Progress())
			expect(t, *batch.Archive)(r.Archive())
			expect(t, batch.Snapshot)(r.Snapshot())
		}
		verify(w.Reader)
		verify(open(t, w.dir))
		check(t, w.Close())

		w, err := Resume(w.dir)
		check(t, err)
		verify(w.Reader)
		check(t, w.Commit(&record.Batch{DropSnapshot: true, Archive: &record.Archive{}}))
		expect(t, []byte(nil))(w.Snapshot())
		expect(t, record.Archive{})(w.Archive())
		check(t, w.Close())
	})
}

func TestReaderKeepsItsMoment(t *testing.T) {
	inBothModes(t, func(t *testing.T) {
		before := ended(1, 3, 1)
		before[1] = record.Evaluation{ID: 2, Status: record.Pending, Point: before[1].Point}
		before[2] = record.Evaluation{ID: 3, Status: record.Failed, Point: before[2].Point, Error: "broken"}
		w := create(t, 1, before)
		progress := record.Progress{OK: 1, Suspect: []uint64{3}}
		check(t, w.Commit(&record.Batch{Progress: &progress}))
		r := open(t, w.dir)
		for _, err := range r.Evaluations(1) {
			check(t, err)
			check(t, w.Commit(&record.Batch{Evaluations: ended(2, 5, 1), Progress: &record.Progress{OK: 6}, Snapshot: []byte{1}}))
		}
		expect(t, before)(all(r))
		expect(t, progress)(r.Progress())
		if _, err := r.Snapshot(); err == nil {
			t.Error("a later snapshot was returned")
		}
		expect(t, ended(1, 6, 1))(all(w.Reader))
	})
}

func TestOneCoordinatorAndNoOverwriting(t *testing.T) {
	w := create(t, 1, nil)
	if r := open(t, w.dir); !r.Live() {
		t.Error("a held run is not live")
	}
	_, err := Resume(w.dir)
	if !errors.Is(err, ErrLocked) || !strings.Contains(err.Error(), fmt.Sprint("pid ", os.Getpid(), " on host")) {
		t.Errorf("second coordinator: %v", err)
	}
	check(t, w.Close())
	if r := open(t, w.dir); r.Live() {
		t.Error("a closed run is live")
	}
	if _, err := Create(w.dir, testRun(1), nil); !errors.Is(err, ErrExists) {
		t.Errorf("second run: %v", err)
	}
	for _, dir := range []string{t.TempDir(), filepath.Join(w.dir, "missing"), w.path()} {
		if _, err := Resume(dir); !errors.Is(err, ErrNoRun) {
			t.Errorf("Resume(%s): %v", dir, err)
		}
		if _, err := Open(dir); !errors.Is(err, ErrNoRun) {
			t.Errorf("Open(%s): %v", dir, err)
		}
	}
}

func TestCommitRefusesRowsThatDoNotFit(t *testing.T) {
	w := create(t, 1, ended(1, 2, 1))
	for name, rows := range map[string][]record.Evaluation{"gap": ended(4, 1, 1), "length": ended(3, 1, 2), "id 0": ended(0, 1, 1)} {
		if w.Commit(&record.Batch{Evaluations: rows}) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	expect(t, ended(1, 2, 1))(all(w.Reader))
}
