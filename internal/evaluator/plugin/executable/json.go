package executable

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

type jsonDialect struct{ spec *problems.Spec }

func (jsonDialect) identity() map[string]string { return nil }

func (d jsonDialect) prepare(task work.Task, _ int, _ *launch.Folder, args []string) (*invocation, error) {
	request, reader := jsonRequest(d.spec, task), &jsonReader{}
	return &invocation{
		args: args, stdin: request, sent: request, line: reader.read, excuse: reader.excuse,
		succeeded: func(exitCode int) bool { return exitCode == 0 },
		outcome: func() (problems.Outcome, string, error) {
			outcome, err := reader.outcome(d.spec)
			return outcome, "", err
		},
	}, nil
}

func jsonRequest(spec *problems.Spec, task work.Task) string {
	var pairs []string
	for i := 0; i < len(spec.Variables); i++ {
		variable := &spec.Variables[i]
		name, value := variable.Name, jsonValue(variable, task.Point[i])
		if variable.Array != "" {
			elements := []string{value}
			for i+1 < len(spec.Variables) && spec.Variables[i+1].Array == variable.Array {
				i++
				elements = append(elements, jsonValue(&spec.Variables[i], task.Point[i]))
			}
			name, value = variable.Array, "["+strings.Join(elements, ", ")+"]"
		}
		pairs = append(pairs, jsonString(name)+": "+value)
	}
	return fmt.Sprintf(`{"id": %d, "variables": {%s}}`+"\n", task.ID, strings.Join(pairs, ", "))
}

func jsonValue(variable *problems.Variable, value float64) string {
	if variable.Kind == problems.Choice {
		return jsonString(deck.Value(variable, value))
	}
	if variable.Kind == problems.Real {
		return numericValue(variable, value)
	}
	return deck.Value(variable, value)
}

func jsonString(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // every string can be encoded
	return strings.TrimSuffix(out.String(), "\n")
}

// A jsonReader finds the last line of output that is a JSON object.
type jsonReader struct {
	last []byte
	// glued is an outcome that followed progress marks on their line.
	glued []byte
	// nearMiss is the last line that seems meant as the outcome, and is not JSON.
	nearMiss string
}

var (
	gluedStart = regexp.MustCompile(`\{\s*"(objectives|constraints|outputs)"`)
	// bareValue matches a string, to pass over it, or a run of other characters.
	bareValue = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[^\s",:{}\[\]]+`)
)

func (r *jsonReader) read(line []byte) {
	if bytes.IndexByte(line, '{') < 0 {
		return
	}
	line = bytes.TrimSpace(line)
	if object := asObject(line); object != nil {
		r.last, r.glued = object, nil
	} else if bytes.Contains(line, []byte("objectives")) {
		r.nearMiss = launch.Excerpt(string(line))
		if at := gluedStart.FindIndex(line); at != nil {
			r.glued = asObject(line[at[0]:])
		}
	}
}

// asObject returns a copy of the line as strict JSON, or nil. Numbers that JSON
// lacks, such as Python's NaN and Fortran's 1.0D+03, become strings.
func asObject(line []byte) []byte {
	if len(line) < 2 || line[0] != '{' || line[len(line)-1] != '}' {
		return nil
	}
	if json.Valid(line) {
		return bytes.Clone(line)
	}
	strict := bareValue.ReplaceAllFunc(line, func(word []byte) []byte {
		if _, ok := number.Parse(string(word)); ok {
			return strconv.AppendQuote(nil, string(word))
		}
		return word
	})
	if !json.Valid(strict) {
		return nil
	}
	return strict
}

// excuse returns the error of an answer that has "later": true.
func (r *jsonReader) excuse() error {
	var answer struct {
		Error any
		Later bool
	}
	if json.Unmarshal(r.last, &answer) != nil || !answer.Later {
		return nil
	}
	reason, _ := answer.Error.(string)
	return errors.New(cmp.Or(reason, "the model gave no reason"))
}

const jsonShape = `print one line such as {"objectives": {"name": 1.5}, "constraints": {}}`

func (r *jsonReader) outcome(spec *problems.Spec) (problems.Outcome, error) {
	line := r.last
	if line == nil {
		line = r.glued
	}
	if line == nil && r.nearMiss != "" {
		return problems.Outcome{}, fmt.Errorf("the model's outcome is not JSON on one line: %s; %s", r.nearMiss, jsonShape)
	} else if line == nil {
		return problems.Outcome{}, errors.New("no line of the model's standard output is a JSON object; " + jsonShape)
	}
	var answer map[string]any
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.UseNumber()
	if err := decoder.Decode(&answer); err != nil {
		return problems.Outcome{}, err
	}
	if reason, _ := answer["error"].(string); reason != "" {
		return problems.Outcome{}, errors.New("the model reported an error: " + reason)
	} else if flagged, _ := answer["error"].(bool); flagged {
		return problems.Outcome{}, errors.New("the model reported an error: " + launch.Excerpt(string(line)))
	}
	names, split := specs.OutputNames(spec), len(spec.Objectives)
	end := split + len(spec.Constraints)
	outputs := sortOutAnswer(answer, names[:split], names[split:end], names[end:])
	if outcome, ok := infeasibleOutcome(spec, answer, names); ok {
		outcome.Outputs = outputs
		return outcome, nil
	}
	if answer["objectives"] == nil && split > 0 {
		return problems.Outcome{}, fmt.Errorf(`objective %q is missing: the last JSON object that the model printed has no "objectives": %s; %s`,
			names[0], launch.Excerpt(string(line)), jsonShape)
	}
	objectives, err := jsonValues("objective", answer["objectives"], names[:split])
	if err != nil {
		return problems.Outcome{}, err
	}
	constraints, err := jsonValues("constraint", answer["constraints"], names[split:end])
	if err != nil {
		return problems.Outcome{}, err
	}
	outcome := problems.Outcome{Objectives: objectives, Constraints: constraints, Outputs: outputs}
	return outcome, spec.CheckOutcome(outcome)
}

func jsonValues(role string, group any, names []string) ([]float64, error) {
	if len(names) == 0 {
		return nil, nil
	}
	items, isList := group.([]any)
	if !isList {
		named, _ := group.(map[string]any)
		for _, name := range names {
			item, given := named[name]
			if !given {
				return nil, missingName(role, name, named, names)
			}
			items = append(items, item)
		}
	}
	values := make([]float64, len(items))
	for i, item := range items[:min(len(items), len(names))] {
		var ok bool
		if values[i], ok = jsonNumber(item); !ok {
			text, _ := json.Marshal(item)
			return nil, fmt.Errorf("%s %q is %s; it must be a finite number", role, names[i], launch.Excerpt(string(text)))
		}
	}
	return values, nil
}

// jsonNumber reads a decoded number, or text that holds one. It may be NaN or infinite.
func jsonNumber(item any) (float64, bool) {
	switch item := item.(type) {
	case json.Number:
		return number.Parse(item.String())
	case string:
		return number.Parse(strings.TrimSpace(item))
	}
	return 0, false
}

func missingName(role, name string, given map[string]any, names []string) error {
	unknown := maps.Clone(given)
	for _, known := range names {
		delete(unknown, known)
	}
	if len(unknown) == 0 {
		return fmt.Errorf(`%s %q is missing from the model's "%[1]ss"; add it there, by name`, role, name)
	}
	return fmt.Errorf("%s %q is missing: the model gave %s; use the same names in the model and the study", role, name,
		launch.Excerpt(strings.Trim(fmt.Sprintf("%q", slices.Sorted(maps.Keys(unknown))), "[]")))
}
