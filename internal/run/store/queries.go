package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/run/record"
)

func checkFormat(q querier) error {
	var application, version int
	err := q.QueryRow("SELECT * FROM pragma_application_id, pragma_user_version").Scan(&application, &version)
	switch {
	case err != nil:
		return err
	case application != applicationID || version < 1:
		return damage("it is not a manyfront database")
	case version > formatVersion:
		return fmt.Errorf("%w: it has format %d, and this release reads up to %d; upgrade manyfront",
			ErrNewer, version, formatVersion)
	}
	return nil
}

// checkStructure has SQLite check the free list, the index and every table but
// the evaluations, which are verified as they are read.
func checkStructure(q querier) error {
	for _, name := range []string{"sqlite_schema", documentsTable.name, nodesTable.name, archiveTable.name, regionsTable.name} {
		var verdict string
		if err := q.QueryRow("PRAGMA quick_check(" + name + ")").Scan(&verdict); err != nil {
			return err
		}
		if verdict != "ok" {
			return damagef("SQLite's check of %s says %.200q", name, verdict)
		}
	}
	var entries int
	return q.QueryRow("SELECT count(*) FROM evaluations INDEXED BY unsuccessful WHERE status <> 'ok'").Scan(&entries)
}

// readDocument returns nil for a document that is not there.
func readDocument(q querier, name string) ([]byte, error) {
	var sum any
	var content []byte
	err := q.QueryRow("SELECT checksum, content FROM documents WHERE name = ?", name).Scan(&sum, &content)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, nil
	case err != nil:
		return nil, err
	case checksum(content) != as[int64](sum):
		return nil, damagef("the %s does not match its checksum", name)
	}
	return content, nil
}

func readJSON[T any](q querier, name string) (T, error) {
	var value T
	content, err := readDocument(q, name)
	if err != nil {
		return value, err
	}
	if err := json.Unmarshal(content, &value); err != nil {
		return value, damagef("the %s is missing or unreadable (%v)", name, err)
	}
	return value, nil
}

func readRun(q querier) (record.Run, error) { return readJSON[record.Run](q, runDocument) }

func readProgress(q querier) (record.Progress, error) {
	return readJSON[record.Progress](q, progressDocument)
}

func readLastID(q querier) (id uint64, err error) {
	var last int64
	err = q.QueryRow("SELECT coalesce(max(id), 0) FROM evaluations").Scan(&last)
	return uint64(max(last, 0)), err
}

func readNodes(q querier) ([]record.Node, error) {
	return selectRows(q, nodesTable, func(rows *sql.Rows) (n record.Node, err error) {
		err = rows.Scan(&n.Name, &n.Address, &n.Gossip, &n.Slots, &n.State, &n.Note, &n.Done, &n.Failed, &n.Running, &n.Busy)
		return n, err
	}, "ORDER BY name")
}

func readArchive(q querier) (archive record.Archive, err error) {
	archive.Members, err = selectRows(q, archiveTable, func(rows *sql.Rows) (m algorithms.Member, err error) {
		err = rows.Scan(&m.ID, &m.Front)
		return m, err
	}, "ORDER BY rowid")
	if err != nil {
		return archive, err
	}
	archive.Regions, err = selectRows(q, regionsTable, func(rows *sql.Rows) (algorithms.Region, error) {
		var lower, upper []byte
		err := rows.Scan(&lower, &upper)
		return algorithms.Region{Lower: decodeVector(lower), Upper: decodeVector(upper)}, err
	}, "ORDER BY rowid")
	if err != nil {
		return archive, err
	}
	content, err := readDocument(q, searchDocument)
	if content != nil && json.Unmarshal(content, &archive.Search) != nil {
		return archive, damagef("the %s is unreadable", searchDocument)
	}
	return archive, err
}

func readEvaluations(q querier, clause string, args ...any) ([]record.Evaluation, error) {
	return selectRows(q, evaluationsTable, evaluationScanner(), clause, args...)
}

// readUnsuccessful returns the newest evaluations of a status other than OK,
// newest first. A limit of -1 is none.
func readUnsuccessful(q querier, status record.Status, limit int) ([]record.Evaluation, error) {
	return readEvaluations(q, "INDEXED BY unsuccessful WHERE status <> 'ok' AND status = ? ORDER BY id DESC LIMIT ?",
		string(status), limit)
}

// readRange returns the evaluations from first to last, which must all be there.
func readRange(q querier, first, last uint64) ([]record.Evaluation, error) {
	rows, err := appendRows(make([]record.Evaluation, 0, last-first+1), q, evaluationsTable, evaluationScanner(),
		"WHERE id BETWEEN ? AND ? ORDER BY id", int64(first), int64(last))
	if err != nil {
		return nil, err
	}
	for id := first; id <= last; id++ {
		if at := int(id - first); at >= len(rows) || rows[at].ID != id {
			return nil, damagef("evaluation %d is missing", id)
		}
	}
	return rows[:last-first+1], nil
}
