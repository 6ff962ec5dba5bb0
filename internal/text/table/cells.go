package table

import (
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

// Slurp returns the text of a stream that can be read only once, for [Parse].
func Slurp(name string, stream io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(stream, maxBytes+1))
	if len(data) > maxBytes {
		return "", fmt.Errorf("%s has more than %d MiB, which is the limit; give it in parts", name, maxBytes>>20)
	}
	text := ""
	if err == nil {
		text, err = textfile.Decode(data)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}

// Parse is [Read] for text that is at hand.
func Parse(name, text string, expected ...string) (*Table, error) { return parse(name, text, expected) }

// FromRecords makes a table of cells that a program has named. Its rows are numbered from 1.
func FromRecords(name string, header []string, records []map[string]string) (*Table, error) {
	if len(header) > maxColumns || len(records) > maxRows || len(header)*len(records) > maxCells {
		return nil, fmt.Errorf("%s is over the limit of %d columns, %d rows or %d cells; give it in parts", name, maxColumns, maxRows, maxCells)
	}
	t := &Table{name: name, header: header, delimiter: ',', ends: []uint32{0}, byProgram: true}
	t.marks = sync.OnceValue(t.fileMarks)
	var text strings.Builder
	for i, record := range records {
		for _, column := range header {
			text.WriteString(record[column])
			t.ends = append(t.ends, uint32(text.Len()))
		}
		t.lines = append(t.lines, i+1)
	}
	t.text = text.String()
	return t, nil
}
