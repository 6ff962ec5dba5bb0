// Package deck writes a simulator's input from templates, and reads values from
// its output.
package deck

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// The placeholders that are not variables. A variable of the same name hides one.
const (
	idName       = "id"
	slotName     = "slot"
	studyDirName = "study_dir"
)

// Syntax is what the placeholders of a template look like, and can name.
type Syntax struct {
	Open, Close string
	Variables   []problems.Variable
	// Derived is how many of the variables, at the end, are derived values.
	Derived  int
	StudyDir string
}

// A Template is text with placeholders.
type Template struct {
	fields []field
	// rest follows the last field.
	rest string
}

type field struct {
	before string
	// index is the variable's place in a point, or idIndex or slotIndex.
	index    int
	variable *problems.Variable
	format   format
}

const idIndex, slotIndex = -1, -2

var (
	idVariable   = problems.Variable{Name: idName, Kind: problems.Integer, Min: 1, Max: 1}
	slotVariable = problems.Variable{Name: slotName, Kind: problems.Integer}
)

// Parse reads a template. Its errors name the line.
func (s *Syntax) Parse(text string) (*Template, error) {
	places := make(map[string]int, len(s.Variables))
	for i, variable := range s.Variables {
		places[variable.Name] = i
	}
	t := &Template{}
	var literal strings.Builder
	for rest := text; ; {
		before, after, found := strings.Cut(rest, s.Open)
		// In {{{x}}} the first brace is the deck's.
		for found && strings.HasPrefix(s.Open[1:]+after[:min(len(after), 1)], s.Open) {
			before, after = rest[:len(before)+1], after[1:]
		}
		literal.WriteString(before)
		if !found {
			t.rest = literal.String()
			return t, nil
		}
		inner, following, closed := strings.Cut(after, s.Close)
		rest = following
		name := strings.TrimSpace(inner)
		if _, hidden := places[name]; closed && !hidden && name == studyDirName {
			literal.WriteString(s.StudyDir)
			continue
		}
		f, err := s.parseField(name, places)
		if !closed || strings.Contains(inner, "\n") {
			err = fmt.Errorf("%s is not closed by %s; close it, or choose other marks with evaluator.delimiters", s.Open, s.Close)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", lineAt(text, len(text)-len(after)), err)
		}
		f.before = literal.String()
		literal.Reset()
		t.fields = append(t.fields, f)
	}
}

func lineAt(text string, offset int) int {
	return 1 + max(strings.Count(text[:offset], "\n"), strings.Count(text[:offset], "\r"))
}

func (s *Syntax) parseField(name string, places map[string]int) (f field, err error) {
	layout := ""
	if _, whole := places[name]; !whole {
		if at := strings.LastIndexByte(name, ':'); at >= 0 {
			name, layout = strings.TrimSpace(name[:at]), strings.TrimSpace(name[at+1:])
		}
	}
	if index, known := places[name]; known {
		f.index, f.variable = index, &s.Variables[index]
	} else if name == idName {
		f.index, f.variable = idIndex, &idVariable
	} else if name == slotName {
		f.index, f.variable = slotIndex, &slotVariable
	} else {
		var names []string
		for _, variable := range s.Variables {
			names = append(names, variable.Name)
		}
		return f, fmt.Errorf("there is no variable %s; %s (if the deck itself uses %s, set evaluator.delimiters)",
			quote(name), human.Remedy(name, names), s.Open)
	}
	f.format, err = parseFormat(layout, f.variable)
	// A derived value has no bounds, so only Render can tell whether it fits.
	if err == nil && f.index < len(s.Variables)-s.Derived {
		err = f.format.checkWidth(f.variable)
	}
	return f, err
}

// Uses reports whether the template holds the variable with that index.
func (t *Template) Uses(index int) bool {
	return slices.ContainsFunc(t.fields, func(f field) bool { return f.index == index })
}

// Render fills in the placeholders.
func (t *Template) Render(id uint64, slot int, point problems.Point) (string, error) {
	var out strings.Builder
	for _, f := range t.fields {
		var value float64
		switch f.index {
		case idIndex:
			value = float64(id)
		case slotIndex:
			value = float64(slot)
		default:
			value = point[f.index]
		}
		text, err := f.format.write(f.variable, value)
		if err != nil {
			return "", err
		}
		out.WriteString(f.before)
		out.WriteString(text)
	}
	out.WriteString(t.rest)
	return out.String(), nil
}

// quote shows users' text in a message, shortened.
func quote(text string) string {
	const most = 80
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strconv.Quote(text)
}
