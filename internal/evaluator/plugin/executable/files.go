package executable

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/text/textfile"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const maxTemplateBytes = 256 << 20

type filesDialect struct {
	spec   *problems.Spec
	config *plugin.Config
	inputs []renderedInput
	args   []*deck.Template
	// finders are in the order of [specs.OutputNames].
	finders []*deck.Finder
	alarms  []*regexp.Regexp
}

type renderedInput struct {
	*deck.Template
	name string
	mode fs.FileMode
}

func openFiles(l *launch.Launcher, spec, declared problems.Spec) (work.Model, error) {
	d := &filesDialect{spec: withFurtherOutputs(spec, l.Outputs), config: &l.Config}
	syntax := &deck.Syntax{Open: "{{", Close: "}}", Variables: spec.Variables, Derived: len(declared.Derived), StudyDir: l.Dir}
	if l.Delimiters != nil {
		syntax.Open, syntax.Close = l.Delimiters[0], l.Delimiters[1]
	}
	if err := cmp.Or(d.loadInputs(l.Workspace, syntax), d.compileOutputs(l.Workspace)); err != nil {
		return nil, err
	}
	written := d.filesToRead()
	for _, input := range d.inputs {
		written = append(written, input.name)
	}
	l.LocateArgs(written...)
	if err := d.parseCommand(l.Args, syntax); err != nil {
		return nil, err
	}
	unused := d.unused()
	if len(unused) == len(spec.Variables) {
		return nil, options.Errorf("inputs", "no variable reaches the model; put placeholders such as %s%s%s in a template under inputs, or in the command",
			syntax.Open, spec.Variables[0].Name, syntax.Close)
	}
	usedByFormulas := sheet.UsedByFormulas(declared)
	if unused = slices.DeleteFunc(unused, func(name string) bool { return usedByFormulas[name] }); len(unused) > 0 {
		l.Host.Log().Warn("no template or argument has a placeholder for: " + launch.Excerpt(strings.Join(unused, ", ")))
	}
	return newOneShot(l, spec, d)
}

func (d *filesDialect) loadInputs(w *launch.Workspace, syntax *deck.Syntax) error {
	for i, input := range d.config.Inputs {
		key, name := plugin.ItemKey("inputs", i), input.Name()
		if err := w.RefuseOverwrite(key, name); err != nil {
			return err
		}
		if slices.ContainsFunc(d.inputs, func(other renderedInput) bool { return other.name == name }) {
			return options.Errorf(key, "an earlier input is also written to %q; give another name under file", name)
		}
		text, mode, err := readTemplate(input.Template)
		if err != nil {
			return options.Within(key+".template", err)
		}
		template, err := syntax.Parse(text)
		if err != nil {
			return options.Errorf(key+".template", "%s, %w", input.Template, err)
		}
		d.inputs = append(d.inputs, renderedInput{template, name, mode})
	}
	return nil
}

// readTemplate keeps the line ends and code page, on which a simulator may depend.
func readTemplate(path string) (string, fs.FileMode, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "", 0, fmt.Errorf("there is no file %s; a relative path starts at the study's folder", path)
	}
	if info.Size() > maxTemplateBytes {
		return "", 0, fmt.Errorf("%s is over %d MiB; move the part without placeholders to a linked file", path, maxTemplateBytes>>20)
	}
	data, err := os.ReadFile(path)
	text := strings.TrimPrefix(string(data), "\uFEFF")
	if err == nil && bytes.IndexByte(data, 0) >= 0 {
		if text, err = textfile.Decode(data); err != nil {
			err = fmt.Errorf("%s: %w", path, err)
		}
	}
	return text, info.Mode().Perm() | 0o600, err
}

// withFurtherOutputs declares what is read beyond the study's names. While one of those
// is not read, a further name is more likely a misspelling, and is left to be refused.
func withFurtherOutputs(spec problems.Spec, rules []deck.Rule) *problems.Spec {
	names := specs.OutputNames(&spec)
	for _, name := range names {
		if !slices.ContainsFunc(rules, func(rule deck.Rule) bool { return rule.Name == name }) {
			return &spec
		}
	}
	for _, rule := range rules {
		if !slices.Contains(names, rule.Name) {
			names, spec.Outputs = append(names, rule.Name), append(slices.Clip(spec.Outputs), problems.Output{Name: rule.Name})
		}
	}
	return &spec
}

