package deck

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/evaluator/plugin/number"
	"github.com/manyfront/manyfront/internal/study/options"
)

// A Rule says where one value is in a simulator's output.
type Rule struct {
	Name      string `yaml:"name" required:"true" doc:"The objective, constraint or output."`
	File      string `yaml:"file" doc:"The file in the work folder to read; standard output if left out."`
	After     string `yaml:"after" doc:"Text that the value follows."`
	Skip      int    `yaml:"skip" min:"0" doc:"How many lines below that text the value is."`
	Pattern   string `yaml:"pattern" doc:"A regular expression for one line, whose first group is the value."`
	Field     int    `yaml:"field" min:"1" doc:"Which field holds the value, counted from 1."`
	Column    string `yaml:"column" doc:"The heading of the table column that holds the value."`
	Separator string `yaml:"separator" doc:"What parts the fields; blanks and = : ; | if left out."`
	Take      string `yaml:"take" enum:"last,first,min,max,sum,mean" doc:"Which of several values counts; the last if left out."`
}

// CompilePattern compiles a regular expression that is matched against single lines.
func CompilePattern(pattern string) (*regexp.Regexp, error) {
	compiled, err := regexp.Compile(pattern)
	if err != nil {
		return nil, options.Errorf("pattern", "%w; the syntax is RE2, best written in single quotes", err)
	}
	if strings.Contains(pattern, "\n") || lineBreak.MatchString(pattern) {
		return nil, options.Errorf("pattern", "a pattern matches within one line; reach a later line with the keys after and skip")
	}
	return compiled, nil
}

var lineBreak = regexp.MustCompile(`^(?:[^\\\[]|\\.|\[[^\]]*\])*\\n`)

// A Finder is a checked [Rule].
type Finder struct {
	Rule
	pattern *regexp.Regexp
}

// Compile checks the rule.
func (r Rule) Compile() (*Finder, error) {
	f := &Finder{Rule: r}
	switch {
	case r.Skip > 0 && r.After == "":
		return nil, options.Errorf("skip", "skip counts lines below the text in after; give that too")
	case r.Column != "" && (r.Field > 0 || r.After != "" || r.Pattern != ""):
		return nil, options.Errorf("column", "a heading picks the value itself; remove it, or field, after and pattern")
	case r.Pattern == "":
		return f, nil
	case r.Field > 0 || r.Separator != "":
		return nil, options.Errorf("pattern", "a pattern picks the value itself; remove it, or field and separator")
	}
	var err error
	if f.pattern, err = CompilePattern(r.Pattern); err == nil && f.pattern.NumSubexp() == 0 {
		err = options.Errorf("pattern", `the pattern has no group; put the value in parentheses, as in 'cost = (\S+)'`)
	}
	return f, err
}

// A Search applies a [Finder] to the lines of one output.
type Search struct {
	*Finder
	line int
	// index and separator are as the rule gives them, or as the heading shows them.
	index     int
	separator string
	headed    bool
	// awaiting is set from the text in After to its value, and toSkip counts down to that.
	awaiting bool
	toSkip   int

	seen  bool
	count int
	value float64
	err   error
}

// Begin starts on an output.
func (f *Finder) Begin() *Search {
	return &Search{Finder: f, index: max(f.Field, 1) - 1, separator: f.Separator}
}

// Read takes the next line.
func (s *Search) Read(line string) {
	s.line++
	if s.Column != "" && (s.readHeading(line) || !s.headed) {
		return
	}
	if s.After == "" {
		s.look(line)
		return
	}
	if s.toSkip > 0 {
		s.toSkip--
	} else if _, rest, found := strings.Cut(line, s.After); found {
		line, s.awaiting, s.toSkip = rest, true, s.Skip
	}
	if s.awaiting && s.toSkip == 0 && s.look(line) {
		s.awaiting = false
	}
}

// readHeading reports whether the line heads a table with the wanted column.
func (s *Search) readHeading(line string) bool {
	if !strings.Contains(line, s.Column) {
		return false
	}
	separators, before := []string{",", ";", "\t", ""}, s.separator
	if s.Separator != "" {
		separators = []string{s.Separator}
	}
	for _, s.separator = range separators {
		if index := slices.Index(s.fields(strings.TrimLeft(line, "#% ")), s.Column); index >= 0 {
			s.index, s.headed = index, true
			return true
		}
	}
	s.separator = before
	return false
}

