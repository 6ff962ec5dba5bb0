package store

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/manyfront/manyfront/internal/run/record"
)

const (
	childVariable = "STORE_TEST_CHILD_DIR"
	childBatch    = 7
)

func TestMain(m *testing.M) {
	if dir := os.Getenv(childVariable); dir != "" {
		fmt.Fprintln(os.Stderr, commitUntilKilled(dir))
		os.Exit(1)
	}
	goleak.VerifyTestMain(m)
}

// commitUntilKilled prints the last id that is stored, from before it starts.
func commitUntilKilled(dir string) error {
	fmt.Println(0)
	w, err := Create(dir, testRun(3), ended(1, childBatch, 3))
	if errors.Is(err, ErrExists) {
		w, err = Resume(dir)
	}
	for err == nil {
		fmt.Println(w.lastID)
		err = w.Commit(&record.Batch{
			Evaluations: ended(w.lastID+1, childBatch, 3),
			Progress:    &record.Progress{OK: int(w.lastID) + childBatch},
		})
	}
	return err
}

// killAfter kills a committing process some time after it has printed that many
// lines, and returns the last id that it acknowledged.
func killAfter(t *testing.T, dir string, lines int, delay time.Duration, meanwhile func()) (acknowledged int) {
	t.Helper()
	child := exec.CommandContext(t.Context(), os.Args[0])
	child.Env, child.Stderr = append(os.Environ(), childVariable+"="+dir), os.Stderr
	output, err := child.StdoutPipe()
	check(t, err)
	check(t, child.Start())
	for scanner := bufio.NewScanner(output); scanner.Scan(); {
		_, err := fmt.Sscan(scanner.Text(), &acknowledged)
		check(t, err)
		if lines--; lines == 0 {
			meanwhile()
			time.Sleep(delay) // This picks the instant; it waits for nothing.
			check(t, child.Process.Kill())
		}
	}
	if err := child.Wait(); lines > 0 {
		t.Fatalf("the writer ended by itself: %v", err)
	}
	return acknowledged
}

// checkWhole verifies that a reader sees whole batches and the totals that go with them.
func checkWhole(t *testing.T, dir string, atLeast int, live bool) {
	t.Helper()
	r := open(t, dir)
	rows, err := all(r)
	check(t, err)
	expect(t, ended(1, len(rows), 3))(rows, nil)
	progress, _ := r.Progress()
	if len(rows) < atLeast || len(rows)%childBatch != 0 || max(progress.OK, childBatch) != len(rows) || r.Live() != live {
		t.Fatalf("%d rows, a total of %d, %d acknowledged, live %v", len(rows), progress.OK, atLeast, r.Live())
	}
	check(t, r.Close())
}

func TestKillsLoseNothing(t *testing.T) {
	inBothModes(t, func(t *testing.T) {
		dir := t.TempDir()
		for round := range 8 {
			delay := time.Duration(round) * 1500 * time.Microsecond
			// The first kills fall into Create, which must leave a whole run or none.
			acknowledged := killAfter(t, dir, 1+round/2, delay, func() {})
			if err := findRun(dir); acknowledged > 0 || !errors.Is(err, ErrNoRun) {
				checkWhole(t, dir, acknowledged, false)
			}
		}
		acknowledged := killAfter(t, dir, 3, 0, func() { checkWhole(t, dir, 1, true) })
		w, err := Resume(dir)
		check(t, err)
		check(t, w.Commit(&record.Batch{Evaluations: ended(w.lastID+1, 1, 3)}))
		expect(t, ended(w.lastID, 1, 3)[0])(w.Evaluation(w.lastID))
		check(t, w.Close())
		if files, _ := os.ReadDir(dir); int(w.lastID) <= acknowledged || len(files) != 2 {
			t.Errorf("resumed to %d after %d, leaving %v", w.lastID, acknowledged, files)
		}
	})
}

func TestKilledLocalRunResumesOnANetwork(t *testing.T) {
	dir := t.TempDir()
	killAfter(t, dir, 4, 0, func() {})
	t.Setenv(networkVariable, "Lustre")
	w, err := Resume(dir)
	check(t, err)
	defer func() { check(t, w.Close()) }()
	check(t, w.Commit(&record.Batch{Progress: &record.Progress{}}))
	if _, err := os.Stat(w.path() + "-wal"); err == nil || !strings.Contains(w.Notice(), "(Lustre)") {
		t.Errorf("a log remains, or the notice is %q", w.Notice())
	}
}

func TestReadOnlyFolder(t *testing.T) {
	if os.Geteuid() <= 0 {
		t.Skip("permissions do not bind this user")
	}
	inBothModes(t, func(t *testing.T) {
		dir := t.TempDir()
		acknowledged := killAfter(t, dir, 4, 0, func() {})
		_ = os.Remove(filepath.Join(dir, databaseName+"-shm"))
		check(t, os.Chmod(dir, 0o555))
		defer func() { check(t, os.Chmod(dir, 0o755)) }()
		checkWhole(t, dir, acknowledged, false)
	})
}

