package store

import (
	"database/sql"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"sync"

	"github.com/manyfront/manyfront/internal/run/record"
)

// chunkRows is how many evaluations one transaction reads: a few milliseconds' worth.
const chunkRows = 1024

// A Reader reads a run. One from [Open] sees the run as it was at that moment;
// the one in a [Writer] sees every commit. It is safe for concurrent use. What
// one from Open returns may be shared, and is not to be changed.
type Reader struct {
	dir string
	// view is nil in a Writer.
	view *view
	live bool

	mutex sync.Mutex
	db    *sql.DB
	// copyDir, where set, holds the private copy that db reads.
	copyDir string
	// writing says that this process has begun to write, so no copy would stay current.
	writing bool
}

func (r *Reader) path() string { return filepath.Join(r.dir, databaseName) }

// transact runs read in one short transaction.
func transact[T any](r *Reader, read func(querier) (T, error)) (T, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	value, err := readOnce(r.db, read)
	if r.needsCopy(err) {
		if err = r.switchToCopy(); err == nil {
			return readOnce(r.db, read)
		}
	}
	return value, err
}

func readOnce[T any](db *sql.DB, read func(querier) (T, error)) (value T, err error) {
	tx, err := db.Begin()
	if err != nil {
		return value, err
	}
	defer func() { _ = tx.Rollback() }() // Nothing was written.
	return read(tx)
}

// fetch takes a value from the view, or reads it afresh where there is none.
func fetch[T any](r *Reader, seen func(*view) T, read func(querier) (T, error)) (T, error) {
	if r.view != nil {
		return seen(r.view), nil
	}
	value, err := transact(r, read)
	return value, readError(r.path(), err)
}

// Dir returns the run's folder.
func (r *Reader) Dir() string { return r.dir }

// Live reports whether a coordinator held the run when it was opened.
func (r *Reader) Live() bool { return r.live }

// Run returns the settings.
func (r *Reader) Run() (record.Run, error) {
	return fetch(r, func(v *view) record.Run { return v.run }, readRun)
}

// Progress returns the totals.
func (r *Reader) Progress() (record.Progress, error) {
	return fetch(r, func(v *view) record.Progress { return v.progress }, readProgress)
}

// Nodes returns every node that the run has met, by name.
func (r *Reader) Nodes() ([]record.Node, error) {
	return fetch(r, func(v *view) []record.Node { return v.nodes }, readNodes)
}

// Archive returns the latest archive, which is empty before the first.
func (r *Reader) Archive() (record.Archive, error) {
	return fetch(r, func(v *view) record.Archive { return v.archive }, readArchive)
}

// RecentFailures returns the last 200 failed evaluations, highest id first.
func (r *Reader) RecentFailures() ([]record.Evaluation, error) {
	return fetch(r, func(v *view) []record.Evaluation { return v.failures }, readFailures)
}

// LastID returns the highest id, which is also the number of evaluations.
func (r *Reader) LastID() (uint64, error) {
	return fetch(r, func(v *view) uint64 { return v.lastID }, readLastID)
}

// Snapshot returns the saved state of the search, or nil if there is none. It
// fails if a coordinator has replaced that state since [Open].
func (r *Reader) Snapshot() ([]byte, error) {
	snapshot, err := transact(r, func(q querier) ([]byte, error) {
		sum, err := readSnapshotSum(q)
		if err != nil {
			return nil, err
		}
		if r.view != nil && sum != r.view.snapshotSum {
			return nil, errors.New("the snapshot has been replaced; open the run again")
		}
		return readDocument(q, snapshotDocument)
	})
	return snapshot, readError(r.path(), err)
}

// Evaluation returns one evaluation.
func (r *Reader) Evaluation(id uint64) (record.Evaluation, error) {
	last, err := r.LastID()
	if err != nil {
		return record.Evaluation{}, err
	}
	if id < 1 || id > last {
		return record.Evaluation{}, fmt.Errorf("%s has no evaluation %d; the last is %d", r.dir, id, last)
	}
	rows, err := r.chunk(id, id)
	if err != nil {
		return record.Evaluation{}, err
	}
	return rows[0], nil
}

// Evaluations yields the evaluations from that id on, in order, and ends with
// the first error. Each is verified, so a whole pass finds any damage to them.
// One chunk is read ahead on another core, but no lock waits for the loop's body.
func (r *Reader) Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error] {
	return func(yield func(record.Evaluation, error) bool) {
		last, err := r.LastID()
		var reading sync.WaitGroup
		defer reading.Wait()
		var rows, ahead []record.Evaluation
		for first := max(fromID, 1); err == nil && (first <= last || rows != nil); first += chunkRows {
			if ahead = nil; first <= last {
				reading.Go(func() { ahead, err = r.chunk(first, min(first+chunkRows-1, last)) })
			}
			for _, e := range rows {
				if !yield(e, nil) {
					return
				}
			}
			reading.Wait()
			rows = ahead
		}
		if err != nil {
			yield(record.Evaluation{}, err)
		}
	}
}

func (r *Reader) chunk(first, last uint64) ([]record.Evaluation, error) {
	rows, err := transact(r, func(q querier) ([]record.Evaluation, error) {
		rows, err := readRange(q, first, last)
		if err == nil && r.view != nil {
			err = r.view.rewind(q, rows)
		}
		return rows, err
	})
	if err != nil {
		return nil, readError(r.path(), err)
	}
	if r.view != nil {
		for i := range rows {
			if then, found := r.view.unsettled[rows[i].ID]; found {
				rows[i] = then
			}
		}
	}
	return rows, nil
}

// Close releases the database.
func (r *Reader) Close() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.disconnect()
}

func (r *Reader) disconnect() error {
	err := r.db.Close()
	if r.copyDir != "" {
		err = errors.Join(err, os.RemoveAll(r.copyDir))
		r.copyDir = ""
	}
	return err
}
