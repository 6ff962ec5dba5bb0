package table

import (
	"slices"
	"strings"
)

// isDecoration reports a blank row, a comment, a code fence or a repeated header.
func (t *Table) isDecoration(cells []string) bool {
	count, first := filled(cells), cells[0]
	return count == 0 || slices.Equal(cells, t.header) ||
		t.delimiter == blanks && (first == "#" || slices.Equal(withoutCommentMark(cells), t.header)) ||
		count == 1 && (first == "#" || strings.HasPrefix(first, "# ") || first == "```")
}

// withoutCommentMark drops the % or # with which Dakota and NumPy begin a header.
func withoutCommentMark(words []string) []string {
	first := strings.TrimLeft(words[0], "%#")
	if first == "" {
		return words[1:]
	}
	return append([]string{first}, words[1:]...)
}

// takeUnits moves the scanner's row into the header if it holds units. Those
// are in brackets, or are several words that each stand above a value.
func (t *Table) takeUnits(s scanner) bool {
	cells := s.cells
	if len(cells) > len(t.header) {
		return false
	}
	s.cells = nil
	for s.scan() && filled(s.cells) == 0 {
	}
	units, several := make([]string, len(cells)), filled(cells) > 1
	for column, cell := range cells {
		name, unit := splitUnit(cell)
		aboveValue := column < len(s.cells) && !IsGap(s.cells[column]) && isValue(s.cells[column])
		switch {
		case IsGap(cell):
		case name == "" && !isValue(unit):
			units[column] = unit
		case several && aboveValue && !isValue(cell) && !startsWithDigit(cell):
			units[column] = cell
		default:
			return false
		}
	}
	for column, unit := range units {
		if unit != "" && unit != t.Unit(column) {
			t.header[column] += " [" + unit + "]"
		}
	}
	return filled(units) > 0
}

func startsWithDigit(cell string) bool { return cell[0] >= '0' && cell[0] <= '9' }

// isFootnote reports a row that is no data if only its like follow: a lone
// phrase, or a total in a table whose rows start with a number or a date.
func (t *Table) isFootnote(cells []string, keyedByValue bool) bool {
	first := cells[0]
	if keyedByValue && slices.Contains([]string{"total", "sum", "summe", "average", "mean"}, strings.ToLower(first)) {
		return true
	}
	return len(t.header) > 1 && filled(cells) == 1 && isPhrase(first)
}

func isPhrase(cell string) bool { return strings.Contains(cell, " ") && !isValue(cell) }
