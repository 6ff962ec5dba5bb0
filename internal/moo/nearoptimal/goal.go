// Package nearoptimal defines which designs are nearly as good as the best, and which of
// their quantities matter. The search and the results share it.
package nearoptimal

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// A Goal is what a study asks about its near-optimal designs. The zero value asks nothing.
type Goal struct {
	Slack map[string]Slack `json:"slack,omitempty" yaml:"slack" doc:"By how much a near-optimal design may be worse in each objective named: an amount, or a per cent such as 5%."`
	By    []string         `json:"by,omitempty" yaml:"by" doc:"The variables and outputs whose near-optimal ranges matter; every variable if left out."`
}

// HasSlack reports whether the goal defines a near-optimal set.
func (g *Goal) HasSlack() bool { return len(g.Slack) > 0 }

// A Slack is what may be given up in one objective.
type Slack struct {
	Amount float64
	// Percent makes Amount a per cent of the size of a front design's value.
	Percent bool
}

// UnmarshalText reads "200" or "5%".
func (s *Slack) UnmarshalText(text []byte) error {
	number, percent := strings.CutSuffix(strings.TrimSpace(string(text)), "%")
	amount, err := strconv.ParseFloat(strings.ReplaceAll(strings.TrimSpace(number), "_", ""), 64)
	if err != nil || !(amount >= 0) || math.IsInf(amount, 0) {
		return fmt.Errorf("%q is no slack; give an amount of at least 0 in the objective's unit, such as 200, or a per cent, such as 5%%", human.Line(string(text)))
	}
	*s = Slack{amount, percent}
	return nil
}

// MarshalText writes what UnmarshalText reads.
func (s Slack) MarshalText() ([]byte, error) {
	text := strconv.AppendFloat(nil, s.Amount, 'g', -1, 64)
	if s.Percent {
		text = append(text, '%')
	}
	return text, nil
}

// RefineSchema states the two forms in the JSON Schema of a study.
func (Slack) RefineSchema(schema map[string]any) {
	schema["type"], schema["minimum"], schema["pattern"] = []string{"number", "string"}, 0, `^\+?[0-9.][0-9._]*([eE][-+]?[0-9]+)? *%?$`
}

// at returns the slack beside a front design with that value.
func (s Slack) at(value float64) float64 {
	if s.Percent {
		return math.Abs(value) * (s.Amount / 100)
	}
	return s.Amount
}

// Check returns an [options.Error] if the goal names something that the problem lacks.
func (g *Goal) Check(spec *problems.Spec) error {
	var objectives []string
	for _, objective := range spec.Objectives {
		objectives = append(objectives, objective.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(g.Slack)) {
		if !slices.Contains(objectives, name) {
			return options.Errorf("alternatives.slack."+name, "there is no objective %q; %s", name, human.Remedy(name, objectives))
		}
	}
	all := quantitiesOf(spec)
	for i, name := range g.By {
		if slices.ContainsFunc(all, func(q Quantity) bool { return q.goesBy(name) }) {
			continue
		}
		names := make([]string, len(all))
		for k := range all {
			names[k] = all[k].Name
		}
		return options.Errorf("alternatives.by."+strconv.Itoa(i), "there is no variable, derived value or declared output %q "+
			"(a value of the model must be listed under outputs); %s", name, human.Remedy(name, names))
	}
	return nil
}
