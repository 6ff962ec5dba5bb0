package deck

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/problems"
)

var formatSyntax = regexp.MustCompile(`^%?([-+0]{0,3})(\d{0,3})(\.\d{1,2})?([feEgGDds]?)$`)

// A format lays out one value, as printf would.
type format struct {
	text                   string
	flags, precision, verb string
	width                  int
}

func parseFormat(text string, variable *problems.Variable) (format, error) {
	parts := formatSyntax.FindStringSubmatch(text)
	if parts == nil || parts[3] != "" && strings.Contains("ds", parts[4]) {
		return format{}, fmt.Errorf("%s is not a format; write a width such as 8, or one like 10.3f, 12.5E, 12.5D, 5d or -8s", quote(text))
	}
	f := format{text: text, flags: parts[1], precision: parts[3], verb: parts[4]}
	f.width, _ = strconv.Atoi(parts[2])
	if f.verb == "d" && variable.Kind == problems.Real {
		return f, fmt.Errorf("the format %s is for whole numbers, but %q is real; use f or e, or make the variable an integer", text, variable.Name)
	}
	if variable.Kind == problems.Choice && !strings.Contains("ds", f.verb) {
		return f, fmt.Errorf("the format %s is for numbers, but %q is a choice; use s, or d for its index", text, variable.Name)
	}
	return f, nil
}

// checkWidth refuses a format that some value of the variable would overflow.
func (f *format) checkWidth(variable *problems.Variable) error {
	lower, upper := variable.Bounds()
	extremes := []float64{lower, upper}
	for i := range variable.Values {
		extremes = append(extremes, float64(i))
	}
	for _, value := range extremes {
		if _, err := f.write(variable, value); err != nil {
			return err
		}
	}
	return nil
}

func (f *format) write(variable *problems.Variable, value float64) (string, error) {
	layout := "%" + f.flags
	if f.width > 0 {
		layout += strconv.Itoa(f.width)
	}
	var text string
	switch f.verb {
	case "", "s":
		text = Value(variable, value)
		if variable.Kind == problems.Real && f.width > 0 {
			if fitted, ok := number.Fit(value, f.width); ok {
				text = fitted
			}
		}
		text = f.pad(text)
	case "d":
		text = fmt.Sprintf(layout+"d", int64(value))
	case "D":
		text = strings.Replace(fmt.Sprintf(layout+f.precision+"E", value), "E", "D", 1)
	default:
		text = fmt.Sprintf(layout+f.precision+f.verb, value)
	}
	if f.width > 0 && utf8.RuneCountInString(text) > f.width {
		return "", fmt.Errorf("variable %q can be %s, which is too wide for the format %s; widen the format or narrow the bounds",
			variable.Name, quote(text), f.text)
	}
	return text, nil
}

func (f *format) pad(text string) string {
	if strings.Contains(f.flags, "-") {
		return fmt.Sprintf("%-*s", f.width, text)
	}
	return fmt.Sprintf("%*s", f.width, text)
}

// Value writes the value of a variable exactly, and a real with a decimal point.
func Value(variable *problems.Variable, value float64) string {
	if variable.Kind == problems.Real {
		return number.Real(value)
	}
	return variable.Format(value)
}
