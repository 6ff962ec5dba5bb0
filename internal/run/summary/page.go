package summary

import (
	"fmt"
	"io"
	"strings"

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
	for _, row := range human.Aligned(rows) {
		p.line("  %s", row)
	}
}

func (p *page) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, p.text.String())
	return err
}
