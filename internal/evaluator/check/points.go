package check

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/designs"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// headerLines is how far down a header is looked for, below titles.
const headerLines = 10

// ReadPoints reads all the points of in: lines as [Eval] takes them, or a table with a header.
func ReadPoints(spec *problems.Spec, in io.Reader) ([]problems.Point, error) {
	text, err := table.Slurp(ErrInput.Error(), in)
	if err != nil {
		return nil, err
	}
	var points []problems.Point
	number := 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line == "" || isComment(spec, line) {
			continue
		}
		point, err := parsePoint(spec, line)
		switch {
		case err != nil && points == nil && namesVariable(spec, text):
			return designs.Points(ErrInput.Error(), text, spec)
		case err != nil:
			return nil, fmt.Errorf("%w, line %d: %w", ErrInput, number, err)
		}
		points = append(points, point)
	}
	if points == nil {
		return nil, fmt.Errorf("%w holds no design; give one a line, or CSV with a header", ErrInput)
	}
	return points, nil
}

// namesVariable reports whether the first lines, less comments, hold the name of a variable as a word or a cell.
func namesVariable(spec *problems.Spec, text string) bool {
	words := func(text string) string {
		return " " + strings.Join(strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
			return strings.ContainsRune(" \t\r\n,;|\"'._()[]", r)
		}), " ") + " "
	}
	lines := strings.SplitN(text, "\n", headerLines+1)
	lines = slices.DeleteFunc(lines[:min(len(lines), headerLines)], func(line string) bool { return strings.HasPrefix(line, "#") })
	head := words(strings.Join(lines, "\n"))
	return slices.ContainsFunc(spec.Variables, func(v problems.Variable) bool { return strings.Contains(head, words(v.Name)) })
}
