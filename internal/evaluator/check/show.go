package check

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	// Of longer text, this many lines are shown from either end.
	endLines  = 10
	lineBytes = 400
)

// printf keeps a model's control characters from the terminal.
func (c *Checker) printf(format string, args ...any) {
	fmt.Fprint(c.out, human.Text(fmt.Sprintf(format, args...)))
}

func (c *Checker) showPoint(spec *problems.Spec, point problems.Point) {
	var pairs []string
	for i, variable := range spec.Variables {
		text := variable.Format(point[i])
		if variable.Kind == problems.Choice {
			text = strconv.Quote(text)
		}
		pairs = append(pairs, variable.Name+" = "+text)
	}
	c.showValues("variables", pairs)
}

func (c *Checker) showResult(spec *problems.Spec, result *work.Result) {
	c.mu.Lock()
	sent, received := c.sent, c.received
	c.sent, c.received = "", ""
	c.mu.Unlock()
	c.showText("sent", sent)
	c.showText("received", received)
	if result.Failed() {
		// The log has been shown, so only what follows it is new.
		shown := strings.Split(human.Text(received), "\n")
		lines := strings.Split(result.Error, "\n")
		rest := slices.DeleteFunc(lines[1:], func(line string) bool { return slices.Contains(shown, line) })
		c.showLines("FAILED", append(lines[:1], rest...))
		return
	}
	var objectives, constraints []string
	for i, value := range result.Outcome.Objectives {
		o := &spec.Objectives[i]
		objectives = append(objectives, withVerdict(problems.Constraint{Name: o.Name, Min: o.Min, Max: o.Max}, value))
	}
	for i, value := range result.Outcome.Constraints {
		constraints = append(constraints, withVerdict(spec.Constraints[i], value))
	}
	c.showValues("objectives", objectives)
	c.showValues("constraints", constraints)
	var outputs []string
	for _, name := range slices.SortedFunc(maps.Keys(result.Outcome.Outputs), work.CompareOutputs) {
		outputs = append(outputs, fmt.Sprintf("%s = %v", name, result.Outcome.Outputs[name]))
	}
	c.showValues("outputs", outputs)
	if work.OutputsAtLimit(spec, result.Outcome.Outputs) {
		c.showLines("", []string{work.OutputLimitAdvice})
	}
	c.showValues("files", c.files)
	c.showLines("took", []string{human.Duration(result.Seconds)})
}

func withVerdict(limit problems.Constraint, value float64) string {
	switch {
	case math.IsNaN(value):
		return limit.Name + " is not given"
	case limit.Min == nil && limit.Max == nil:
		return fmt.Sprintf("%s = %v", limit.Name, value)
	case limit.Excess(value) > 0:
		return fmt.Sprintf("%s = %v (violated)", limit.Name, value)
	}
	return fmt.Sprintf("%s = %v (holds)", limit.Name, value)
}

func (c *Checker) showValues(label string, pairs []string) {
	if len(pairs) > shownValues && !c.Full {
		pairs = append(pairs[:shownValues], fmt.Sprintf("and %d more", len(pairs)-shownValues))
	}
	if len(pairs) > 0 {
		c.showLines(label, []string{strings.Join(pairs, ", ")})
	}
}

func (c *Checker) showText(label, text string) {
	if text = strings.TrimRight(text, "\r\n"); text == "" {
		return
	}
	lines := strings.Split(text, "\n")
	if !c.Full {
		if hidden := len(lines) - 2*endLines; hidden > 1 {
			lines = slices.Replace(lines, endLines, endLines+hidden, fmt.Sprintf("… %d more lines, which --full shows", hidden))
		}
		for i, line := range lines {
			if len(line) > lineBytes {
				lines[i] = strings.ToValidUTF8(line[:lineBytes], "") + "…"
			}
		}
	}
	c.showLines(label, lines)
}

func (c *Checker) showLines(label string, lines []string) {
	for _, line := range lines {
		c.printf("  %-12s %s\n", label, line)
		label = ""
	}
}
