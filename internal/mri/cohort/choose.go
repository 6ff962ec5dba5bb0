package cohort

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
)

var comparison = regexp.MustCompile(`^\s*(<=|>=|<|>|!=)\s*(.+)$`)

// same takes "AD" for "ad", and "1.0" for "1".
func same(a, b string) bool {
	x, isNumber := number(a)
	y, bothAre := number(b)
	return isNumber && bothAre && x == y || strings.EqualFold(norm.NFKC.String(a), norm.NFKC.String(b))
}

func number(text string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return value, err == nil
}

func containsSame(words []string, word string) bool {
	return slices.ContainsFunc(words, func(other string) bool { return same(other, word) })
}

// fits reports whether a cell is one of the values, or else passes all the comparisons. With no tests, any cell fits.
func fits(cell string, tests []string) bool {
	// A label may look like a comparison, as ">90" does.
	if len(tests) == 0 || containsSame(tests, cell) {
		return true
	}
	passed := false
	for _, test := range tests {
		if m := comparison.FindStringSubmatch(test); m != nil {
			if passed = compares(cell, m[1], m[2]); !passed {
				break
			}
		}
	}
	return passed
}

func compares(cell, operator, operand string) bool {
	if operator == "!=" {
		return !same(cell, operand)
	}
	x, isNumber := number(cell)
	y, bothAre := number(operand)
	return isNumber && bothAre && (x < y && operator[0] == '<' || x > y && operator[0] == '>' || x == y && len(operator) == 2)
}

func (s *sheet) distinct(column int) []string {
	values := map[string]bool{}
	for row := range s.Len() {
		values[s.cell(row, column)] = true
	}
	return slices.Sorted(maps.Keys(values))
}

// checkTests refuses a value that no row has, which is likely to be mistyped.
func checkTests(tests, present []string, what string) error {
	for i, test := range tests {
		if !slices.ContainsFunc(present, func(cell string) bool { return fits(cell, []string{test}) }) {
			return options.Errorf(strconv.Itoa(i), "no row has the %s %q; %s", what, test, human.Remedy(test, present))
		}
	}
	return nil
}

// filter returns the rows that fit the tests of every named column.
func (s *sheet) filter(where map[string][]string) (rows []int, err error) {
	for row := range s.Len() {
		rows = append(rows, row)
	}
	for _, header := range slices.Sorted(maps.Keys(where)) {
		column, err := s.Column(header)
		if err == nil {
			err = checkTests(where[header], s.distinct(column), header)
		}
		if err != nil {
			return nil, options.Within("where."+header, err)
		}
		rows = slices.DeleteFunc(rows, func(row int) bool { return !fits(s.cell(row, column), where[header]) })
	}
	return rows, nil
}

// classNames gives the class of each diagnosis in the table: its own name, unless it is merged.
func (s *sheet) classNames(merge map[string][]string) (map[string]string, error) {
	present, names := s.distinct(s.diagnosis), map[string]string{}
	for _, class := range slices.Sorted(maps.Keys(merge)) {
		if len(merge[class]) == 0 {
			return nil, options.Errorf("merge."+class, "there is nothing to merge; list the diagnoses that make this class")
		}
		if err := checkTests(merge[class], present, "diagnosis"); err != nil {
			return nil, options.Within("merge."+class, err)
		}
		for _, diagnosis := range present {
			if missing(diagnosis) || !fits(diagnosis, merge[class]) {
				continue
			}
			if other, taken := names[diagnosis]; taken {
				return nil, options.Errorf("merge."+class, "the diagnosis %q is in %q too; give it to one class", diagnosis, other)
			}
			names[diagnosis] = human.Line(class)
		}
	}
	for _, diagnosis := range present {
		if _, merged := names[diagnosis]; !merged {
			names[diagnosis] = diagnosis
		}
	}
	return names, nil
}

func checkClasses(classes []string, names map[string]string) error {
	present := slices.Compact(slices.Sorted(maps.Values(names)))
	for i, class := range classes {
		if !containsSame(present, class) {
			return options.Errorf(fmt.Sprint("classes.", i), "no row has the diagnosis %q; %s", class, human.Remedy(class, present))
		}
	}
	return nil
}
