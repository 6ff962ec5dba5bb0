package human

import (
	"fmt"
	"strings"
	"text/tabwriter"
)

// FirstFew joins at most that many words, and counts the rest, as in "a, b and 3 more".
func FirstFew(words []string, most int) string {
	if more := len(words) - most; more > 0 {
		return strings.Join(words[:most], ", ") + " and " + Integer(more) + " more"
	}
	return strings.Join(words, ", ")
}

// Aligned returns a line for each row, with its cells in columns and made safe by [Line].
func Aligned(rows [][]string) (lines []string) {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(columns, Line(cell), "\t")
		}
		fmt.Fprintln(columns)
	}
	_ = columns.Flush() // A strings.Builder cannot fail.
	for line := range strings.Lines(text.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return lines
}
