package cohort

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/manyfront/manyfront/internal/text/table"
)

var (
	placeholder = regexp.MustCompile(`\{([^{}]+)\}`)
	// A cell or a folder's name stays text, whatever it holds.
	globEscaper = strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]")
)

// A locator finds a row's files: in a column, or by a pattern over several.
type locator struct {
	dir string
	// column is -1 for a pattern, or for no files at all.
	column  int
	pattern string
	// fields gives the column of each placeholder of the pattern.
	fields map[string]int
}

func (l *locator) setPattern(t *table.Table, pattern string) (err error) {
	l.pattern, l.fields = strings.ReplaceAll(pattern, `\`, "/"), map[string]int{}
	for _, match := range placeholder.FindAllStringSubmatch(l.pattern, -1) {
		if l.fields[match[0]], err = t.Column(match[1]); err != nil {
			return err
		}
	}
	if _, err := filepath.Match(placeholder.ReplaceAllString(l.pattern, "x"), ""); err != nil {
		return fmt.Errorf("%q has a [ that does not close; write [[] for the bracket itself", pattern)
	}
	return nil
}

// glob fills in the pattern.
func (l *locator) glob(t *table.Table, row int) string {
	glob := placeholder.ReplaceAllStringFunc(l.pattern, func(field string) string { return globEscaper.Replace(t.Text(row, l.fields[field])) })
	if filepath.IsAbs(l.pattern) {
		return glob
	}
	return filepath.Join(globEscaper.Replace(l.dir), glob)
}

// find returns no file for an empty cell, or a pattern that fits none. A file that a cell names must exist.
func (l *locator) find(t *table.Table, row int) ([]string, error) {
	if l.pattern != "" {
		return filepath.Glob(l.glob(t, row))
	}
	if l.column < 0 || missing(t.Text(row, l.column)) {
		return nil, nil
	}
	name := t.Text(row, l.column)
	var first error
	// The table may have been written on Windows.
	for _, path := range []string{name, strings.ReplaceAll(name, `\`, "/")} {
		if !filepath.IsAbs(path) {
			path = filepath.Join(l.dir, path)
		}
		_, err := os.Stat(path)
		if err == nil {
			return []string{path}, nil
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%.300q does not exist; give its path from the table's folder", path)
		}
		first = cmp.Or(first, err)
	}
	return nil, t.Errorf(row, l.column, "%w", first)
}
