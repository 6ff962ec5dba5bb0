package store

import (
	"errors"
	"fmt"
	"syscall"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// The errors that callers tell apart. They come wrapped, with the folder and a remedy.
var (
	ErrExists  = errors.New("already holds a run")
	ErrNoRun   = errors.New("holds no run")
	ErrLocked  = errors.New("is in use by another coordinator")
	ErrDamaged = errors.New("is damaged")
	ErrNewer   = errors.New("was written by a newer manyfront")
	ErrFull    = errors.New("the disk or quota is full")
)

// A damage is a fault in stored data that SQLite itself does not see.
type damage string

func (d damage) Error() string { return string(d) }

func damagef(format string, args ...any) error { return damage(fmt.Sprintf(format, args...)) }

// resultCode returns SQLite's primary result code, or 0 for any other error.
func resultCode(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	return 0
}

func isDamage(err error) bool {
	_, found := errors.AsType[damage](err)
	code := resultCode(err)
	// Our statements are fixed, so SQLITE_ERROR means a table or column has gone.
	return found || code == sqlite3.SQLITE_CORRUPT || code == sqlite3.SQLITE_NOTADB || code == sqlite3.SQLITE_ERROR
}

// readError explains a failure to read the database at path. A nil error stays nil.
func readError(path string, err error) error {
	switch {
	case err == nil:
		return nil
	case isDamage(err):
		return fmt.Errorf("%s %w: %w; it was left as it is. Restore a copy, or salvage it with sqlite3's .recover",
			path, ErrDamaged, err)
	case errors.Is(err, ErrNewer):
		return fmt.Errorf("%s %w", path, err)
	default:
		return fmt.Errorf("cannot read %s: %w", path, err)
	}
}

// writeError explains a failure to write the database at path. A nil error stays nil.
func writeError(path string, err error) error {
	switch code := resultCode(err); {
	case err == nil:
		return nil
	case code == sqlite3.SQLITE_FULL, errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return fmt.Errorf("cannot write %s: %w; what was stored is safe, so free some space and go on", path, ErrFull)
	case code == sqlite3.SQLITE_IOERR:
		return fmt.Errorf("cannot write %s: %w; what was stored is safe. Check whether the disk or quota is full, "+
			"and the limit on file size", path, err)
	case code == sqlite3.SQLITE_BUSY:
		return fmt.Errorf("cannot write %s: another program keeps it locked; close that program and go on", path)
	case isDamage(err):
		return readError(path, err)
	default:
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
}
