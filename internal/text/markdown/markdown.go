// Package markdown writes tables that also read well as plain text.
package markdown

import (
	"strings"
	"unicode/utf8"

	"github.com/manyfront/manyfront/internal/text/human"
)

// A Table is a header and rows of plain text, all of one length.
type Table [][]string

var escaper = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "](", `]\(`, "*", `\*`, "`", "\\`", "&", `\&`)

// Escape keeps text from being read as a link, HTML, code or the end of a cell.
func Escape(text string) string { return escaper.Replace(human.Line(text)) }

func (t Table) String() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(Escape(cell)))
		}
	}
	var text strings.Builder
	for number, row := range t {
		for i, cell := range row {
			cell = Escape(cell)
			text.WriteString("| " + cell + strings.Repeat(" ", 1+widths[i]-utf8.RuneCountInString(cell)))
		}
		text.WriteString("|\n")
		if number == 0 {
			for _, width := range widths {
				text.WriteString("|" + strings.Repeat("-", width+2))
			}
			text.WriteString("|\n")
		}
	}
	return text.String()
}
