package summary

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/manyfront/manyfront/internal/text/human"
)

// A page gathers text for a terminal. Whatever is written to it loses its
// control characters.
type page struct{ text strings.Builder }

func (p *page) line(format string, args ...any) {
	p.text.WriteString(strings.TrimRight(human.Line(fmt.Sprintf(format, args...)), " "))
	p.text.WriteByte('\n')
}

// table writes rows in aligned columns, indented.
func (p *page) table(rows [][]string) {
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(columns, human.Line(cell), "\t")
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // A strings.Builder cannot fail.
	for row := range strings.Lines(aligned.String()) {
		p.line("  %s", row)
	}
}

func (p *page) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, p.text.String())
	return err
}
