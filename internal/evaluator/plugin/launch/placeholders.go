package launch

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
)

const slotName, studyDirName = "slot", "study_dir"

// slotFormat is what may follow the slot's name: nothing, or a width as in C.
var slotFormat = regexp.MustCompile(`^(0?[1-9]?d)?$`)

// inlineProgram names the programs whose first argument is code that is full of braces.
var inlineProgram = regexp.MustCompile(`^([gmn]?awk|jq|sed)(\.exe)?$`)

// placeholderPattern matches a name between the marks, with an optional format.
// Other text between them, such as Docker's {{.Id}} or nested JSON, is no placeholder.
func placeholderPattern(delimiters []string) *regexp.Regexp {
	if delimiters == nil {
		delimiters = []string{"{{", "}}"}
	}
	return regexp.MustCompile(regexp.QuoteMeta(delimiters[0]) + ` *([\pL_][\pL\d_]*) *(?::([\w.+-]*)|([+*-] *\d+))? *` + regexp.QuoteMeta(delimiters[1]))
}

// parsePlaceholder gives the name of a match, and its format. Arithmetic, which
// users try for ports, stays part of the name, so that it is reported.
func (l *Launcher) parsePlaceholder(match string) (name, format string) {
	parts := l.placeholder.FindStringSubmatch(match)
	return parts[1] + parts[3], parts[2]
}

// checkPlaceholders refuses those that would reach the model as they stand.
func (l *Launcher) checkPlaceholders() error {
	var err error
	for _, name := range slices.Sorted(maps.Keys(l.Env)) {
		err = cmp.Or(err, l.checkText("env."+name, l.Env[name], false))
	}
	for i, arg := range l.Command {
		if l.Protocol != plugin.Files { // there the command is a template, with the variables too
			isCode := i > 0 && (inlineProgram.MatchString(filepath.Base(l.Command[0])) || slices.Contains([]string{"-c", "-e"}, l.Command[i-1]))
			err = cmp.Or(err, l.checkText(plugin.ItemKey("command", i), arg, isCode))
		}
	}
	return err
}

// checkText only warns of a word in braces in what may be code, unless it looks like ours.
func (l *Launcher) checkText(key, text string, isCode bool) error {
	isCode = isCode || strings.ContainsAny(l.placeholder.ReplaceAllString(text, ""), " \t\n")
	for _, match := range l.placeholder.FindAllString(text, -1) {
		name, format := l.parsePlaceholder(match)
		switch {
		case name == slotName && slotFormat.MatchString(format):
			l.UsesSlot = true
		case name == studyDirName && format == "":
		case strings.HasPrefix(name, slotName) && (name == slotName || strings.ContainsAny(name, "+*-")):
			return options.Errorf(key, "%s is not understood; the slot takes only a width, so 80{{slot:02d}} gives 8000, 8001 and so on", match)
		case isCode && !resembles(name, slotName) && !resembles(name, studyDirName):
			l.Host.Log().Warn(fmt.Sprintf("evaluator.%s holds %s, which is no placeholder and reaches the model as it stands", key, match))
		default:
			return options.Errorf(key, "there is no placeholder %s; %s; if the model is to get these braces, set evaluator.delimiters: ['<<', '>>']",
				match, human.Remedy(name, []string{slotName, studyDirName}))
		}
	}
	return nil
}

// resembles reports whether a name holds ours, or its letters in another order or case.
func resembles(name, ours string) bool {
	letters := func(word string) []rune {
		return slices.Sorted(slices.Values([]rune(strings.ReplaceAll(word, "_", ""))))
	}
	name = strings.ToLower(name)
	return strings.HasPrefix(name, ours) || slices.Equal(letters(name), letters(ours))
}

// fill replaces the placeholders that are ours.
func (l *Launcher) fill(text string, slot int) string {
	return l.placeholder.ReplaceAllStringFunc(strings.ReplaceAll(text, studyDirMark, l.Dir), func(match string) string {
		switch name, format := l.parsePlaceholder(match); name {
		case slotName:
			return fmt.Sprintf("%"+cmp.Or(format, "d"), slot)
		case studyDirName:
			return l.Dir
		default:
			return match
		}
	})
}

// ArgsFor returns Args as a slot runs them.
func (l *Launcher) ArgsFor(slot int) []string {
	args := make([]string, len(l.Args))
	for i, arg := range l.Args {
		args[i] = l.fill(arg, slot)
	}
	return args
}

// EnvFor returns what a slot's process adds to the environment.
func (l *Launcher) EnvFor(slot int) []string {
	env := mpiDefaults(l.Host.Slots)
	for name, value := range l.Env {
		env = append(env, name+"="+l.fill(value, slot))
	}
	return append(env, "MANYFRONT_EVAL_SLOT="+strconv.Itoa(slot))
}

// Getenv returns a variable of the environment as a slot's process has it.
func (l *Launcher) Getenv(name string, slot int) string {
	if value, given := l.Env[name]; given {
		return l.fill(value, slot)
	}
	return os.Getenv(name)
}
