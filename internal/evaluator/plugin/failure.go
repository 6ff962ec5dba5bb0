package plugin

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	logTailBytes  = 2500
	excerptBytes  = 200
	raiseTimeout  = "raise evaluator.timeout if the model needs longer"
	talkativeFrom = 4 << 20
)

// A transcript gathers a process's output in bounded memory.
type transcript struct {
	both, stderr process.Tail
	limit        int64
	flooded      chan struct{}
	flood        sync.Once
}

func (l *launcher) newTranscript() *transcript {
	return &transcript{limit: int64(min(l.MaxOutputMiB, 1<<30)) << 20, flooded: make(chan struct{})}
}

func (t *transcript) Write(data []byte) (int, error) {
	n, err := t.both.Write(data)
	if t.both.Total() > t.limit {
		t.flood.Do(func() { close(t.flooded) })
	}
	return n, err
}

func (t *transcript) errorWriter() io.Writer { return io.MultiWriter(t, &t.stderr) }

func (t *transcript) reset() {
	t.both.Reset()
	t.stderr.Reset()
}

func (t *transcript) floodError() error {
	return fmt.Errorf("the model floods its output: it printed over %d MiB, perhaps in an endless loop; "+
		"make it print less, or raise evaluator.max_output_mib", t.limit>>20)
}

// timeoutError explains a timeout by a flood, if there was one, or else gives the remedy.
func (t *transcript) timeoutError(remedy string) error {
	if total := t.both.Total(); total > talkativeFrom {
		remedy = fmt.Sprintf("it floods its output (%d MiB), perhaps in an endless loop; make it print less, or %s", total>>20, raiseTimeout)
	}
	return fmt.Errorf("the model was stopped; %s", remedy)
}

// exitError says how a process ended, with its last words.
func (t *transcript) exitError(subject string, p *process.Process, when string) error {
	text := subject + " " + p.Ending() + when
	if last := telltale(t.stderr.String()); last != "" {
		text += ": " + last
	} else if last := telltale(t.both.String()); last != "" {
		text += ": " + last
	}
	return fmt.Errorf("%s", text)
}

var alarming = regexp.MustCompile(`(?i)error|exception|fatal|panic|fault|cannot|can't|not found`)

// telltale picks the line that best explains a crash: the last one that is alarming
// and not part of an indented trace, or else the last.
func telltale(log string) string {
	lines := strings.FieldsFunc(tailOf(log), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range slices.Backward(lines) {
		if line[0] > ' ' && alarming.MatchString(line) {
			return excerpt(line)
		}
	}
	if len(lines) == 0 {
		return ""
	}
	return excerpt(lines[len(lines)-1])
}

func excerpt(text string) string {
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

// failure adds to the cause the tail of the log, and the folder if that is kept.
func (f *folder) failure(cause error, sent string, t *transcript) error {
	log, details := t.both.String(), ""
	if strings.HasPrefix(log, "\xff\xfe") || strings.Contains(log, "\r\x00\n\x00") {
		details = "\nthe model prints UTF-16; have it print UTF-8"
	} else if tail := tailOf(log); tail != "" {
		details = "\n" + human.Text(tail) + f.missingFileHint(tail)
	}
	if f.keepFailed() {
		f.record(cause.Error(), sent, log)
		details += "\nwork folder: " + f.path
	}
	return fmt.Errorf("%w%s", cause, details)
}

var (
	fileComplaint = regexp.MustCompile(`(?i).*(no such file|not found|cannot open|can't open|could not (open|find)|does not exist|no module named).*`)
	fileWord      = regexp.MustCompile(`[\pL\d_][\pL\d_.-]*`)
)

// missingFileHint spots a model that expects to run in the study's folder.
func (f *folder) missingFileHint(log string) string {
	exists := func(dir, name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	}
	complaints := strings.Join(fileComplaint.FindAllString(log, -1), "\n")
	// Full paths are not the trouble, and their parts could be mistaken for it.
	complaints = regexp.MustCompile(regexp.QuoteMeta(f.owner.studyDir)+`\S*`).ReplaceAllString(complaints, "")
	for _, word := range fileWord.FindAllString(complaints, -1) {
		for _, name := range []string{word, word + ".py"} {
			if exists(f.owner.studyDir, name) && !exists(f.path, name) {
				return fmt.Sprintf("\n%q is beside the study, but the model runs in a work folder; add it to evaluator.link", name)
			}
		}
	}
	return ""
}
