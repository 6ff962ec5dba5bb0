package appendix

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/manyfront/manyfront/internal/text/human"
)

const lineWidth = 100

// WriteText writes the appendix for a terminal. A figure is shown as the name
// of its file in dir.
func (a *Appendix) WriteText(w io.Writer, dir string) error {
	var text strings.Builder
	for _, section := range a.Sections {
		title := human.Line(section.Title)
		fmt.Fprintf(&text, "\n%s\n%s\n", title, strings.Repeat("-", utf8.RuneCountInString(title)))
		var blocks []string
		for _, paragraph := range section.Paragraphs {
			blocks = append(blocks, wrap(paragraph))
		}
		for _, table := range section.Tables {
			blocks = append(blocks, wrap(table.Caption)+table.aligned())
		}
		for _, figure := range section.Figures {
			blocks = append(blocks, wrap(figure.Caption)+"  "+human.Line(filepath.Join(dir, figure.File))+"\n")
		}
		text.WriteString(strings.Join(blocks, "\n"))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func wrap(paragraph string) string {
	var text strings.Builder
	column := 0
	for word := range strings.FieldsSeq(human.Line(paragraph)) {
		width := utf8.RuneCountInString(word)
		switch {
		case column == 0:
		case column+1+width > lineWidth:
			text.WriteByte('\n')
			column = 0
		default:
			text.WriteByte(' ')
			column++
		}
		text.WriteString(word)
		column += width
	}
	if column > 0 {
		text.WriteByte('\n')
	}
	return text.String()
}

func (t *Table) aligned() string {
	var text strings.Builder
	for _, row := range human.Aligned(append([][]string{t.Header}, t.Rows...)) {
		fmt.Fprintf(&text, "  %s\n", row)
	}
	return text.String()
}
