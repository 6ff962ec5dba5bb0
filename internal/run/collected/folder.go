package collected

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/textfile"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	// FolderName is the folder of a run that holds a bundle for each evaluation, under its id.
	FolderName   = "collected"
	incomingName = ".incoming"
)

// Dir returns where the files of an evaluation are.
func Dir(runDir string, id uint64) string {
	return filepath.Join(runDir, FolderName, strconv.FormatUint(id, 10))
}

// A Folder takes bundles into a run. Each attempt's bundle waits apart until it is known
// which attempt gave the stored outcome. Its methods may be called from any goroutine.
type Folder struct {
	runDir string
	// mark keeps the places of this coordinator from those that a killed one left.
	mark string

	mu     sync.Mutex
	serial int
	// waiting holds the complete bundles of each evaluation.
	waiting map[uint64][]string
}

// NewFolder touches nothing on disk.
func NewFolder(runDir string) *Folder {
	if absolute, err := filepath.Abs(runDir); err == nil {
		runDir = absolute
	}
	return &Folder{runDir: runDir, mark: rand.Text()[:8], waiting: map[uint64][]string{}}
}

func (f *Folder) incoming() string { return filepath.Join(f.runDir, FolderName, incomingName) }

// NewPlace returns a place for a bundle. It is new each time, since a node may offer one result twice.
func (f *Folder) NewPlace(key work.Key) string {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.serial++
	return filepath.Join(f.incoming(), fmt.Sprintf("%d.%d-%s%d", key.ID, key.Attempt, f.mark, f.serial))
}

// Assign gives places to tasks for the coordinator's own slots. A nil folder gives none.
func (f *Folder) Assign(tasks []work.Task) {
	for i := 0; f != nil && i < len(tasks); i++ {
		if tasks[i].ID < work.ProbeIDs {
			tasks[i].Files = f.NewPlace(tasks[i].Key)
		}
	}
}

// AttachAll attaches what the tasks of [Folder.Assign] have left.
func (f *Folder) AttachAll(results []work.Result) {
	for i := 0; f != nil && i < len(results); i++ {
		f.Attach(&results[i], results[i].Files)
	}
}

// Attach gives a result the complete bundle at that place, if there is one.
func (f *Folder) Attach(result *work.Result, place string) {
	if _, err := os.Stat(place); err != nil {
		result.Files = ""
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	result.Files, f.waiting[result.ID] = place, append(f.waiting[result.ID], place)
}

// Adopt leaves each new result with its own bundle under its id, or with none, and drops
// those of other attempts. It comes before their commit, and may be repeated.
func (f *Folder) Adopt(evaluations []record.Evaluation) error {
	root := filepath.Join(f.runDir, FolderName)
	if !exists(root) {
		return nil
	}
	changed := false
	for i := range evaluations {
		e := &evaluations[i]
		if e.Status == record.Pending || e.Files != "" && !exists(e.Files) {
			continue
		}
		// What is there belongs to a result that was taken back, or was never committed.
		target := Dir(f.runDir, e.ID)
		changed = changed || e.Files != "" || exists(target)
		err := os.RemoveAll(target)
		if err == nil && e.Files != "" {
			err = os.Rename(e.Files, target)
		}
		if err != nil {
			return fmt.Errorf("keeping the files of evaluation %d: %w", e.ID, err)
		}
		f.dropOthers(e.ID)
	}
	if changed {
		textfile.SyncFolder(root)
		textfile.SyncFolder(f.runDir)
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func (f *Folder) dropOthers(id uint64) {
	f.mu.Lock()
	places := f.waiting[id]
	delete(f.waiting, id)
	f.mu.Unlock()
	for _, place := range places {
		_ = os.RemoveAll(place) // Tidy tries again
	}
}

// Tidy removes the bundles that were never adopted. Call it only while holding the
// run's lock, when none is under way.
func (f *Folder) Tidy() { _ = os.RemoveAll(f.incoming()) }

// Import gives evaluations the bundles that their Files name in another run, which stays as it is.
func (f *Folder) Import(evaluations []record.Evaluation) error {
	for _, e := range evaluations {
		if e.Files == "" {
			continue
		}
		for _, file := range List(e.Files) {
			if err := share(e.Files, Dir(f.runDir, e.ID), file); err != nil {
				return err
			}
		}
	}
	return nil
}

// share links a file, or copies it where that cannot be done.
func share(from, to string, file File) error {
	name := filepath.FromSlash(file.Name)
	target := filepath.Join(to, name)
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil || os.Link(filepath.Join(from, name), target) == nil {
		return err
	}
	source, err := Open(from, file.Name)
	if err != nil {
		return err
	}
	defer source.Close()
	bundle, err := NewBundle(to)
	if err != nil {
		return err
	}
	return errors.Join(bundle.Add(file, source), bundle.Close())
}

// SetAside renames the files that an earlier run left in the folder of a new one, so
// that they are neither taken for its own nor lost. It returns their new path, if any.
func (f *Folder) SetAside(suffix string) (string, error) {
	old := filepath.Join(f.runDir, FolderName)
	if !exists(old) {
		return "", nil
	}
	return old + "." + suffix, os.Rename(old, old+"."+suffix)
}
