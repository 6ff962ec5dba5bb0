package store

import (
	"context"
	"fmt"
	"strings"
)

// migrations holds, from format 1 on, what turns each format into the next.
var migrations = [formatVersion - 1]string{
	`ALTER TABLE evaluations ADD COLUMN outputs TEXT;
	ALTER TABLE evaluations ADD COLUMN model TEXT;` + supersededSchema,
}

// migrate brings the database to the present format, wholly or not at all. Only a
// writer does that: readers take every format as it is.
func (s *session) migrate() error {
	var version int
	if err := s.conn.QueryRowContext(context.Background(), "PRAGMA user_version").Scan(&version); err != nil || version >= formatVersion {
		return err
	}
	return s.transact(func() error {
		return s.script(fmt.Sprintf("%s PRAGMA user_version = %d", strings.Join(migrations[version-1:], "\n"), formatVersion))
	})
}
