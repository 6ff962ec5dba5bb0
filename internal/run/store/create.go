package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/textfile"
)

// Create makes dir, if need be, and starts a run in it with its first
// evaluations. The run appears whole or not at all. It fails with [ErrExists]
// rather than overwrite one.
func Create(dir string, run record.Run, first []record.Evaluation) (*Writer, error) {
	if err := CheckFree(dir); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot make the run's folder: %w", err)
	}
	lock, err := acquireLock(dir)
	if err != nil {
		return nil, err
	}
	// Another coordinator may have come and gone before we had the lock.
	if err = CheckFree(dir); err == nil {
		err = writeError(filepath.Join(dir, databaseName), install(dir, &run, first))
	}
	if err != nil {
		return nil, errors.Join(err, lock.release())
	}
	return newWriter(dir, lock)
}

// CheckFree fails with [ErrExists] if dir holds a run.
func CheckFree(dir string) error {
	if _, err := os.Lstat(filepath.Join(dir, databaseName)); err == nil {
		return fmt.Errorf("%s %w; continue it with 'manyfront resume', or choose another folder", dir, ErrExists)
	}
	return nil
}

// install builds the database under another name, and then renames it.
func install(dir string, run *record.Run, first []record.Evaluation) error {
	path := filepath.Join(dir, databaseName)
	draft := path + ".new"
	// SQLite would replay the journal of a deleted run into the new one.
	for _, suffix := range append([]string{".new", "-shm"}, journalSuffixes...) {
		if err := os.Remove(path + suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := build(draft, run, first); err != nil {
		_ = os.Remove(draft) // The next Create removes it otherwise.
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return err
	}
	textfile.SyncFolder(dir)
	textfile.SyncFolder(filepath.Dir(filepath.Clean(dir)))
	return nil
}

func build(path string, run *record.Run, first []record.Evaluation) error {
	if err := checkEvaluations(first, &run.Spec, 0); err != nil {
		return err
	}
	s, err := openSession(path, "rwc", fmt.Sprintf("page_size(%d)", pageSize))
	if err != nil {
		return err
	}
	progress := record.Progress{Updated: run.Created}
	for i := range first {
		if first[i].Status == record.Pending {
			progress.Pending++
		}
	}
	if err = s.script("PRAGMA journal_mode = MEMORY"); err == nil {
		err = s.transact(func() error {
			if err := s.script(schema); err != nil {
				return err
			}
			return s.write(&record.Batch{Run: run, Evaluations: first, Progress: &progress})
		})
	}
	return errors.Join(err, s.close())
}
