package study

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/formula"
	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// checkFormulas validates a problem, with the text of its formulas.
func checkFormulas(spec problems.Spec) error {
	err := spec.Validate()
	if err == nil && !specs.Plain(&spec) {
		_, err = sheet.New(spec)
	}
	return err
}

// CheckTarget refuses a stop.target that names anything but the problem's objectives. Every error is an [*Error].
func (s *Study) CheckTarget(spec *problems.Spec) error {
	var objectives []string
	for _, objective := range spec.Objectives {
		objectives = append(objectives, objective.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Stop.Target)) {
		if !slices.Contains(objectives, name) {
			return s.Locate(options.Errorf("stop.target."+name, "%s is not an objective; %s", quote(name), human.Remedy(name, objectives)))
		}
	}
	return nil
}

// withinFormula returns the node, or for a mistake in its formula, one at the
// line and column of that mistake. Quotes, folded lines and escapes put more
// characters in the file than in the value, so the two are read side by side.
func (d *document) withinFormula(node *yaml.Node, err error) *yaml.Node {
	mistake, ok := errors.AsType[*formula.Error](err)
	lines, value := strings.Split(d.text, "\n"), []rune(node.Value)
	if !ok || d.origins[node] != nil || node.Kind != yaml.ScalarNode || mistake.Offset >= len(value) {
		return node
	}
	wanted := slices.DeleteFunc(value[:mistake.Offset+1], unicode.IsSpace)
	line, column := node.Line-1, node.Column-1
	if node.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0 {
		line, column = line+1, 0
	} else if node.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 {
		column++
	}
	for ; line >= 0 && line < len(lines) && len(wanted) > 0; line, column = line+1, 0 {
		for text := []rune(lines[line]); column < len(text); column++ {
			if text[column] != wanted[0] {
				continue
			}
			if wanted = wanted[1:]; len(wanted) == 0 {
				return &yaml.Node{Line: line + 1, Column: column + 1}
			}
		}
	}
	return node
}
