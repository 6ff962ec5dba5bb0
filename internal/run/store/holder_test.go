package store

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// elsewhere returns a writer whose lock cannot be seen, as if it were on another host.
func elsewhere(t *testing.T) (w *Writer, beat func(age time.Duration) error) {
	if runtime.GOOS == "windows" {
		t.Skip("an open lock file cannot be removed")
	}
	spec := problems.Spec{Variables: []problems.Variable{{Name: "x", Max: 1}}, Objectives: []problems.Objective{{Name: "f"}}}
	w = testkit.Must(Create(t.TempDir(), record.Run{Spec: spec}, nil))
	t.Cleanup(func() { _ = w.Close() })
	w.self = &holder{Host: "far", PID: 7, Kernel: "another"}
	if err := os.Remove(filepath.Join(w.dir, lockName)); err != nil {
		t.Fatal(err)
	}
	return w, func(age time.Duration) error {
		return w.Commit(&record.Batch{Progress: &record.Progress{Updated: time.Now().Add(-age)}})
	}
}

func TestAHeartbeatFromAnotherHostIsBelieved(t *testing.T) {
	w, beat := elsewhere(t)
	if err := beat(0); err != nil || !open(t, w.dir).Live() {
		t.Fatalf("the run is not seen as live (%v)", err)
	}
	refused := make(chan error)
	go func() { _, err := Resume(w.dir); refused <- err }()
	for waiting := true; waiting; {
		select {
		case err := <-refused:
			if waiting = false; !errors.Is(err, ErrLocked) {
				t.Fatalf("a second coordinator got %v", err)
			}
			testkit.Contains(t, err.Error(), "pid 7 on host far")
		case <-time.After(50 * time.Millisecond):
			if err := beat(0); err != nil {
				t.Fatal(err)
			}
		}
	}
	if err := w.Close(); err != nil || open(t, w.dir).Live() {
		t.Errorf("a closed run is seen as live (%v)", err)
	}
}

func TestASilentHolderIsWaitedOutAndThenFencedOff(t *testing.T) {
	w, beat := elsewhere(t)
	if err := beat(heartbeatLife - 300*time.Millisecond); err != nil {
		t.Fatal(err)
	}
	successor := testkit.Must(Resume(w.dir))
	defer successor.Close()
	if err := successor.Commit(&record.Batch{Progress: &record.Progress{Updated: time.Now()}}); err != nil {
		t.Fatal(err)
	}
	if err := beat(0); !errors.Is(err, ErrLocked) {
		t.Errorf("the old holder's commit gave %v", err)
	}
}