// look reports whether the line settled a value, well or badly.
func (s *Search) look(line string) bool {
	if s.pattern != nil {
		matches := s.pattern.FindAllStringSubmatchIndex(line, -1)
		found := false
		for _, at := range matches {
			if at[2] >= 0 && (!found || s.After == "") {
				s.record(wholeNumber(line, at[2], at[3]))
				found = true
			}
		}
		return found
	}
	fields, index := s.fields(line), s.index
	switch {
	case len(fields) == 0 && s.Skip == 0:
		return false
	case s.After == "" && !holdsNumber(fields):
		return false // a heading or a comment
	case index >= len(fields):
		s.settle(0, fmt.Errorf("line %d has no field %d: %s", s.line, index+1, quote(line)))
	default:
		s.record(fields[index])
	}
	return true
}

func holdsNumber(fields []string) bool {
	for _, text := range fields {
		if _, ok := number.Parse(text); ok || text != "" && strings.Trim(text, "*") == "" {
			return true
		}
	}
	return false
}

var exponent = regexp.MustCompile(`^[dDeE][-+]?\d+`)

// wholeNumber returns line[from:to] with any exponent that the pattern left
// behind, lest [\d.]+ read 1.0D+03 as 1.
func wholeNumber(line string, from, to int) string {
	return strings.TrimSpace(line[from:to] + exponent.FindString(line[to:]))
}

func (s *Search) fields(line string) []string {
	if s.separator == "" {
		// A comma between digits may be a decimal one, so it parts nothing.
		return strings.FieldsFunc(strings.ReplaceAll(line+" ", ", ", " "), func(r rune) bool {
			return r <= ' ' || r == '\u00a0' || strings.ContainsRune("=:;|", r)
		})
	}
	if s.After != "" && s.Skip == 0 {
		line = strings.TrimPrefix(strings.TrimLeft(line, `" `), s.separator)
	}
	if strings.TrimSpace(line) == "" {
		return nil
	}
	fields := splitOutsideQuotes(line, s.separator)
	for i, text := range fields {
		fields[i] = strings.Trim(text, " \t\"")
	}
	return fields
}

func splitOutsideQuotes(line, separator string) []string {
	var fields []string
	start, end, quotes := 0, 0, 0
	for part := range strings.SplitSeq(line, separator) {
		end += len(part)
		if quotes += strings.Count(part, `"`); quotes%2 == 0 || end == len(line) {
			fields, start = append(fields, line[start:end]), end+len(separator)
		}
		end += len(separator)
	}
	return fields
}

func (s *Search) record(text string) {
	value, ok := number.Parse(text)
	switch {
	case ok:
		s.settle(value, nil)
	case strings.Contains(text, "**"):
		s.settle(0, fmt.Errorf("line %d has %s, so the value overflowed the model's output format", s.line, quote(text)))
	case strings.Contains(text, ","):
		s.settle(0, fmt.Errorf(`line %d has %s, which is not a number; have the model write plain numbers with a decimal point, or set separator`, s.line, quote(text)))
	default:
		s.settle(0, fmt.Errorf("line %d has %s, which is not a number; adjust field, skip or pattern", s.line, quote(text)))
	}
}

func (s *Search) settle(value float64, err error) {
	s.count++
	switch {
	case !s.seen || s.Take == "" || s.Take == "last":
		s.seen, s.value, s.err = true, value, err
	case s.Take == "first" || s.err != nil:
	case err != nil:
		s.err = err
	case s.Take == "min":
		s.value = min(s.value, value)
	case s.Take == "max":
		s.value = max(s.value, value)
	default:
		s.value += value
	}
}

// Value returns what was found, once every line is read.
func (s *Search) Value() (float64, error) {
	switch {
	case s.awaiting && (!s.seen || s.Take != "first"):
		return 0, fmt.Errorf("no value follows the last %s", quote(s.After))
	case s.seen && s.Take == "mean":
		return s.value / float64(s.count), s.err
	case s.seen:
		return s.value, s.err
	case s.Column != "" && !s.headed:
		return 0, fmt.Errorf("no column has the heading %s", quote(s.Column))
	case s.After != "":
		return 0, fmt.Errorf("no line holds %s", quote(s.After))
	case s.pattern != nil:
		return 0, fmt.Errorf("no line matches '%s'", s.Pattern)
	default:
		return 0, errors.New("no line has a number as a field; check the separator")
	}
}
