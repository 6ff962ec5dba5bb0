package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
)

// The fixtures use every shape of option that the reader promises to take.

// clusters is a count, or auto for 0.
type clusters int

func (c *clusters) UnmarshalText(text []byte) error {
	if string(text) == "auto" {
		*c = 0
		return nil
	}
	count, err := strconv.Atoi(string(text))
	if err != nil {
		return errors.New("give a count or auto")
	}
	*c = clusters(count)
	return nil
}

type tolerance struct {
	Within float64 `yaml:"within" doc:"A share."`
	off    bool
}

func (a *tolerance) UnmarshalYAML(node *yaml.Node) error {
	if a.off = node.Kind == yaml.ScalarNode; a.off && node.Value != "off" {
		return errors.New("give off or within")
	}
	return nil
}

type common struct {
	Population int `yaml:"population" doc:"A count."`
}

type nichingOptions struct {
	common       `yaml:",inline"`
	Clusters     clusters  `yaml:"clusters" doc:"A count or auto."`
	Alternatives tolerance `yaml:"alternatives" doc:"A tolerance."`
}

type plantOptions struct {
	Series  string            `yaml:"series" path:"true" doc:"A file."`
	Weather string            `yaml:"weather" path:"true" doc:"A file."`
	Extra   []string          `yaml:"extra" path:"true" doc:"Files."`
	Columns map[string]string `yaml:"columns" doc:"Headers."`
	Range   [2]float64        `yaml:"range" doc:"Two ends."`
	Solver  *solver           `yaml:"solver" doc:"A solver."`
	Stages  []solver          `yaml:"stages" doc:"More solvers."`
}

type solver struct {
	Mode  string        `yaml:"mode" enum:"fast,exact" doc:"A mode."`
	Deck  string        `yaml:"deck" path:"true" doc:"A file."`
	Limit time.Duration `yaml:"limit" doc:"A time."`
}

func fixtures() registry {
	r := catalogued()
	r.defaultAlgorithm = "nsga2"
	r.algorithms = append(r.algorithms, catalog.Algorithm{
		Name:    "niching",
		Options: func() any { return &nichingOptions{common{50}, 3, tolerance{Within: 0.3}} },
		Make: func(o any) (factory, error) {
			return func(algorithms.Setup) (algorithms.Algorithm, error) {
				if o.(*nichingOptions).Alternatives.Within < 0 {
					return nil, options.Errorf("alternatives.within", "it is negative")
				}
				return nil, errors.New("it takes no such problem")
			}, nil
		},
	})
	r.problems = append(r.problems, catalog.Problem{
		Name:    "plant",
		Options: func() any { return &plantOptions{Columns: map[string]string{"heat": "Q"}} },
		Make:    func(o any) (problems.Problem, error) { return newPlant(o.(*plantOptions)) },
	})
	return r
}

// newPlant makes a problem that never answers.
func newPlant(o *plantOptions) (problems.Problem, error) {
	if _, err := os.Stat(o.Series); o.Series != "" && err != nil {
		return nil, options.Within("series", err)
	}
	if _, err := os.Stat(o.Weather); o.Weather != "" && err != nil {
		return nil, fmt.Errorf("reading the weather: %w", err)
	}
	return problems.New(problems.Spec{}, func(ctx context.Context, _ problems.Point) (problems.Outcome, error) {
		<-ctx.Done()
		return problems.Outcome{}, ctx.Err()
	}), nil
}

func parse(text string, overrides ...string) (*Study, error) {
	return fixtures().parse(Source{Path: "study.yaml", Dir: os.TempDir(), Text: text, Overrides: overrides})
}

func mustParse(t *testing.T, text string, overrides ...string) *Study {
	t.Helper()
	s, err := parse(text, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func bracket(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("testdata/bracket.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// model makes a study whose variables start on line 2.
func model(variables ...string) string {
	text := "variables:\n"
	for _, v := range variables {
		text += "  - " + v + "\n"
	}
	return text + "objectives: [{name: f}]\nevaluator: {command: [model]}\n"
}
