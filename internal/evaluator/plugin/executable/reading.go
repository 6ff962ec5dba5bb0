package executable

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/problems"
)

var errNoOutput = errors.New("the model did not write")

// A reading gathers the outputs of one evaluation under the protocol files.
type reading struct {
	*filesDialect
	searches []*deck.Search
	alarm    error
	// later is the first match of an alarm that means "not now".
	later error
}

func (d *filesDialect) newReading() *reading {
	r := &reading{filesDialect: d}
	for _, finder := range d.finders {
		r.searches = append(r.searches, finder.Begin())
	}
	return r
}

func (d *filesDialect) filesToRead() []string {
	var names []string
	for _, rule := range d.config.Outputs {
		names = append(names, rule.File)
	}
	for _, alarm := range d.config.FailOn {
		names = append(names, alarm.File)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

func sourceName(file string) string { return cmp.Or(file, "standard output") }

// reader returns what takes the lines of a file, or of standard output for "".
func (r *reading) reader(file string) func([]byte) {
	searches := slices.DeleteFunc(slices.Clone(r.searches), func(s *deck.Search) bool { return s.File != file })
	return func(data []byte) {
		if !utf8.Valid(data) {
			data, _ = charmap.Windows1252.NewDecoder().Bytes(data) // it has a character for every byte
		}
		line := string(data)
		for _, search := range searches {
			search.Read(line)
		}
		for i, pattern := range r.alarms {
			alarm, raised := &r.config.FailOn[i], &r.alarm
			if alarm.Later {
				raised = &r.later
			}
			if *raised == nil && alarm.File == file && pattern.MatchString(line) {
				*raised = fmt.Errorf("%s matches fail_on: %s", sourceName(file), launch.Excerpt(line))
			}
		}
	}
}

func (r *reading) finish(dir string) (problems.Outcome, string, error) {
	var shown strings.Builder
	unread := map[string]error{}
	for _, name := range r.filesToRead() {
		var tail process.Tail
		if unread[name] = scanFile(dir, name, &tail, r.reader(name)); unread[name] == nil {
			fmt.Fprintf(&shown, "%s:\n%s\n", name, strings.TrimRight(tail.String(), "\r\n"))
		}
	}
	if err := cmp.Or(r.later, r.alarm); err != nil {
		return problems.Outcome{}, shown.String(), err
	}
	values := make([]float64, len(r.searches))
	var missing error
	for i, search := range r.searches {
		err := unread[search.File]
		if err == nil {
			values[i], err = search.Value()
		}
		if err != nil {
			values[i] = math.NaN()
			missing = cmp.Or(missing, fmt.Errorf("%s cannot be read from %s: %w", describeOutput(r.spec, i), sourceName(search.File), err))
		}
	}
	outcome, err := outcomeOf(r.spec, values)
	if missing != nil && r.spec.Violation(outcome.Constraints) == 0 {
		return problems.Outcome{}, shown.String(), missing
	}
	return outcome, shown.String(), err
}

// excuse also reads the files of a program whose exit status has already failed it.
func (r *reading) excuse(dir string) error {
	for _, alarm := range r.config.FailOn {
		if r.later == nil && alarm.Later && alarm.File != "" {
			_ = scanFile(dir, alarm.File, &process.Tail{}, r.reader(alarm.File)) // a missing file excuses nothing
		}
	}
	return r.later
}

func scanFile(dir, name string, tail *process.Tail, each func([]byte)) error {
	path := filepath.Join(dir, name)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%w that file", errNoOutput)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := &process.Lines{Each: each}
	defer lines.Flush()
	_, err = io.Copy(io.MultiWriter(tail, lines), asUTF8(file))
	return err
}

// asUTF8 decodes UTF-16, as PowerShell writes it, without holding the file in memory.
func asUTF8(file io.Reader) io.Reader {
	buffered := bufio.NewReader(file)
	var fallback transform.Transformer = transform.Nop
	if start, _ := buffered.Peek(4); len(start) == 4 && start[0] != 0 && start[1] == 0 && start[3] == 0 {
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder()
	}
	return transform.NewReader(buffered, unicode.BOMOverride(fallback))
}
