package store

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"
)

const (
	// lockPatience covers a coordinator that was just killed, whose lock the
	// system has not yet released.
	lockPatience = 500 * time.Millisecond
	// lockPrefix starts the lock file. Windows lets nobody else read the locked first byte.
	lockPrefix = "# "
)

// errHeld is returned by tryLock when somebody else has the lock.
var errHeld = errors.New("the lock is held")

// A lock is the system's lock on a run's lock file, so it ends with its process.
// The file is never removed: two processes could then lock two different files.
type lock struct {
	file   *os.File
	signed bool
}

func acquireLock(dir string) (*lock, error) {
	file, err := os.OpenFile(filepath.Join(dir, lockName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write in %s: %w", dir, err)
	}
	deadline := time.Now().Add(lockPatience)
	for err = tryLock(file); errors.Is(err, errHeld) && time.Now().Before(deadline); err = tryLock(file) {
		time.Sleep(retryPause)
	}
	switch {
	case errors.Is(err, errHeld):
		err = inUse(dir, lockNote(file))
	case err != nil:
		err = fmt.Errorf("cannot lock %s: %w; use a filesystem with file locks (Lustre needs the mount option flock)",
			file.Name(), err)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &lock{file: file}, nil
}

func inUse(dir, by string) error {
	return fmt.Errorf("%s %w (%s); stop that one first, or watch it with 'manyfront status'", dir, ErrLocked, by)
}

// sign notes who has the lock. That only improves a message, so a full disk may prevent it.
func (l *lock) sign(h *holder) {
	l.signed = true
	_ = l.file.Truncate(0)
	_, _ = fmt.Fprintln(l.file, lockPrefix+h.String())
}

// readLockNote returns nil unless the lock file is signed.
func readLockNote(dir string) *holder {
	file, err := os.Open(filepath.Join(dir, lockName))
	if err != nil {
		return nil
	}
	defer file.Close()
	var h holder
	if _, err := fmt.Sscanf(lockNote(file), "pid %d on host %s", &h.PID, &h.Host); err != nil {
		return nil
	}
	return &h
}

func lockNote(file *os.File) string {
	note := make([]byte, 300)
	size, _ := file.ReadAt(note, int64(len(lockPrefix)))
	text := strings.TrimSpace(string(note[:size]))
	if text == "" || strings.ContainsFunc(text, unicode.IsControl) {
		return "pid and host unknown"
	}
	return text
}

func (l *lock) release() error {
	if l.signed {
		_ = l.file.Truncate(0)
	}
	return l.file.Close()
}

// isLocked reports whether a coordinator has the run, without taking any lock.
func isLocked(dir string) bool {
	file, err := os.Open(filepath.Join(dir, lockName))
	if err != nil {
		return false
	}
	defer file.Close()
	return isHeld(file)
}
