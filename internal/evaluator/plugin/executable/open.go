// Package executable runs a model that is a program, under the protocols json, lines, files and dakota.
package executable

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// Open prepares the model of a study that lies in dir, for its part of the declared problem. It starts nothing.
func Open(config plugin.Config, declared problems.Spec, dir string) (work.Model, error) {
	l, err := launch.New(config, dir)
	if err != nil {
		return nil, err
	}
	spec := sheet.ModelSpec(declared)
	var model work.Model
	switch config.Protocol {
	case plugin.Lines:
		model, err = openLines(l, spec)
	case plugin.Files:
		model, err = openFiles(l, spec, declared)
	case plugin.Dakota:
		model, err = openDakota(l, spec, declared)
	default:
		model, err = newOneShot(l, spec, jsonDialect{&spec})
	}
	if err != nil {
		l.Workspace.Close()
		return nil, err
	}
	return model, nil
}

// describeOutput names an element of [specs.OutputNames] with its role.
func describeOutput(spec *problems.Spec, index int) string {
	if index < len(spec.Objectives) {
		return fmt.Sprintf("objective %q", spec.Objectives[index].Name)
	}
	if index -= len(spec.Objectives); index < len(spec.Constraints) {
		return fmt.Sprintf("constraint %q", spec.Constraints[index].Name)
	}
	return fmt.Sprintf("output %q", spec.Outputs[index-len(spec.Constraints)].Name)
}

// outcomeOf checks and splits a list of objectives, then constraints, then outputs.
func outcomeOf(spec *problems.Spec, values []float64) (problems.Outcome, error) {
	split, end := len(spec.Objectives), len(spec.Objectives)+len(spec.Constraints)
	want := end + len(spec.Outputs)
	if len(values) < want {
		return problems.Outcome{}, fmt.Errorf("%s is missing: the model gave %d of %d values", describeOutput(spec, len(values)), len(values), want)
	}
	if len(values) > want {
		asked := fmt.Sprintf("has %d objectives and %d constraints", split, end-split)
		if want > end {
			asked = "asks for " + launch.Excerpt(strings.Join(specs.OutputNames(spec), ", "))
		}
		return problems.Outcome{}, fmt.Errorf("the model gave %d values, but the study %s", len(values), asked)
	}
	outcome := problems.Outcome{Objectives: values[:split:split], Constraints: values[split:end:end]}
	if want > end {
		outcome.Outputs = make(map[string]float64, want-end)
		for i, output := range spec.Outputs {
			outcome.Outputs[output.Name] = values[end+i]
		}
	}
	return outcome, spec.CheckOutcome(outcome)
}

// refuseChoices returns an error for the first value of a choice that is unfit.
func refuseChoices(spec *problems.Spec, unfit func(variable int, value string) bool, reason string) error {
	for i, variable := range spec.Variables {
		for j, value := range variable.Values {
			if unfit(i, value) {
				return options.Errorf(fmt.Sprintf("variables.%d.values.%d", i, j), "the value %q of %q cannot reach the model: %s",
					value, variable.Name, reason)
			}
		}
	}
	return nil
}

func isNotOneWord(_ int, text string) bool {
	return text == "" || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
}
