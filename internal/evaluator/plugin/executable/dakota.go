package executable

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/textfile"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	dakotaWidth     = 22
	maxResultsBytes = 16 << 20
	// dakotaAbort is the one exit status that Dakota heeds.
	dakotaAbort = 255
)

type dakotaDialect struct {
	spec                *problems.Spec
	aprepro, labeled    bool
	parameters, results string
}

func openDakota(l *launch.Launcher, spec problems.Spec) (work.Model, error) {
	d := &dakotaDialect{&spec, l.Aprepro, l.Labeled, cmp.Or(l.ParametersFile, "params.in"), cmp.Or(l.ResultsFile, "results.out")}
	if d.parameters == d.results {
		return nil, options.Errorf("results_file", "the parameters file has this name too; choose another")
	}
	err := cmp.Or(d.checkText(), l.Workspace.RefuseOverwrite("parameters_file", d.parameters), l.Workspace.RefuseOverwrite("results_file", d.results))
	if err != nil {
		return nil, err
	}
	l.LocateArgs(d.parameters, d.results)
	return newOneShot(l, spec, d)
}

func (d *dakotaDialect) checkText() error {
	const advice = "%q cannot be a tag in a Dakota parameters file; rename it without blanks"
	for i, variable := range d.spec.Variables {
		if isNotOneWord(i, variable.Name) {
			return options.Errorf(plugin.ItemKey("variables", i)+".name", advice, variable.Name)
		}
	}
	for i, name := range specs.OutputNames(d.spec) {
		key := plugin.ItemKey("objectives", i)
		if split := len(d.spec.Objectives); i >= split {
			key = plugin.ItemKey("constraints", i-split)
		}
		if isNotOneWord(i, name) {
			return options.Errorf(key+".name", advice, name)
		}
	}
	if d.aprepro {
		return refuseChoices(d.spec, func(_ int, value string) bool { return strings.ContainsAny(value, "\"\r\n") },
			"the aprepro form cannot escape a double quote or a line end; rename it")
	}
	return refuseChoices(d.spec, isNotOneWord, "Dakota's standard form parts a value from its tag by a space; rename it, or set aprepro: true")
}

func (d *dakotaDialect) identity() map[string]string {
	return map[string]string{"aprepro": strconv.FormatBool(d.aprepro)}
}

func (d *dakotaDialect) prepare(task work.Task, in *launch.Folder, args []string) (*invocation, error) {
	text := d.parametersText(task)
	return &invocation{
		args:      slices.Concat(args, []string{d.parameters, d.results}),
		env:       []string{"DAKOTA_PARAMETERS_FILE=" + d.parameters, "DAKOTA_RESULTS_FILE=" + d.results},
		sent:      d.parameters + ":\n" + text,
		succeeded: func(exitCode int) bool { return exitCode >= 0 && exitCode != dakotaAbort },
		outcome: func() (problems.Outcome, string, error) {
			results, err := textfile.Read(filepath.Join(in.Path, d.results), maxResultsBytes)
			if errors.Is(err, fs.ErrNotExist) {
				err = fmt.Errorf("%w %s, which its last argument names", errNoOutput, d.results)
			}
			if err != nil {
				return problems.Outcome{}, "", err
			}
			outcome, err := d.parseResults(results)
			return outcome, d.results + ":\n" + results, err
		},
	}, in.Write(d.parameters, text, 0o644)
}

