package store

import (
	"database/sql"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
)

// connect opens the database at path over a single connection. The mode is ro,
// rw or rwc, and each pragma is written as name(value).
func connect(path, mode string, pragmas ...string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	address := url.URL{
		Scheme:   "file",
		Path:     "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"),
		RawQuery: url.Values{"mode": {mode}, "_pragma": pragmas}.Encode(),
	}
	db, err := sql.Open("sqlite", address.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	return db, nil
}

// A querier is a database, or a transaction on one.
type querier interface {
	Query(query string, args ...any) (*sql.Rows, error)
	QueryRow(query string, args ...any) *sql.Row
}

// selectRows reads the rows of t that the clause picks. It gives scan the columns that
// the table has, which in an earlier format are fewer.
func selectRows[T any](q querier, t table, scan func(*sql.Rows) (T, error), clause string, args ...any) ([]T, error) {
	return appendRows(nil, q, t, scan, clause, args...)
}

func appendRows[T any](all []T, q querier, t table, scan func(*sql.Rows) (T, error), clause string, args ...any) ([]T, error) {
	rows, err := q.Query(fmt.Sprintf("SELECT * FROM %s %s", t.name, clause), args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		row, err := scan(rows)
		if err != nil {
			return nil, damagef("in table %s, %v", t.name, err)
		}
		all = append(all, row)
	}
	return all, rows.Err()
}
