package export

import (
	"bufio"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The groups of named values in an exported evaluation.
const (
	VariablesGroup   = "variables"
	ObjectivesGroup  = "objectives"
	ConstraintsGroup = "constraints"
	OutputsGroup     = "outputs"
)

var fixedColumns = []string{"id", "status", "feasible", "front", "global", "node", "attempts", "seconds", "error"}

// Column returns the CSV column, before [Neutralize], for a name in a group. It
// is the bare name, unless that could be taken for another column.
func Column(group, name string) string {
	folded := strings.ToLower(strings.TrimSpace(name))
	head, _, dotted := strings.Cut(folded, ".")
	if slices.Contains(fixedColumns, folded) || group == OutputsGroup && estimateColumn.MatchString(folded) ||
		dotted && (head == VariablesGroup || head == ObjectivesGroup || head == ConstraintsGroup || head == group) {
		return prefixed(group, name)
	}
	return name
}

func prefixed(group, name string) string { return group + "." + name }

var negativeNumber = regexp.MustCompile(`^-(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// needsGuard reports whether text, after any apostrophes, could start a formula.
// Looking past them is what makes the guard reversible.
func needsGuard(text string) bool {
	text = strings.TrimLeft(text, "'")
	if strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r") {
		return true
	}
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, unicode.IsSpace))
	return strings.ContainsRune("=+-@＝＋－＠", first) && !negativeNumber.MatchString(text)
}

// Neutralize puts an apostrophe before text that a spreadsheet would take as a
// formula. A negative number is left as it is.
func Neutralize(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

// Restore is the inverse of [Neutralize].
func Restore(cell string) string {
	if text, guarded := strings.CutPrefix(cell, "'"); guarded && needsGuard(text) {
		return text
	}
	return cell
}

// appendCell also quotes semicolons and tabs, at which some spreadsheets split.
func appendCell(dst []byte, text string) []byte {
	text = Neutralize(text)
	if !strings.ContainsAny(text, ",;\t\"\r\n") && text == strings.TrimSpace(text) {
		return append(dst, text...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(text, `"`, `""`)...)
	return append(dst, '"')
}

func writeCSV[T any](w *bufio.Writer, fields []field[T], rows iter.Seq2[*T, error]) error {
	var line []byte
	for _, f := range fields {
		if f.scalar != nil {
			line = append(appendCell(line, f.name), ',')
		}
		for _, member := range f.members {
			line = append(appendCell(line, f.column(f.name, member)), ',')
		}
	}
	if err := endLine(w, line); err != nil {
		return err
	}
	for row, err := range rows {
		if err != nil {
			return err
		}
		line = line[:0]
		for i := range fields {
			line = appendCells(line, &fields[i], row)
		}
		if err := endLine(w, line); err != nil {
			return err
		}
	}
	return nil
}

// appendCells appends the cells of one field, each with a comma after it.
func appendCells[T any](line []byte, f *field[T], row *T) []byte {
	if f.absentFrom(row) {
		return append(line, strings.Repeat(",", max(1, len(f.members)))...)
	}
	if f.scalar != nil {
		return append(f.scalar(line, row), ',')
	}
	values := f.values(row)
	for i := range f.members {
		if i < len(values) {
			line = f.member(line, i, values[i])
		}
		line = append(line, ',')
	}
	return line
}

// endLine writes a line, whose last comma becomes its end.
func endLine(w *bufio.Writer, line []byte) error {
	line[len(line)-1] = '\n'
	_, err := w.Write(line)
	return err
}