func (d *filesDialect) compileOutputs(w *launch.Workspace) error {
	names := specs.OutputNames(d.spec)
	d.finders = make([]*deck.Finder, len(names))
	for i, rule := range d.config.Outputs {
		key, place := plugin.ItemKey("outputs", i), slices.Index(names, rule.Name)
		if place < 0 {
			return options.Errorf(key+".name", "%q is neither an objective nor a constraint; %s", rule.Name, human.Remedy(rule.Name, names))
		}
		if d.finders[place] != nil {
			return options.Errorf(key+".name", "%q is read twice; remove one entry", rule.Name)
		}
		var err error
		if d.finders[place], err = rule.Compile(); err == nil && rule.File != "" {
			err = w.RefuseOverwrite("file", rule.File)
		}
		if err != nil {
			return options.Within(key, err)
		}
	}
	if place := slices.Index(d.finders, nil); place >= 0 {
		return options.Errorf("outputs", "nothing says where to read %s; add an entry under outputs, such as {name: %s, file: out.txt, after: TOTAL}",
			describeOutput(d.spec, place), names[place])
	}
	for i, alarm := range d.config.FailOn {
		pattern, err := deck.CompilePattern(alarm.Pattern)
		if err == nil && alarm.File != "" {
			err = w.RefuseOverwrite("file", alarm.File)
		}
		if err != nil {
			return options.Within(plugin.ItemKey("fail_on", i), err)
		}
		d.alarms = append(d.alarms, pattern)
	}
	return nil
}

var (
	// scriptFlag precedes an argument that an interpreter takes as code.
	scriptFlag = regexp.MustCompile(`^(?i)(-[a-z]{0,3}c|/c|-command)$`)
	shell      = regexp.MustCompile(`^(?i)((ba|da|z|k|c|tc|fi|pw)?sh|cmd|powershell|python[\d.]*)(\.exe)?$`)
)

func (d *filesDialect) parseCommand(args []string, syntax *deck.Syntax) error {
	interpreted := false
	for i, arg := range args {
		template, err := syntax.Parse(arg)
		if err != nil {
			return options.Within(plugin.ItemKey("command", i), err)
		}
		d.args = append(d.args, template)
		if interpreted && scriptFlag.MatchString(args[i-1]) {
			unfit := func(variable int, value string) bool {
				return template.Uses(variable) && !launch.PlainWord.MatchString(value)
			}
			if err := refuseChoices(d.spec, unfit, `the command would run it as code; pass it as an argument of its own, which a shell reads as "$1"`); err != nil {
				return err
			}
		}
		interpreted = interpreted || shell.MatchString(filepath.Base(arg))
	}
	return nil
}

// unused lists the variables that neither reach the model nor switch others on.
func (d *filesDialect) unused() []string {
	switches := map[int]bool{}
	for _, variable := range d.spec.Variables {
		for _, condition := range variable.When {
			switches[condition.Variable] = true
		}
	}
	var names []string
	for i, variable := range d.spec.Variables {
		if !switches[i] && !slices.ContainsFunc(d.inputs, func(input renderedInput) bool { return input.Uses(i) }) &&
			!slices.ContainsFunc(d.args, func(arg *deck.Template) bool { return arg.Uses(i) }) {
			names = append(names, variable.Name)
		}
	}
	return names
}

func (d *filesDialect) identity() map[string]string {
	var rules []any
	for _, finder := range d.finders {
		rules = append(rules, finder.Rule)
	}
	// Whether an alarm means "not now" decides no outcome.
	var alarms []struct{ file, pattern string }
	for _, alarm := range d.config.FailOn {
		alarms = append(alarms, struct{ file, pattern string }{alarm.File, alarm.Pattern})
	}
	return map[string]string{"output rules": launch.Digest([]any{rules, alarms, d.config.ExitCodes, d.config.Delimiters})}
}

func (d *filesDialect) prepare(task work.Task, slot int, in *launch.Folder, _ []string) (*invocation, error) {
	reading := d.newReading()
	call := &invocation{
		line: reading.reader(""),
		succeeded: func(exitCode int) bool {
			return slices.Contains(d.config.ExitCodes, exitCode) || len(d.config.ExitCodes) == 0 && exitCode == 0
		},
		outcome: func() (problems.Outcome, string, error) { return reading.finish(in.Path) },
		excuse:  func() error { return reading.excuse(in.Path) },
	}
	for _, template := range d.args {
		arg, err := template.Render(task.ID, slot, task.Point)
		if err != nil {
			return nil, err
		}
		call.args = append(call.args, arg)
	}
	call.sent = fmt.Sprintf("command: %q\n", call.args)
	for _, input := range d.inputs {
		text, err := input.Render(task.ID, slot, task.Point)
		if err != nil {
			return nil, errors.New(input.name + ": " + err.Error())
		}
		if err := in.Write(input.name, text, input.mode); err != nil {
			return nil, err
		}
		const shownBytes = 16 << 10
		call.sent += input.name + ":\n" + strings.TrimRight(text[:min(len(text), shownBytes)], "\r\n") + "\n"
	}
	return call, nil
}
