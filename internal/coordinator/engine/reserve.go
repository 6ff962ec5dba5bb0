package engine

import (
	"crypto/rand"
	"os"
	"path/filepath"
)

const reserveBytes = 2 << 20

// A reserve is a file that holds disk space. When the disk fills it is given up,
// so that the evaluations still running can be stored before the run stops.
type reserve string

func reserveIn(dir string) reserve { return reserve(filepath.Join(dir, "run.reserve")) }

// hold takes the space if it can: a run can do without. The bytes are random so
// that a compressing filesystem keeps them all.
func (r reserve) hold() {
	filler := make([]byte, reserveBytes)
	_, _ = rand.Read(filler)
	if os.WriteFile(string(r), filler, 0o600) != nil {
		r.release()
	}
}

// release reports whether there was space to give up.
func (r reserve) release() bool { return os.Remove(string(r)) == nil }
