package store

import "fmt"

// The files of a run folder. SQLite adds its own beside the database.
const (
	databaseName = "run.db"
	lockName     = "run.lock"
)

const (
	applicationID = 0x4d46524e // "MFRN"
	formatVersion = 2
	pageSize      = 8192
)

// The names in the documents table.
const (
	runDocument      = "run"
	progressDocument = "progress"
	snapshotDocument = "snapshot"
	searchDocument   = "search"
)

// schema is described in docs/reference/results.md. The one index leaves out the
// successful evaluations, so that they cost nothing but their row.
var schema = fmt.Sprintf(`
PRAGMA application_id = %d;
PRAGMA user_version = %d;
CREATE TABLE documents (
	name     TEXT PRIMARY KEY,
	checksum INTEGER NOT NULL,
	content  NOT NULL
);
CREATE TABLE evaluations (
	id          INTEGER PRIMARY KEY,
	status      TEXT NOT NULL,
	variables   BLOB NOT NULL,
	objectives  BLOB,
	constraints BLOB,
	node        TEXT NOT NULL,
	attempts    INTEGER NOT NULL,
	failures    INTEGER NOT NULL,
	losses      INTEGER NOT NULL,
	started     INTEGER,
	seconds     REAL NOT NULL,
	error       TEXT,
	checksum    INTEGER NOT NULL,
	outputs     TEXT,
	model       TEXT
);
CREATE INDEX unsuccessful ON evaluations (status) WHERE status <> 'ok';
CREATE TABLE nodes (
	name    TEXT PRIMARY KEY,
	address TEXT NOT NULL,
	gossip  TEXT NOT NULL,
	slots   INTEGER NOT NULL,
	state   TEXT NOT NULL,
	note    TEXT NOT NULL,
	done    INTEGER NOT NULL,
	failed  INTEGER NOT NULL,
	running INTEGER NOT NULL,
	busy    REAL NOT NULL
) WITHOUT ROWID;
CREATE TABLE archive (
	evaluation INTEGER NOT NULL,
	front      INTEGER NOT NULL
);
CREATE TABLE regions (
	lower BLOB NOT NULL,
	upper BLOB NOT NULL
);`, applicationID, formatVersion) + supersededSchema

// A table names the columns that are written and read, in their order. A later
// format adds columns at the end.
type table struct {
	name    string
	columns []string
}

var (
	documentsTable   = table{"documents", []string{"name", "checksum", "content"}}
	evaluationsTable = table{"evaluations", []string{
		"id", "status", "variables", "objectives", "constraints", "node",
		"attempts", "failures", "losses", "started", "seconds", "error", "checksum", "outputs", "model",
	}}
	nodesTable = table{"nodes", []string{
		"name", "address", "gossip", "slots", "state", "note", "done", "failed", "running", "busy",
	}}
	archiveTable = table{"archive", []string{"evaluation", "front"}}
	regionsTable = table{"regions", []string{"lower", "upper"}}
)
