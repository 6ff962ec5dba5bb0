//go:build unix

package executable

import (
	"testing"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/deck"
	"github.com/manyfront/manyfront/problems"
)

func TestOnlyValuesThatChangeNothingLackAPlaceholder(t *testing.T) {
	spec := problems.Spec{
		Derived: []problems.Derived{
			{Name: "metres", Formula: "millimetres / 1000"}, {Name: "price", Formula: "3"},
			{Name: "area", Formula: "metres ^ 2"}, {Name: "forgotten", Formula: "2 * metres"},
		},
		Rules:      []string{"x[1:] <= x[:-1]", "area < 1"},
		Objectives: []problems.Objective{{Name: "heat"}, {Name: "cost", Formula: "price * x[0]"}},
	}
	for _, name := range []string{"millimetres", "x[0]", "x[1]", "idle"} {
		spec.Variables = append(spec.Variables, problems.Variable{Name: name, Kind: problems.Real, Max: 1})
	}
	dir := t.TempDir()
	core, logs := observer.New(zap.WarnLevel)
	config := configure(dir, plugin.Files, "echo", "{{metres}}")
	config.Outputs, config.Host.Logger = []deck.Rule{{Name: "heat"}}, zap.New(core)
	model, err := Open(config, spec, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer model.Close()
	if got := logs.All(); len(got) != 1 || got[0].Message != "no template or argument has a placeholder for: x[1], idle, forgotten" {
		t.Errorf("the warnings are %v", got)
	}
}
