package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"
	"strings"
	"time"

	sqlite3 "modernc.org/sqlite/lib"
)

const (
	// writerPatience is the wait for a lock. Our readers hold one for milliseconds,
	// so only a frozen process or another program uses it up.
	writerPatience = 10 * time.Minute
	// attemptPatience is the wait for a lock that housekeeping can do without.
	attemptPatience = 250 * time.Millisecond
	retryPause      = 10 * time.Millisecond
	// rowsPerInsert is a power of two, as are the sizes used for the remainder.
	rowsPerInsert = 64
)

// A session is the one connection that writes.
type session struct {
	db         *sql.DB
	conn       *sql.Conn
	statements map[string]*sql.Stmt
	inserts    map[insertShape]string
	// arguments and blobs are reused from one insert to the next.
	arguments []any
	blobs     []byte
}

type insertShape struct {
	table string
	rows  int
}

func waitPragma(patience time.Duration) string {
	return fmt.Sprintf("busy_timeout(%d)", patience.Milliseconds())
}

func openSession(path, mode string, pragmas ...string) (*session, error) {
	// EXTRA is FULL that also syncs the folder when a rollback journal is deleted. On macOS
	// a plain sync leaves the data in the drive's cache; other systems ignore fullfsync.
	db, err := connect(path, mode, append(pragmas, waitPragma(writerPatience), "synchronous(EXTRA)", "fullfsync(1)", "temp_store(MEMORY)")...)
	if err != nil {
		return nil, err
	}
	conn, err := db.Conn(context.Background())
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return &session{db: db, conn: conn, statements: map[string]*sql.Stmt{}, inserts: map[insertShape]string{}}, nil
}

// openJournaled opens an existing database, with a write-ahead log or a rollback
// journal. Where SQLite cannot give the first it keeps the second, which is as safe.
func openJournaled(path string, writeAhead bool) (*session, error) {
	s, err := openSession(path, "rw", fmt.Sprintf("journal_size_limit(%d)", logLimit/2))
	if err != nil {
		return nil, err
	}
	setMode := "PRAGMA journal_mode = DELETE"
	if writeAhead {
		setMode = "PRAGMA journal_mode = WAL"
	}
	// SQLite does not always wait for readers when it changes the mode.
	deadline := time.Now().Add(writerPatience)
	for err = s.script(setMode); resultCode(err) == sqlite3.SQLITE_BUSY && time.Now().Before(deadline); {
		time.Sleep(retryPause)
		err = s.script(setMode)
	}
	if err != nil {
		return nil, errors.Join(err, s.close())
	}
	return s, nil
}

func (s *session) close() error {
	var err error
	for _, statement := range s.statements {
		err = errors.Join(err, statement.Close())
	}
	return errors.Join(err, s.conn.Close(), s.db.Close())
}

// script runs statements that are not worth preparing.
func (s *session) script(text string) error {
	_, err := s.conn.ExecContext(context.Background(), text)
	return err
}

// attempt runs housekeeping whose failure loses nothing.
func (s *session) attempt(text string) {
	_ = s.script("PRAGMA " + waitPragma(attemptPatience) + "; " + text)
	_ = s.script("PRAGMA " + waitPragma(writerPatience))
}

func (s *session) prepare(text string) (statement *sql.Stmt, err error) {
	if statement = s.statements[text]; statement == nil {
		if statement, err = s.conn.PrepareContext(context.Background(), text); err == nil {
			s.statements[text] = statement
		}
	}
	return statement, err
}

func (s *session) exec(text string, args ...any) error {
	statement, err := s.prepare(text)
	if err == nil {
		_, err = statement.Exec(args...)
	}
	return err
}

func (s *session) queryText(query string) (text string, err error) {
	statement, err := s.prepare(query)
	if err == nil {
		err = statement.QueryRow().Scan(&text)
	}
	return text, err
}

func (s *session) transact(write func() error) error {
	if err := s.exec("BEGIN IMMEDIATE"); err != nil {
		return err
	}
	err := write()
	if err == nil {
		err = s.exec("COMMIT")
	}
	if err != nil {
		_ = s.script("ROLLBACK") // After some errors SQLite has already rolled back.
	}
	return err
}

// insert adds or replaces one row of t for each item, many to a statement.
func insert[T any](s *session, t table, items []T, appendRow func([]any, *T) []any) error {
	for len(items) > 0 {
		count := min(rowsPerInsert, 1<<(bits.Len(uint(len(items)))-1))
		s.arguments, s.blobs = s.arguments[:0], s.blobs[:0]
		for i := range count {
			s.arguments = appendRow(s.arguments, &items[i])
		}
		if err := s.exec(s.insertText(t, count), s.arguments...); err != nil {
			return err
		}
		items = items[count:]
	}
	return nil
}

func (s *session) insertText(t table, rows int) string {
	shape := insertShape{t.name, rows}
	if s.inserts[shape] == "" {
		row := ",(?" + strings.Repeat(",?", len(t.columns)-1) + ")"
		s.inserts[shape] = fmt.Sprintf("INSERT OR REPLACE INTO %s (%s) VALUES %s",
			t.name, strings.Join(t.columns, ", "), strings.Repeat(row, rows)[1:])
	}
	return s.inserts[shape]
}

func (s *session) putDocument(name string, sum int64, content any) error {
	return s.exec(s.insertText(documentsTable, 1), name, sum, content)
}

func putJSON[T any](s *session, name string, value *T) error {
	if value == nil {
		return nil
	}
	content, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return s.putDocument(name, checksum(content), string(content))
}
