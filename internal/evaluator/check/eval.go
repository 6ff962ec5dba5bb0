package check

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const maxLineBytes = 1 << 20

// ErrInput is wrapped by the error for a line that is not a point.
var ErrInput = errors.New("standard input")

// field matches a quoted text, in which "" is a quote, or a bare word.
var field = regexp.MustCompile(`"(?:[^"]|"")*"|[^\s,]+`)

// cellError matches what a spreadsheet writes for a formula without a value, such as #N/A or #DIV/0!.
var cellError = regexp.MustCompile(`^#([¡¿]?\p{Lu}[\p{Lu}/0_]*[!?]|N/[AaBD]|n/a|NV|N\.?D\.?|SAKNAS|Н/Д)$`)

// emptyCell matches a comma with no value before it.
var emptyCell = regexp.MustCompile(`(^|,)\s*,`)

// Eval evaluates each line of in, and stops at the first that is bad or fails.
// Blank lines and comments are passed over.
func Eval(model work.Model, timeout time.Duration, in io.Reader, out io.Writer) error {
	spec := model.Spec()
	formulas, err := sheet.New(spec)
	if err != nil {
		return err
	}
	runner := slots.NewRunner(model, timeout)
	lines := bufio.NewScanner(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, maxLineBytes)
	number := 1
	for ; lines.Scan(); number++ {
		line := strings.TrimSpace(lines.Text())
		if line == "" || isComment(&spec, line) {
			continue
		}
		point, err := parsePoint(&spec, line)
		if err != nil {
			return fmt.Errorf("%w, line %d: %w", ErrInput, number, err)
		}
		if rule := formulas.Breaks(point); rule != "" {
			return fmt.Errorf("%w, line %d: the design breaks the rule %q; change it, or leave the rules out with --set rules=", ErrInput, number, rule)
		}
		result := runner.Attempt(context.Background(), 0, work.Task{Key: work.Key{ID: uint64(number), Attempt: 1}, Point: point})
		if result.Failed() {
			return fmt.Errorf("the point on line %d failed: %s", number, result.Error)
		}
		if _, err := fmt.Fprintln(out, formatOutcome(&spec, result.Outcome)); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("%w, line %d: it is longer than %d bytes; give one point a line", ErrInput, number, maxLineBytes)
	}
	if retraction := work.Audit(model); retraction != nil {
		return fmt.Errorf("the outcomes above are in doubt: %w", retraction)
	}
	return lines.Err()
}

// isComment reports a line that starts with a # which is no part of a first value.
func isComment(spec *problems.Spec, line string) bool {
	if line[0] != '#' {
		return false
	}
	first, _, _ := strings.Cut(field.FindString(line), ";")
	return !cellError.MatchString(first) && !slices.Contains(spec.Variables[0].Values, first)
}

func parsePoint(spec *problems.Spec, line string) (problems.Point, error) {
	if emptyCell.MatchString(strings.TrimRight(field.ReplaceAllString(line, "x"), ", \t")) {
		return nil, errors.New("a value is missing before a comma; give one for each variable")
	}
	fields := field.FindAllString(line, -1)
	if len(fields) != len(spec.Variables) {
		return nil, fmt.Errorf("there are %d values, but the problem has %d variables; give one for each, with a decimal point",
			len(fields), len(spec.Variables))
	}
	point := make(problems.Point, len(fields))
	for i, text := range fields {
		if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
			text = strings.ReplaceAll(text[1:len(text)-1], `""`, `"`)
		}
		var err error
		if point[i], err = spec.Variables[i].Parse(text); err != nil {
			return nil, err
		}
	}
	spec.Canonicalize(point)
	return point, nil
}

func formatOutcome(spec *problems.Spec, outcome problems.Outcome) string {
	values := slices.Concat(outcome.Objectives, outcome.Constraints)
	for _, output := range spec.Outputs {
		value, given := outcome.Outputs[output.Name]
		if !given {
			value = math.NaN()
		}
		values = append(values, value)
	}
	var texts []string
	for _, value := range values {
		texts = append(texts, strconv.FormatFloat(value, 'g', -1, 64))
	}
	return strings.Join(texts, " ")
}