func (d *dakotaDialect) parametersText(task work.Task) string {
	var out strings.Builder
	line := func(value any, tag, apreproTag string) {
		if d.aprepro {
			fmt.Fprintf(&out, "%20s{ %-15s = %*v }\n", "", cmp.Or(apreproTag, tag), dakotaWidth, value)
		} else {
			fmt.Fprintf(&out, "%21s%*v %s\n", "", dakotaWidth, value, tag)
		}
	}
	var reals []string
	line(len(task.Point), "variables", "DAKOTA_VARS")
	for _, kinds := range [][]problems.Kind{{problems.Real}, {problems.Integer, problems.Boolean}, {problems.Choice}} {
		for i := range d.spec.Variables {
			if variable := &d.spec.Variables[i]; slices.Contains(kinds, variable.Kind) {
				line(d.value(variable, task.Point[i]), variable.Name, "")
				if variable.Kind == problems.Real {
					reals = append(reals, variable.Name)
				}
			}
		}
	}
	names := specs.OutputNames(d.spec)
	line(len(names), "functions", "DAKOTA_FNS")
	for i, name := range names {
		line(1, fmt.Sprintf("ASV_%d:%s", i+1, name), "")
	}
	line(len(reals), "derivative_variables", "DAKOTA_DER_VARS")
	for i, name := range reals {
		line(i+1, fmt.Sprintf("DVV_%d:%s", i+1, name), "")
	}
	line(0, "analysis_components", "DAKOTA_AN_COMPS")
	line(task.ID, "eval_id", "DAKOTA_EVAL_ID")
	line(0, "metadata", "DAKOTA_METADATA")
	return out.String()
}

func (d *dakotaDialect) value(variable *problems.Variable, value float64) string {
	switch {
	case variable.Kind == problems.Choice && d.aprepro:
		return `"` + variable.Format(value) + `"`
	case variable.Kind != problems.Real:
		return numericValue(variable, value)
	}
	// Dakota's own 16 digits do not always give the value back.
	for _, digits := range []int{15, 16} {
		text := strconv.FormatFloat(value, 'e', digits, 64)
		if read, _ := number.Parse(text); read == value && len(text) <= dakotaWidth {
			return text
		}
	}
	text, _ := number.Fit(value, dakotaWidth)
	return text
}

// derivatives matches a gradient, or a Hessian in double brackets.
var derivatives = regexp.MustCompile(`(^|\s)\[[^\]]*\](\s*\])?`)

func (d *dakotaDialect) parseResults(text string) (problems.Outcome, error) {
	if text = strings.TrimSpace(text); strings.EqualFold(text[:min(len(text), 4)], "fail") {
		return problems.Outcome{}, fmt.Errorf("the driver reported a failure: %s", launch.Excerpt(text))
	}
	names := specs.OutputNames(d.spec)
	var values []float64
	var labels []string
	for word := range strings.FieldsSeq(derivatives.ReplaceAllString(text, " ")) {
		unlabelled := len(labels) > 0 && labels[len(labels)-1] == ""
		value, isNumber := number.Parse(word)
		switch {
		case isNumber && (!unlabelled || word[0] <= '9' || !slices.Contains(names, word)):
			values, labels = append(values, value), append(labels, "")
		case unlabelled && !strings.ContainsAny(word[:1], "0123456789+-.*"):
			labels[len(labels)-1] = word
		case len(values) < len(names):
			return problems.Outcome{}, fmt.Errorf("%s is %q in %s, which is not a number; write each result as a value and an optional label",
				describeOutput(d.spec, len(values)), launch.Excerpt(word), d.results)
		default:
			return problems.Outcome{}, fmt.Errorf("%s has %q after its last result; write only values and labels", d.results, launch.Excerpt(word))
		}
	}
	values, err := d.arrange(values, labels, names)
	if err != nil {
		return problems.Outcome{}, err
	}
	return outcomeOf(d.spec, values)
}

// arrange goes by the labels if they name every output. Otherwise it goes by
// position, as Dakota does, unless a label shows that to be wrong.
func (d *dakotaDialect) arrange(values []float64, labels, names []string) ([]float64, error) {
	places := make(map[string]int, len(labels))
	for i, label := range labels {
		places[label] = i
	}
	var byName []float64
	missing, misplaced := -1, false
	for i, name := range names {
		if place, found := places[name]; found {
			byName, misplaced = append(byName, values[place]), misplaced || place != i
		} else if missing < 0 {
			missing = i
		}
	}
	switch {
	case missing < 0:
		return byName, nil
	case d.labeled || misplaced:
		return nil, fmt.Errorf("%s is missing: the labels in %s are %s", describeOutput(d.spec, missing), d.results, launch.Excerpt(fmt.Sprintf("%q", labels)))
	default:
		return values, nil
	}
}
