package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
)

// marks is a set of decimal marks.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

// A number is a cell read with either decimal mark.
type number struct {
	// possible holds the marks with which the cell is a number.
	possible             marks
	withPoint, withComma float64
}

// ambiguous reports a cell such as 1.234, which has two readings.
func (n number) ambiguous() bool {
	return n.possible == point|comma && n.withPoint != n.withComma
}

// evidence returns the decimal mark that the cell proves, if any.
func (n number) evidence() marks {
	if n.possible == point|comma {
		return 0
	}
	return n.possible
}

func (n number) value(mark marks) float64 {
	if n.possible == comma || n.ambiguous() && mark == comma {
		return n.withComma
	}
	return n.withPoint
}

var (
	typography = strings.NewReplacer("−", "-", "–", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", " ", "'", " ")
	// The whole part of a number, in thousands or in lakhs.
	groupedDigits = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:(?:[ .,]\d{3})+|(?:,\d\d)+,\d{3})$`)
)

func parseNumber(cell string) (number, bool) {
	const longest = 400
	if len(cell) > longest {
		return number{}, false
	}
	if !isPlain(cell) {
		cell = strings.TrimSpace(typography.Replace(width.Narrow.String(cell)))
		// Accountants put a negative number in brackets.
		if strings.HasPrefix(cell, "(") && strings.HasSuffix(cell, ")") {
			cell = "-" + cell[1:len(cell)-1]
		}
		if strings.Trim(cell, "0123456789+-.,eE ") != "" {
			return number{}, false
		}
	}
	if unsigned, negative := strings.CutSuffix(cell, "-"); negative {
		cell = "-" + unsigned
	}
	var n number
	var ok bool
	if n.withPoint, ok = parseWithMark(cell, ".", ", "); ok {
		n.possible |= point
	}
	if n.withComma, ok = parseWithMark(cell, ",", ". "); ok {
		n.possible |= comma
	}
	return n, n.possible != 0
}

func isPlain(cell string) bool {
	for i := range len(cell) {
		if c := cell[i]; (c < '+' || c > '9') && c != 'e' && c != 'E' {
			return false
		}
	}
	return true
}

func parseWithMark(cell, mark, separators string) (float64, bool) {
	whole, fraction, _ := strings.Cut(cell, mark)
	if strings.ContainsAny(whole, separators) {
		// The first test spares most cells the pattern.
		if strings.LastIndexAny(whole, separators) != len(whole)-4 || !groupedDigits.MatchString(whole) {
			return 0, false
		}
		for _, separator := range separators {
			whole = strings.ReplaceAll(whole, string(separator), "")
		}
		cell = whole + "." + fraction
	} else if mark != "." {
		cell = strings.Replace(cell, mark, ".", 1)
	}
	value, err := strconv.ParseFloat(cell, 64)
	return value, err == nil
}

// IsGap reports whether a cell is empty, or says NA, null or the like.
func IsGap(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "--", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "#nv", "<na>", "nan", "null", "none":
		return true
	}
	return false
}

// Numbers returns a column of finite numbers. A gap is an error.
func (t *Table) Numbers(column int) ([]float64, error) {
	values, err := t.NumbersWithGaps(column)
	if err != nil {
		return nil, err
	}
	for row, value := range values {
		if math.IsNaN(value) {
			return nil, t.gapError(row, column)
		}
	}
	return values, nil
}

func (t *Table) gapError(row, column int) error {
	return t.Errorf(row, column, "the value is missing; fill the gap")
}

// NumbersWithGaps returns a column of finite numbers, with NaN for a cell that
// is empty or says NA, null or the like.
func (t *Table) NumbersWithGaps(column int) ([]float64, error) {
	return t.NumbersWhere(column, func(int) bool { return true })
}

// NumbersWhere is [Table.NumbersWithGaps] that takes the rows which are not wanted as gaps.
func (t *Table) NumbersWhere(column int, wanted func(row int) bool) ([]float64, error) {
	values := make([]float64, t.Len())
	var seen marks
	var undecided []int
	for row := range values {
		cell := t.Text(row, column)
		n, ok := parseNumber(cell)
		switch {
		case !ok && IsGap(cell), !wanted(row):
			values[row] = math.NaN()
		case !ok:
			return nil, t.Errorf(row, column, "%.60q is not a number; write a finite number with no unit", cell)
		case n.ambiguous():
			undecided = append(undecided, row)
		default:
			values[row] = n.value(n.possible)
			seen |= n.evidence()
		}
	}
	for _, row := range undecided {
		cell := t.Text(row, column)
		n, _ := parseNumber(cell)
		mark := t.decimalMark(cell, seen)
		if mark != point && mark != comma {
			return nil, t.Errorf(row, column,
				"%q is ambiguous: it may be %g or %g, and the file does not show its decimal mark; "+
					"remove thousands separators, or add a zero to the decimals", cell, n.withPoint, n.withComma)
		}
		values[row] = n.value(mark)
	}
	return values, nil
}

// decimalMark settles an ambiguous cell by its column, or else by the file.
func (t *Table) decimalMark(cell string, inColumn marks) marks {
	switch {
	case t.byProgram && inColumn&comma == 0 && strings.Contains(cell, "."):
		return point
	case t.byProgram && inColumn == point:
		return 0 // a comma is a person's, and the points around it are not
	case inColumn != 0:
		return inColumn
	}
	inFile := t.marks()
	// Where decimals take a comma, commas do not part the cells.
	if inFile == 0 && (t.delimiter == ',' || t.delimiter == noDelimiter) && strings.Contains(cell, ".") {
		return point
	}
	return inFile
}

func (t *Table) fileMarks() marks {
	var seen marks
	for row := range t.Len() {
		for column := range t.header {
			if n, ok := parseNumber(t.Text(row, column)); ok {
				seen |= n.evidence()
			}
		}
		if seen != 0 && row >= sampleRows {
			break
		}
	}
	return seen
}
