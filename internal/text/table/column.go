package table

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// ErrNoColumn marks the error of [Table.Column] for a name that is absent.
var ErrNoColumn = errors.New("no column")

// Column finds the column with one of those names, preferring the earlier. It
// looks for the exact name, then ignores case, spaces, hyphens and
// underscores, and then also a bracketed unit. Two equal matches are an error.
func (t *Table) Column(name string, synonyms ...string) (int, error) {
	withoutUnit := func(header string) string {
		header, _ = splitUnit(header)
		return fold(header)
	}
	for _, candidate := range append([]string{name}, synonyms...) {
		folded := fold(candidate)
		for _, matches := range []func(string) bool{
			func(header string) bool { return header == candidate },
			func(header string) bool { return folded != "" && fold(header) == folded },
			func(header string) bool { return folded != "" && withoutUnit(header) == folded },
		} {
			if column, err := t.onlyColumn(candidate, matches); column >= 0 || err != nil {
				return column, err
			}
		}
	}
	return -1, fmt.Errorf("%s has %w %q; its columns are %s", t.name, ErrNoColumn, name, quoteList(t.header))
}

func (t *Table) onlyColumn(name string, matches func(string) bool) (int, error) {
	found := -1
	for column, header := range t.header {
		if !matches(header) {
			continue
		}
		if found >= 0 {
			return -1, fmt.Errorf("%s: %q is ambiguous, as it fits column %d, %q, and column %d, %q; rename one",
				t.name, name, found+1, t.header[found], column+1, header)
		}
		found = column
	}
	return found, nil
}

// Unit returns the "MW" of a header such as "load (MW)" or "load [MW]".
func (t *Table) Unit(column int) string {
	_, unit := splitUnit(t.header[column])
	return unit
}

func splitUnit(header string) (name, unit string) {
	open := strings.LastIndexAny(header, "([")
	if open < 0 || !strings.HasSuffix(header, ")") && !strings.HasSuffix(header, "]") {
		return header, ""
	}
	return header[:open], strings.TrimSpace(header[open+1 : len(header)-1])
}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune("_-#", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(name))
}

func quoteList(names []string) string {
	const shown = 20
	if len(names) > shown {
		return fmt.Sprintf("%.60q and %d more", names[:shown], len(names)-shown)
	}
	return fmt.Sprintf("%.60q", names)
}
