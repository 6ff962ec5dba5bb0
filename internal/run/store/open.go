package store

import (
	"database/sql"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	sqlite3 "modernc.org/sqlite/lib"
)

// journalSuffixes name the files that SQLite needs to recover a database.
var journalSuffixes = []string{"-wal", "-journal"}

// Open reads the run in dir as it is now, whether a coordinator has it or not.
// It needs no right to write there.
func Open(dir string) (*Reader, error) {
	if err := findRun(dir); err != nil {
		return nil, err
	}
	// The lock is probed on both sides of the read, so that a coordinator which
	// starts or ends in between is not taken for one that was killed.
	r := &Reader{dir: dir, live: isLocked(dir)}
	v, err := r.attach()
	if err != nil {
		return nil, err
	}
	if r.view, r.live = v, r.live || isLocked(dir); !r.live {
		_, seen := unseenHolder(dir, v)
		r.live = seen != absent
	}
	return r, nil
}

func findRun(dir string) error {
	path := filepath.Join(dir, databaseName)
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR), err == nil && info.IsDir():
		return fmt.Errorf("%s %w: there is no %s in it; give the folder that 'run --out' made", dir, ErrNoRun, databaseName)
	case err == nil && info.Size() < pageSize:
		// SQLite would take an empty file for a new database, and delete its log.
		err = damagef("it has only %d bytes", info.Size())
	}
	return readError(path, err)
}

func connectReadOnly(path string) (*sql.DB, error) {
	return connect(path, "ro", "busy_timeout(60000)", "cell_size_check(1)")
}

// attach connects r and reads the present state.
func (r *Reader) attach() (v *view, err error) {
	if r.db, err = connectReadOnly(r.path()); err != nil {
		return nil, readError(r.path(), err)
	}
	if v, err = transact(r, readView); err != nil {
		return nil, errors.Join(readError(r.path(), err), r.Close())
	}
	return v, nil
}

// needsCopy reports whether a read failed because SQLite, after a kill, has to
// write in order to read. It is then given a private copy to recover.
func (r *Reader) needsCopy(err error) bool {
	if r.writing || r.copyDir != "" {
		return false
	}
	switch resultCode(err) {
	case sqlite3.SQLITE_READONLY:
		return true
	case sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR:
		return !r.live
	}
	return false
}

func (r *Reader) switchToCopy() (err error) {
	if err = r.disconnect(); err != nil {
		return err
	}
	if r.copyDir, err = os.MkdirTemp("", "manyfront-run-"); err != nil {
		return err
	}
	target := filepath.Join(r.copyDir, databaseName)
	// The journals go first: replaying one that is out of date does no harm.
	for _, suffix := range journalSuffixes {
		if err := copyFile(target+suffix, r.path()+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if err := copyFile(target, r.path()); err != nil {
		return err
	}
	if err := r.reconnect(connect(target, "rw", "cell_size_check(1)")); err != nil {
		return err
	}
	// Once recovered and open, the copy needs no name, and a signal cannot leave it
	// behind. Where an open file cannot be removed, Close does that.
	_, err = r.db.Exec("PRAGMA journal_mode = OFF")
	_ = os.RemoveAll(r.copyDir)
	return err
}

func (r *Reader) reconnect(db *sql.DB, err error) error {
	if err == nil {
		r.db = db
	}
	return err
}

func copyFile(target, source string) error {
	from, err := os.Open(source)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.Create(target)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	return errors.Join(err, to.Close())
}
