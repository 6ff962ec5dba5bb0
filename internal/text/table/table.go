// Package table reads delimited text and workbooks as people and programs write them. It
// detects what a file makes plain, and reports what it leaves ambiguous.
// docs/reference/tables.md lists the accepted forms.
package table

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

const (
	maxBytes   = 512 << 20
	maxRows    = 2_000_000
	maxColumns = 25_000
	maxCells   = 100_000_000
)

// A Table is the header and the data rows of a file. Rows and columns count
// from zero. It is safe for concurrent use.
type Table struct {
	name      string
	header    []string
	delimiter byte
	// The cells lie end to end in text, which costs four bytes a cell where a
	// string would cost sixteen. Cell i is text[ends[i]:ends[i+1]].
	text  string
	ends  []uint32
	lines []int
	// marks gives the decimal marks that the file as a whole is seen to use.
	marks func() marks
	// byProgram says that a point in a number is the decimal mark, whatever the locale.
	byProgram bool
}

// Read reads the file at path. The expected column names, none of which need
// be present, help to tell the header from the titles above it.
func Read(path string, expected ...string) (*Table, error) {
	return ReadConverted(path, func(text string) string { return text }, expected...)
}

// ReadConverted is [Read] for a format that convert makes delimited text of. A workbook needs no converting.
func ReadConverted(path string, convert func(text string) string, expected ...string) (*Table, error) {
	if isWorkbook(path) {
		return readWorkbook(path, expected)
	}
	text, err := textfile.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	return parse(path, convert(text), expected)
}

func parse(name, text string, expected []string) (*Table, error) {
	found := findLayout(text, expected)
	return assemble(name, found, found.body.delimiter == blanks)
}

func assemble(name string, found layout, byProgram bool) (*Table, error) {
	if len(found.header) == 0 {
		return nil, fmt.Errorf("%s has no header row; its first row must name the columns", name)
	}
	if len(found.header) > maxColumns {
		return nil, fmt.Errorf("%s has more than %d columns, which is the limit; remove those not needed", name, maxColumns)
	}
	t := &Table{name: name, header: found.header, delimiter: found.body.delimiter, ends: []uint32{0}, byProgram: byProgram}
	t.marks = sync.OnceValue(t.fileMarks)
	if err := t.readRows(&found.body); err != nil {
		return nil, err
	}
	if t.Len() == 0 {
		return nil, fmt.Errorf("%s has no data below its header %s; add the rows", name, quoteList(t.header))
	}
	return t, nil
}

func (t *Table) readRows(s *scanner) error {
	var text strings.Builder
	text.Grow(len(s.rest))
	rows, width := 0, len(t.header)
	keyedByValue, inLegend := false, false
	// tooWide is only an error if more data follow: a legend may hold the delimiter.
	var tooWide error
	for s.scan() {
		cells := s.cells
		// A legend is phrases below a blank row, in a table whose rows start with a number or a date.
		inLegend = filled(cells) == 0 || inLegend && keyedByValue && isPhrase(cells[0])
		if t.isDecoration(cells) || t.Len() == 0 && t.takeUnits(*s) {
			continue
		}
		if tooWide == nil && len(cells) > width && filled(cells[width:]) > 0 {
			tooWide = fmt.Errorf("%s, row %d: there are %d cells, but the header has %d; put quotes around a value that holds %q",
				t.name, s.line, len(cells), width, t.delimiter)
		}
		switch {
		case tooWide != nil && !inLegend:
			return tooWide
		case t.Len() == maxRows || len(t.ends)+width > maxCells:
			return fmt.Errorf("%s, row %d: the limit is %d rows and %d cells; shorten the file", t.name, s.line, maxRows, maxCells)
		}
		for column := range width {
			if column < len(cells) {
				text.WriteString(cells[column])
			}
			t.ends = append(t.ends, uint32(text.Len()))
		}
		if t.Len() == 0 {
			keyedByValue = isValue(cells[0])
		}
		t.lines = append(t.lines, s.line)
		if !inLegend && !t.isFootnote(cells, keyedByValue) {
			rows = t.Len()
		}
	}
	if s.err != nil {
		return fmt.Errorf("%s, row %d: %w", t.name, s.line, s.err)
	}
	t.text, t.lines = text.String(), t.lines[:rows]
	return nil
}

func filled(cells []string) int {
	count := 0
	for _, cell := range cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Len returns the number of data rows.
func (t *Table) Len() int { return len(t.lines) }

// Header returns the column names as the file spells them.
func (t *Table) Header() []string { return slices.Clone(t.header) }

// Name returns the file's path, and for a workbook its sheet.
func (t *Table) Name() string { return t.name }

// Line returns the number by which an editor or a spreadsheet shows a row.
func (t *Table) Line(row int) int { return t.lines[row] }

// Text returns a cell, without the quotes and spaces around it.
func (t *Table) Text(row, column int) string {
	i := row*len(t.header) + column
	return t.text[t.ends[i]:t.ends[i+1]]
}

// Errorf makes an error that names the file, row and column of a cell. Rows
// are named by their line in the file, as an editor shows them.
func (t *Table) Errorf(row, column int, format string, args ...any) error {
	return fmt.Errorf("%s, row %d, column %.60q: %w", t.name, t.lines[row], t.header[column], fmt.Errorf(format, args...))
}
