package human

import (
	"strings"
	"unicode/utf8"
)

// A MarkdownTable is a header and rows of plain text, all of one length. It also
// reads well unrendered.
type MarkdownTable [][]string

var markdownEscaper = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "](", `]\(`, "*", `\*`, "`", "\\`", "&", `\&`)

// EscapeMarkdown keeps text from being read as a link, HTML, code or the end of a cell.
func EscapeMarkdown(text string) string { return markdownEscaper.Replace(Line(text)) }

func (t MarkdownTable) String() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(EscapeMarkdown(cell)))
		}
	}
	var text strings.Builder
	for number, row := range t {
		for i, cell := range row {
			cell = EscapeMarkdown(cell)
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
