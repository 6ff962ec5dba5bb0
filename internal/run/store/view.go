package store

import (
	"database/sql"
	"errors"

	"github.com/manyfront/manyfront/internal/run/record"
)

// recentFailures bounds the answer of [Reader.RecentFailures].
const recentFailures = 200

// A view holds all that a later commit may change, as of one moment. The other
// rows are final or kept when superseded, so they can be read afterwards. A long
// transaction would do the same, but an export piped into a pager would then
// make the write-ahead log grow without end, or block a rollback journal.
type view struct {
	run      record.Run
	progress record.Progress
	nodes    []record.Node
	archive  record.Archive
	failures []record.Evaluation
	lastID   uint64
	holder   *holder
	fence    string
	// lastSuperseded counts the rows that had been replaced by then.
	lastSuperseded int64
	// unsettled holds the evaluations that are pending, or that a resume would try again.
	unsettled map[uint64]record.Evaluation
	// snapshotSum identifies the snapshot, which is too large to read unasked.
	snapshotSum any
}

func readView(q querier) (*view, error) {
	if err := checkFormat(q); err != nil {
		return nil, err
	}
	v := &view{}
	var err error
	if v.run, err = readRun(q); err != nil {
		return nil, err
	}
	if v.progress, err = readProgress(q); err != nil {
		return nil, err
	}
	if v.nodes, err = readNodes(q); err != nil {
		return nil, err
	}
	if v.archive, err = readArchive(q); err != nil {
		return nil, err
	}
	if v.failures, err = readFailures(q); err != nil {
		return nil, err
	}
	if v.lastID, err = readLastID(q); err != nil {
		return nil, err
	}
	if v.lastSuperseded, err = readLastSuperseded(q); err != nil {
		return nil, err
	}
	if v.holder, err = readHolder(q); err != nil {
		return nil, err
	}
	if err = q.QueryRow(fenceQuery).Scan(&v.fence); err != nil {
		return nil, err
	}
	if v.snapshotSum, err = readSnapshotSum(q); err != nil {
		return nil, err
	}
	v.unsettled, err = readUnsettled(q, v.progress.Suspect)
	return v, err
}

func readFailures(q querier) ([]record.Evaluation, error) {
	return readUnsuccessful(q, record.Failed, recentFailures)
}

func readSnapshotSum(q querier) (sum any, err error) {
	err = q.QueryRow("SELECT CAST(checksum AS INTEGER) FROM documents WHERE name = ?", snapshotDocument).Scan(&sum)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return sum, err
}

func readUnsettled(q querier, suspects []uint64) (map[uint64]record.Evaluation, error) {
	rows, err := readUnsuccessful(q, record.Pending, -1)
	if err != nil {
		return nil, err
	}
	for _, id := range suspects {
		suspect, err := readEvaluations(q, "WHERE id = ?", int64(id))
		if err != nil {
			return nil, err
		}
		rows = append(rows, suspect...)
	}
	unsettled := make(map[uint64]record.Evaluation, len(rows))
	for _, e := range rows {
		unsettled[e.ID] = e
	}
	return unsettled, nil
}
