package executable

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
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

	apreproFormat, jsonFormat = "aprepro", "json"
)

type dakotaDialect struct {
	spec   *problems.Spec
	config *plugin.Config
	// derived is how many of the spec's variables, at its end, are derived values.
	derived int
	// format is that of the parameters file.
	format              string
	parameters, results string
	// searchPath is what follows the work folder in PATH.
	searchPath func(slot int) string
	warnLabels sync.Once
}

func newDakotaDialect(spec *problems.Spec, config *plugin.Config) *dakotaDialect {
	d := &dakotaDialect{
		spec: spec, config: config, format: config.ParametersFormat,
		parameters: cmp.Or(config.ParametersFile, "params.in"), results: cmp.Or(config.ResultsFile, "results.out"),
	}
	if config.Aprepro {
		d.format = apreproFormat
	}
	return d
}

func openDakota(l *launch.Launcher, spec, declared problems.Spec) (work.Model, error) {
	d := newDakotaDialect(&spec, &l.Config)
	d.derived = len(declared.Derived)
	d.searchPath = func(slot int) string { return l.Dir + string(os.PathListSeparator) + l.Getenv("PATH", slot) }
	if d.parameters == d.results {
		return nil, options.Errorf("results_file", "the parameters file has this name too; choose another")
	}
	err := cmp.Or(d.checkText(&declared), l.Workspace.RefuseOverwrite("parameters_file", d.parameters), l.Workspace.RefuseOverwrite("results_file", d.results))
	if err != nil {
		return nil, err
	}
	l.LocateArgs(d.parameters, d.results)
	return newOneShot(l, spec, d)
}

func (d *dakotaDialect) checkText(declared *problems.Spec) error {
	if d.format == jsonFormat {
		return nil
	}
	for i, component := range d.config.AnalysisComponents {
		if component == "" || strings.ContainsAny(component, "\r\n") || d.format == apreproFormat && strings.Contains(component, `"`) {
			return options.Errorf(plugin.ItemKey("analysis_components", i), "%q cannot stand in this form of the parameters file; set parameters_format: json", component)
		}
	}
	var tags []string
	for _, variable := range d.spec.Variables {
		tags = append(tags, variable.Name)
	}
	for _, tag := range append(tags, specs.OutputNames(d.spec)...) {
		if isNotOneWord(0, tag) {
			return options.Errorf(nameKey(declared, tag), "%q cannot be a tag in a Dakota parameters file; rename it without blanks", tag)
		}
	}
	if d.format == apreproFormat {
		return refuseChoices(d.spec, func(_ int, value string) bool { return strings.ContainsAny(value, "\"\r\n") },
			"the aprepro form cannot escape a double quote or a line end; rename it")
	}
	return refuseChoices(d.spec, isNotOneWord, "Dakota's standard form parts a value from its tag by a space; rename it, or set aprepro: true")
}

// nameKey returns where a study declares a variable, an objective or a constraint. For
// other names it is empty, since the key outputs would be taken for the evaluator's.
func nameKey(declared *problems.Spec, name string) string {
	for list, index := range map[string]int{
		"variables":   slices.IndexFunc(declared.Variables, func(v problems.Variable) bool { return v.Name == name }),
		"objectives":  slices.IndexFunc(declared.Objectives, func(o problems.Objective) bool { return o.Name == name }),
		"constraints": slices.IndexFunc(declared.Constraints, func(c problems.Constraint) bool { return c.Name == name }),
	} {
		if index >= 0 {
			return plugin.ItemKey(list, index) + ".name"
		}
	}
	return ""
}

// identity names later keys only where they are set, so that the runs and nodes of earlier releases still match.
func (d *dakotaDialect) identity() map[string]string {
	identity := map[string]string{"aprepro": strconv.FormatBool(d.format == apreproFormat)}
	if d.format == jsonFormat {
		identity["parameters_format"] = jsonFormat
	}
	if d.config.VariableOrder == studyOrder {
		identity["variable_order"] = studyOrder
	}
	if len(d.config.AnalysisComponents) > 0 {
		identity["analysis_components"] = launch.Digest(fmt.Sprintf("%q", d.config.AnalysisComponents))
	}
	return identity
}

func (d *dakotaDialect) prepare(task work.Task, slot int, in *launch.Folder, args []string) (*invocation, error) {
	parametersFile, resultsFile := d.parameters, d.results
	if d.config.FileTag {
		tag := "." + strconv.FormatUint(task.ID, 10)
		parametersFile, resultsFile = parametersFile+tag, resultsFile+tag
	}
	text := d.parametersText(task)
	call := &invocation{
		env: []string{
			"DAKOTA_PARAMETERS_FILE=" + parametersFile, "DAKOTA_RESULTS_FILE=" + resultsFile,
			"PATH=" + in.Path + string(os.PathListSeparator) + d.searchPath(slot),
		},
		sent: parametersFile + ":\n" + text,
		succeeded: func(exitCode int) bool {
			return exitCode >= 0 && exitCode != dakotaAbort && exitCode != launch.ExitLater
		},
		outcome: func() (problems.Outcome, string, error) {
			results, err := textfile.Read(filepath.Join(in.Path, resultsFile), maxResultsBytes)
			if errors.Is(err, fs.ErrNotExist) {
				err = fmt.Errorf("%w %s, which %s names", errNoOutput, resultsFile, d.resultsArgument())
			}
			if err != nil {
				return problems.Outcome{}, "", err
			}
			outcome, err := d.parseResults(results)
			return outcome, resultsFile + ":\n" + results, err
		},
	}
	tokens := strings.NewReplacer("{PARAMETERS}", parametersFile, "{RESULTS}", resultsFile)
	for _, arg := range args {
		call.args = append(call.args, tokens.Replace(arg))
	}
	if !d.config.Verbatim {
		call.args = append(call.args, parametersFile, resultsFile)
	}
	return call, in.Write(parametersFile, text, 0o644)
}

func (d *dakotaDialect) resultsArgument() string {
	if d.config.Verbatim {
		return "{RESULTS} in the command"
	}
	return "its last argument"
}