func TestFullDiskLeavesTheRunResumable(t *testing.T) {
	inBothModes(t, func(t *testing.T) {
		w := create(t, 30, nil)
		check(t, w.Commit(&record.Batch{Evaluations: ended(1, 5, 30)}))
		check(t, w.session.script("PRAGMA max_page_count = 12"))
		if err := w.Commit(&record.Batch{Evaluations: ended(6, 300, 30)}); !errors.Is(err, ErrFull) {
			t.Fatalf("got %v", err)
		}
		check(t, w.Commit(&record.Batch{Evaluations: ended(6, 1, 30)}))
		check(t, w.Close())
		w, err := Resume(w.dir)
		check(t, err)
		expect(t, ended(1, 6, 30))(all(w.Reader))
		check(t, w.Close())
	})
}

func alter(t *testing.T, path, statement string) {
	t.Helper()
	db, err := connect(path, "rw")
	check(t, err)
	_, err = db.Exec(statement)
	check(t, errors.Join(err, db.Close()))
}

func TestDamageIsReportedAndLeftAlone(t *testing.T) {
	source := create(t, 30, ended(1, 100, 30))
	check(t, source.Close())
	sound, err := os.ReadFile(source.path())
	check(t, err)
	overwrite := func(at int, with []byte) []byte {
		changed := bytes.Clone(sound)
		copy(changed[at:], with)
		return changed
	}
	value := bytes.Index(sound, appendVector(nil, []float64{50, -50}))
	for name, c := range map[string]struct {
		content   []byte
		statement string
		want      error
	}{
		"empty":         {nil, "", ErrDamaged},
		"header":        {overwrite(0, []byte("not a database")), "", ErrDamaged},
		"truncated":     {sound[:len(sound)-pageSize], "", ErrDamaged},
		"zeroed rows":   {overwrite(len(sound)-2*pageSize, make([]byte, pageSize)), "", ErrDamaged},
		"zeroed index":  {overwrite(4*pageSize, make([]byte, pageSize)), "", ErrDamaged},
		"one bit":       {overwrite(value, []byte{1}), "", ErrDamaged},
		"settings":      {bytes.ReplaceAll(sound, []byte("nsga2"), []byte("nsga3")), "", ErrDamaged},
		"missing row":   {sound, "DELETE FROM evaluations WHERE id = 40", ErrDamaged},
		"missing table": {sound, "DROP TABLE nodes", ErrDamaged},
		"foreign":       {sound, "PRAGMA application_id = 7", ErrDamaged},
		"newer":         {sound, "PRAGMA user_version = 3", ErrNewer},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, databaseName)
			check(t, os.WriteFile(path, c.content, 0o644))
			if c.statement != "" {
				alter(t, path, c.statement)
			}
			before, err := os.ReadFile(path)
			check(t, err)
			w, err := Resume(dir)
			if err == nil {
				_, err = all(w.Reader)
				check(t, w.Close())
			}
			if !errors.Is(err, c.want) || !strings.Contains(err.Error(), path) {
				t.Errorf("got %v", err)
			}
			expect(t, before)(os.ReadFile(path))
		})
	}
}

func TestIdleReaderDoesNotGrowTheLog(t *testing.T) {
	w := create(t, 1, ended(1, 1, 1))
	check(t, w.Commit(&record.Batch{Progress: &record.Progress{}}))
	check(t, w.session.script("PRAGMA wal_autocheckpoint = 8"))
	for _, err := range open(t, w.dir).Evaluations(1) {
		check(t, err)
		for range 20 {
			check(t, w.Commit(&record.Batch{Snapshot: bytes.Repeat([]byte{byte(w.lastID)}, 4*pageSize), Evaluations: ended(w.lastID+1, 1, 1)}))
		}
	}
	info, err := os.Stat(w.path() + "-wal")
	check(t, err)
	if info.Size() > 30*pageSize {
		t.Errorf("the log has %d bytes", info.Size())
	}
}

func TestLogOverItsLimitIsEmptied(t *testing.T) {
	w := create(t, 1, nil)
	check(t, w.Commit(&record.Batch{Evaluations: ended(1, 1, 1)}))
	check(t, os.Truncate(w.path()+"-wal", logLimit))
	w.trimLog()
	expect(t, []byte{})(os.ReadFile(w.path() + "-wal"))
	expect(t, ended(1, 1, 1))(all(w.Reader))
}

// A copy of the files in mid-commit is what a kill at that instant leaves.
func TestHalfWrittenCommitIsUndoneWithoutTouchingTheFolder(t *testing.T) {
	t.Setenv(networkVariable, "NFS")
	w, dir := create(t, 30, nil), t.TempDir()
	check(t, w.Commit(&record.Batch{Evaluations: ended(1, 5, 30)}))
	check(t, w.session.script("PRAGMA cache_size = 1; BEGIN"))
	check(t, w.session.write(&record.Batch{Evaluations: ended(6, 500, 30)}))
	for _, name := range []string{databaseName, databaseName + "-journal"} {
		check(t, copyFile(filepath.Join(dir, name), filepath.Join(w.dir, name)))
	}
	check(t, w.session.script("ROLLBACK"))
	torn, err := os.ReadFile(filepath.Join(dir, databaseName))
	check(t, err)

	resumed, err := Resume(dir)
	check(t, err)
	r := open(t, dir)
	expect(t, ended(1, 5, 30))(all(r))
	expect(t, torn)(os.ReadFile(r.path()))
	if r.copyDir == "" {
		t.Error("the commit had not reached the database, so nothing was undone")
	}
	check(t, resumed.Commit(&record.Batch{Evaluations: ended(6, 1, 30)}))
	expect(t, ended(1, 6, 30))(all(resumed.Reader))
	check(t, resumed.Close())
}
