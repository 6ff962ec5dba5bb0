package launch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

const (
	logTailBytes  = 2500
	excerptBytes  = 200
	talkativeFrom = 4 << 20
)

// RaiseTimeout is the usual remedy for a timeout.
const RaiseTimeout = "raise evaluator.timeout if the model needs longer"

// FloodError explains output over the limit.
func (t *Transcript) FloodError() error {
	return fmt.Errorf("the model floods its output: it printed over %d MiB, perhaps in an endless loop; "+
		"make it print less, or raise evaluator.max_output_mib", t.limit>>20)
}

// TimeoutError explains a timeout by a flood, if there was one, or else gives the remedy.
func (t *Transcript) TimeoutError(remedy string) error {
	if total := t.both.Total(); total > talkativeFrom {
		remedy = fmt.Sprintf("it floods its output (%d MiB), perhaps in an endless loop; make it print less, or %s", total>>20, RaiseTimeout)
	}
	return fmt.Errorf("the model was stopped; %s", remedy)
}

// ExitError says how a process ended, with its last words.
func (t *Transcript) ExitError(subject string, p *process.Process, when string) error {
	text := subject + " " + p.Ending() + when
	if last := telltale(t.stderr.String()); last != "" {
		text += ": " + last
	} else if last := telltale(t.both.String()); last != "" {
		text += ": " + last
	}
	if p.ExitCode() == ExitLater {
		return NotNow(errors.New(text))
	}
	return errors.New(text)
}

var alarming = regexp.MustCompile(`(?i)error|exception|fatal|panic|fault|cannot|can't|not found`)

// telltale picks the line that best explains a crash: the last one that is alarming
// and not part of an indented trace, or else the last.
func telltale(log string) string {
	lines := strings.FieldsFunc(tailOf(log), func(r rune) bool { return r == '\n' || r == '\r' })
	// Open MPI and many solvers rule off their messages.
	lines = slices.DeleteFunc(lines, func(line string) bool { return strings.Trim(line, "-=*#_ \t") == "" })
	for _, line := range slices.Backward(lines) {
		if line[0] > ' ' && alarming.MatchString(line) {
			return Excerpt(line)
		}
	}
	if len(lines) == 0 {
		return ""
	}
	return Excerpt(lines[len(lines)-1])
}

// Excerpt returns the start of text, as one safe line.
func Excerpt(text string) string {
	if text = strings.TrimSpace(text); len(text) > excerptBytes {
		text = strings.ToValidUTF8(text[:excerptBytes], "") + "…"
	}
	return human.Line(text)
}

func tailOf(log string) string {
	if log = strings.TrimSpace(log); len(log) > logTailBytes {
		return "…" + strings.ToValidUTF8(log[len(log)-logTailBytes:], "")
	}
	return log
}

// Failure adds to the cause the tail of the log, and the folder if that is kept.
func (f *Folder) Failure(cause error, sent string, t *Transcript) error {
	log, details := t.both.String(), ""
	if strings.HasPrefix(log, "\xff\xfe") || strings.Contains(log, "\r\x00\n\x00") {
		details = "\nthe model prints UTF-16; have it print UTF-8"
	} else if tail := tailOf(log); tail != "" {
		details = "\n" + human.Text(tail) + f.missingFileHint(tail)
	}
	if !errors.Is(cause, work.ErrLater) && f.keepFailed() {
		f.Record(cause.Error(), sent, log)
		details += "\nwork folder: " + f.Path
	}
	return fmt.Errorf("%w%s", cause, details)
}

var (
	fileComplaint = regexp.MustCompile(`(?i).*(no such file|not found|cannot open|can't open|could not (open|find)|does not exist|no module named).*`)
	fileWord      = regexp.MustCompile(`[\pL\d_][\pL\d_.-]*`)
)

// missingFileHint spots a model that expects to run in the study's folder.
func (f *Folder) missingFileHint(log string) string {
	exists := func(dir, name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	complaints := strings.Join(fileComplaint.FindAllString(log, -1), "\n")
	// Full paths are not the trouble, and their parts could be mistaken for it.
	complaints = regexp.MustCompile(regexp.QuoteMeta(f.owner.studyDir)+`\S*`).ReplaceAllString(complaints, "")
	for _, word := range fileWord.FindAllString(complaints, -1) {
		for _, name := range []string{word, word + ".py"} {
			if exists(f.owner.studyDir, name) && !exists(f.Path, name) {
				return fmt.Sprintf("\n%q is beside the study, but the model runs in a work folder; add it to evaluator.link", name)
			}
		}
	}
	return ""
}
