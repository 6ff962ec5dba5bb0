package store

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// logLimit is the size at which the write-ahead log is emptied by force.
const logLimit = 32 << 20

// A Writer is a coordinator's hold on a run. Commit and Close are called from
// one goroutine at a time; the methods of the Reader from any.
type Writer struct {
	*Reader
	lock *lock
	// self goes into the database with the first commit, after which signed is set.
	self   *holder
	signed bool
	// fence is as this writer last left or found it.
	fence string
	// network names the filesystem, unless a write-ahead log is known to be safe on it.
	network string
	spec    problems.Spec
	lastID  uint64
	// session is nil until the first commit, so that a run found damaged before
	// then has not been changed.
	session *session
	// trimAt is the size of the log at which to try emptying it next.
	trimAt int64
}

// Resume takes over the run in dir. It checks all but the evaluations, which
// [Reader.Evaluations] verifies, and changes nothing before the first commit.
func Resume(dir string) (*Writer, error) {
	if err := findRun(dir); err != nil {
		return nil, err
	}
	lock, err := acquireLock(dir)
	if err != nil {
		return nil, err
	}
	w, err := newWriter(dir, lock)
	if err != nil {
		return nil, err
	}
	_, err = transact(w.Reader, func(q querier) (any, error) { return nil, checkStructure(q) })
	if err != nil {
		return nil, errors.Join(readError(w.path(), err), w.Close())
	}
	return w, nil
}

func newWriter(dir string, lock *lock) (*Writer, error) {
	r := &Reader{dir: dir}
	v, err := r.attach()
	if err != nil {
		return nil, errors.Join(err, lock.release())
	}
	if v, err = r.awaitVacancy(v); err != nil {
		return nil, errors.Join(err, r.Close(), lock.release())
	}
	self := thisProcess(dir)
	lock.sign(self)
	r.live = true
	return &Writer{
		Reader: r, lock: lock, self: self, fence: v.fence, network: networkFilesystem(dir),
		spec: v.run.Spec, lastID: v.lastID, trimAt: logLimit,
	}, nil
}

// Notice returns what the user should know about the store, or "".
func (w *Writer) Notice() string {
	if w.network == "" {
		return ""
	}
	return fmt.Sprintf("%s is on a network filesystem or an unknown one (%s), where a write-ahead log may be unsafe; "+
		"using a rollback journal, which is as durable but slower", w.dir, w.network)
}

// Commit writes the batch, whole or not at all, and returns once it is on disk.
// It keeps nothing of the batch, and can be called again after an error.
func (w *Writer) Commit(batch *record.Batch) error {
	if w.lock == nil {
		return writeError(w.path(), os.ErrClosed)
	}
	spec := w.spec
	if batch.Run != nil {
		spec = batch.Run.Spec
	}
	err := checkEvaluations(batch.Evaluations, &spec, w.lastID)
	if err == nil && w.session == nil {
		err = w.start()
	}
	fence := w.fence
	if err == nil {
		fence, err = w.writeFenced(func() error {
			if !w.signed {
				if err := putJSON(w.session, holderDocument, w.self); err != nil {
					return err
				}
			}
			return w.session.write(batch)
		})
	}
	if err != nil {
		return writeError(w.path(), err)
	}
	w.spec, w.fence, w.signed = spec, fence, true
	for i := range batch.Evaluations {
		w.lastID = max(w.lastID, batch.Evaluations[i].ID)
	}
	w.trimLog()
	return nil
}

// checkEvaluations refuses rows that would later be taken for damage.
func checkEvaluations(rows []record.Evaluation, spec *problems.Spec, lastID uint64) error {
	var added []uint64
	for i := range rows {
		e := &rows[i]
		complete := len(e.Outcome.Objectives) == len(spec.Objectives) && len(e.Outcome.Constraints) == len(spec.Constraints)
		if e.ID == 0 || len(e.Point) != len(spec.Variables) || e.Status == record.OK && !complete {
			return fmt.Errorf("evaluation %d does not fit the problem", e.ID)
		}
		if e.ID > lastID {
			added = append(added, e.ID)
		}
	}
	slices.Sort(added)
	for i, id := range slices.Compact(added) {
		if want := lastID + 1 + uint64(i); id != want {
			return fmt.Errorf("evaluation %d comes before evaluation %d is stored", id, want)
		}
	}
	return nil
}

// start opens the session. The reader lets go meanwhile: leaving WAL mode takes
// the only connection, and a private copy is out of date from here on.
func (w *Writer) start() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	err := w.disconnect()
	if err == nil {
		w.session, err = openJournaled(w.path(), w.network == "")
	}
	if err == nil {
		if err = w.session.migrate(); err != nil {
			err, w.session = errors.Join(err, w.session.close()), nil
		}
	}
	w.writing = w.session != nil
	return errors.Join(err, w.reconnect(connectReadOnly(w.path())))
}

// trimLog bounds the log. SQLite restarts it only at a moment without readers,
// and a busy export may never leave one.
func (w *Writer) trimLog() {
	info, err := os.Stat(w.path() + "-wal")
	switch {
	case err != nil, info.Size() < logLimit:
		w.trimAt = logLimit
	case info.Size() >= w.trimAt:
		// Should a frozen reader defeat this, it is not waited for at every commit.
		w.trimAt = info.Size() + logLimit
		w.session.attempt("PRAGMA wal_checkpoint(TRUNCATE)")
	}
}

// Close folds the log into the database, so that a stopped run is one file that
// can be read anywhere, and releases the lock.
func (w *Writer) Close() error {
	if w.lock == nil {
		return nil
	}
	err := w.Reader.Close()
	if w.session != nil {
		if w.signed {
			// If this fails, the heartbeat runs out.
			_, _ = w.writeFenced(func() error { return w.session.exec("DELETE FROM documents WHERE name = ?", holderDocument) })
		}
		// With a reader about or a full disk the log stays, and nothing is lost.
		w.session.attempt("PRAGMA wal_checkpoint(TRUNCATE); PRAGMA journal_mode = DELETE")
		err = errors.Join(err, w.session.close())
	}
	err = errors.Join(err, w.lock.release())
	w.lock = nil
	return err
}
