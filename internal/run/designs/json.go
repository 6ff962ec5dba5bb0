package designs

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/problems"
)

// aside matches space, comments and code fences. JSON has only the first, but with the others it is still no CSV.
const aside = "(\\s|(```|//|#).*\\n|/\\*(?s:.*?)\\*/)*"

var jsonOpening = regexp.MustCompile(`^` + aside + `(\{` + aside + `["'}]|\[` + aside + `[{\]])`)

// Parse is [Read] for text that is at hand, which may also be JSON.
func Parse(name, text string, spec *problems.Spec, options Options) (*Table, error) {
	var cells *table.Table
	var err error
	if jsonOpening.MatchString(text) {
		cells, err = tableOfJSON(name, text, spec)
	} else {
		cells, err = table.Parse(name, text, expectedNames(spec, options)...)
	}
	if err != nil {
		return nil, err
	}
	return FromTable(cells, spec, options)
}

// textToParse returns the text of a file that is JSON or a pipe, and false for any other.
func textToParse(path string) (text string, found bool, err error) {
	file, err := os.Open(path)
	if err != nil {
		return "", false, nil //nolint:nilerr // the table's reader explains it
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Mode()&os.ModeNamedPipe == 0 {
		opening := make([]byte, 512)
		size, _ := file.ReadAt(opening, 0)
		// Without its marks and zeros, the opening is the same in every encoding.
		ascii := slices.DeleteFunc(opening[:size], func(b byte) bool { return b == 0 || b > 127 })
		if !jsonOpening.Match(ascii) {
			return "", false, nil
		}
	}
	text, err = table.Slurp(path, file)
	return text, true, err
}

// tableOfJSON takes a list of objects, or objects one after another. Each is a row of an
// export, or has the columns of a CSV as its keys.
func tableOfJSON(name, text string, spec *problems.Spec) (*table.Table, error) {
	f := flattener{spec: spec, known: map[string]bool{}}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	for {
		var value any
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			at := len(text)
			if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
				at = min(at, int(syntax.Offset))
			}
			return nil, fmt.Errorf("%s, line %d: it is not valid JSON (%w); %s", name, 1+strings.Count(text[:at], "\n"), err, syntaxRemedy(text[:at]))
		}
		rows, isList := value.([]any)
		if !isList {
			rows = []any{value}
		}
		for _, row := range rows {
			if err := f.addRow(row); err != nil {
				return nil, fmt.Errorf("%s, row %d: %w", name, len(f.records), err)
			}
		}
	}
	if len(f.records) == 0 {
		return nil, fmt.Errorf("%s is an empty list; add the rows", name)
	}
	return table.FromRecords(name, f.header, f.records)
}

// syntaxRemedy advises on JSON that goes wrong at the last character of text.
func syntaxRemedy(text string) string {
	switch text[max(0, len(text)-1):] {
	case "`":
		return "remove the code fence around it"
	case "/", "#":
		return "remove the comment, since JSON has none"
	case "'":
		return "put names and texts in double quotes"
	}
	return "mend it, and write null for a missing number"
}

// A flattener gives the values of nested objects the columns that a CSV export has for them.
type flattener struct {
	spec    *problems.Spec
	header  []string
	known   map[string]bool
	records []map[string]string
}

func (f *flattener) addRow(row any) (err error) {
	f.records = append(f.records, map[string]string{})
	object, ok := row.(map[string]any)
	if !ok {
		return errors.New(`it is not an object; write one such as {"id": 1, "objectives": {"cost": 2.5}}`)
	}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		switch key {
		case export.VariablesGroup, export.ObjectivesGroup, export.ConstraintsGroup, export.OutputsGroup:
			err = f.addGroup(key, object[key])
		default:
			err = f.add(key, object[key], func(name string) string { return name })
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *flattener) addGroup(group string, value any) error {
	column := func(name string) string { return export.Column(group, name) }
	switch value := value.(type) {
	case map[string]any:
		for _, name := range slices.Sorted(maps.Keys(value)) {
			if err := f.add(name, value[name], column); err != nil {
				return err
			}
		}
	case []any:
		names := f.namesByPosition(group)
		if len(names) != len(value) {
			return fmt.Errorf("%s lists %d values, and the study takes %d; give them by name", group, len(value), len(names))
		}
		for i, name := range names {
			if err := f.add(name, value[i], column); err != nil {
				return err
			}
		}
	case nil:
	default:
		return f.add(group, value, func(name string) string { return name })
	}
	return nil
}

func (f *flattener) namesByPosition(group string) (names []string) {
	if group == export.VariablesGroup {
		for _, variable := range f.spec.Variables {
			names = append(names, variable.Name)
		}
	}
	for _, result := range resultsOf(f.spec) {
		if result.group == group && (!result.optional || group == export.OutputsGroup) {
			names = append(names, result.name)
		}
	}
	return names
}

func (f *flattener) add(name string, value any, column func(string) string) error {
	cell := ""
	switch value := value.(type) {
	case []any:
		for i, element := range value {
			if _, nested := element.([]any); nested {
				return fmt.Errorf("%.60q is a list of lists; give a number, a text or one list", name)
			}
			if err := f.add(fmt.Sprintf("%s[%d]", name, i), element, column); err != nil {
				return err
			}
		}
		return nil
	case map[string]any:
		return fmt.Errorf("%.60q is an object; the groups are variables, objectives, constraints and outputs", name)
	case string:
		cell = export.Neutralize(strings.TrimSpace(value))
	case nil:
	default:
		cell = fmt.Sprint(value)
	}
	header, record := column(name), f.records[len(f.records)-1]
	if earlier := record[header]; earlier != "" && cell != "" && earlier != cell {
		return fmt.Errorf("%.60q has two values; remove one", name)
	} else if cell != "" {
		record[header] = cell
	}
	if !f.known[header] {
		f.known[header], f.header = true, append(f.header, header)
	}
	return nil
}
