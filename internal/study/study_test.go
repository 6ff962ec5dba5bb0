package study

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/problems"
)

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestUnits(t *testing.T) {
	s := mustParse(t, `
variables: [{name: a, type: integer, min: 0, max: 1, unit: °C}]
objectives: [{name: f, unit: "%"}]
constraints: [{name: g, max: 1, unit: 1/s}]
evaluator: {command: [model]}`)
	equal(t, []string{s.Spec.Variables[0].Unit, s.Spec.Objectives[0].Unit, s.Spec.Constraints[0].Unit}, []string{"°C", "%", "1/s"})
}

func TestEveryKey(t *testing.T) {
	s := mustParse(t, bracket(t))
	equal(t, s.Spec, problems.Spec{
		Variables: []problems.Variable{
			{Name: "width", Kind: problems.Real, Min: 0.1, Max: 2, Log: true},
			{Name: "ribs", Kind: problems.Integer, Max: 8},
			{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", "titanium", "Würfel"}},
			{Name: "coated", Kind: problems.Boolean},
			{Name: "coat", Kind: problems.Real, Min: 0.001, Max: 1500.5, When: []problems.Condition{
				{Variable: 2, Values: []float64{0, 1}}, {Variable: 3, Values: []float64{1}}, {Variable: 1, Min: new(1.0)},
			}},
		},
		Objectives:    []problems.Objective{{Name: "cost"}, {Name: "life", Maximize: true}},
		Constraints:   []problems.Constraint{{Name: "stress", Max: new(250.0)}},
		Configuration: []string{"alloy", "coated"},
	})
	e := s.Evaluator
	equal(t, []any{e.Protocol, e.Command, e.Timeout, e.Retries}, []any{plugin.JSON, []string{"python3", "model.py"}, 10 * time.Minute, 0})
	equal(t, s.Stop, Stop{Evaluations: 10000, Time: 48 * time.Hour, Stalled: 500})
	equal(t, []any{*s.Seed, s.Window, !s.Noisy, s.AlgorithmName}, []any{uint64(1<<64 - 1), 16, false, "nsga2"})
	equal(t, s.algorithm.options.(*nsga2.Options).Population, 40)
	equal(t, s.StartFrom, filepath.Join(os.TempDir(), "runs", "first"))
}

func TestDefaults(t *testing.T) {
	s := mustParse(t, "problem: zdt1\nseed:\nstop:\n")
	equal(t, []any{s.Builtin, s.AlgorithmName, !s.Noisy, s.Seed == nil, s.Stop, s.Evaluator.Retries}, []any{"zdt1", "nsga2", true, true, Stop{}, 2})
	equal(t, mustParse(t, "evaluator: {protocol: grpc, command: ./model}").Spec, problems.Spec{})
}

func TestTextStaysText(t *testing.T) {
	s := mustParse(t, model(
		"{name: on, type: choice, values: [no, 1.10, null, 010, 1e3, 2024-01-01, 'a b; $(x)', =1+1]}",
		"{name: 2.5, type: Real, min: 010, max: 1_000, when: {on: [no, 1.10]}}"))
	equal(t, s.Spec.Variables[0].Values, []string{"no", "1.10", "null", "010", "1e3", "2024-01-01", "a b; $(x)", "=1+1"})
	equal(t, s.Spec.Variables[1], problems.Variable{
		Name: "2.5", Kind: problems.Real, Min: 10, Max: 1000, When: []problems.Condition{{Values: []float64{0, 1}}},
	})
}

func TestGoals(t *testing.T) {
	for goal, maximize := range map[string]bool{"max": true, "Maximize": true, "maximise": true, "min": false, "minimise": false} {
		equal(t, mustParse(t, bracket(t), "objectives.cost.goal="+goal).Spec.Objectives[0].Maximize, maximize)
	}
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"0": 0, "250ms": time.Second / 4, "1.5h": 90 * time.Minute, "1d12h": 36 * time.Hour,
		"10 min": 10 * time.Minute, "2 Days 30s": 48*time.Hour + 30*time.Second, "1w": 168 * time.Hour,
	} {
		equal(t, mustParse(t, "problem: zdt1\nstop: {time: "+text+"}").Stop.Time, want)
	}
}

func TestAnchorsAndMergeKeys(t *testing.T) {
	text := "x-unit: &unit {type: real, min: 0, max: 1}\nx-log: &log {min: 0.5, scale: log}\n" +
		model("{name: a, <<: *unit}", "{max: 3, <<: [*log, *unit], name: b}", "{<<: *unit, name: c}")
	equal(t, mustParse(t, text, "variables.a.max=7").Spec.Variables, []problems.Variable{
		{Name: "a", Kind: problems.Real, Max: 7},
		{Name: "b", Kind: problems.Real, Min: 0.5, Max: 3, Log: true},
		{Name: "c", Kind: problems.Real, Max: 1},
	})
}

// asJSON converts a study with the libraries alone.
func asJSON(t *testing.T, text string) string {
	t.Helper()
	var plain any
	if err := yaml.Unmarshal([]byte(text), &plain); err != nil {
		t.Fatal(err)
	}
	data, err := json.MarshalIndent(plain, "\t", "\t")
	if err != nil {
		t.Fatal(err)
	}
	return "\t" + string(data)
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	clean := bracket(t)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"bom": "\ufeff" + clean, "utf16": utf16, "crlf": strings.ReplaceAll(clean, "\n", "\r\n"),
		"cp1252": strings.ReplaceAll(clean, "ü", "\xfc"), "json": asJSON(t, clean), "markers": "---\n" + clean + "---\n",
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		source, err := Read(path, nil)
		if err != nil {
			t.Fatal(err)
		}
		s, err := Parse(source)
		if err != nil {
			t.Fatal(err)
		}
		equal(t, s.Spec, mustParse(t, clean).Spec)
		equal(t, s.StartFrom, filepath.Join(filepath.Dir(path), "runs", "first"))
	}
}

func TestJSONEscapes(t *testing.T) {
	s := mustParse(t, `{"$schema": "s.json", "problem": {"builtin": "plant", "options": {"columns": {"<<": "\ud83d\ude00\/"}}}}`)
	equal(t, s.problem.options.(*plantOptions).Columns, map[string]string{"heat": "Q", "<<": "😀/"})
}

func TestAnyChoiceAndBoundSurvives(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfNDistinct(rapid.String(), 1, 5, rapid.ID).Draw(t, "values")
		bound := rapid.Float64Range(0, 1e300).Draw(t, "bound")
		quoted, _ := json.Marshal(values)
		number, _ := json.Marshal(bound)
		s, err := parse(model("{name: a, type: choice}", "{name: b, type: real, min: 0, max: "+string(number)+"}"),
			"variables.a.values="+string(quoted))
		if err != nil {
			t.Fatal(err)
		}
		if got := s.Spec.Variables; !reflect.DeepEqual(got[0].Values, values) || got[1].Max != bound {
			t.Fatalf("got %+v", got)
		}
	})
}

func TestNestedOptions(t *testing.T) {
	s := mustParse(t, `problem:
  builtin: plant
  options:
    extra: [a.csv, ../b.csv]
    columns: {price: 1.10}
    range: [1, 2]
    solver: {mode: EXACT, limit: 1d}
    stages: [{deck: in/deck}]
algorithm: {name: niching, clusters: auto, population: 7}
alternatives: {within: 0.1}`)
	dir := os.TempDir()
	equal(t, s.problem.options.(*plantOptions), &plantOptions{
		Extra:   []string{filepath.Join(dir, "a.csv"), filepath.Join(dir, "../b.csv")},
		Columns: map[string]string{"heat": "Q", "price": "1.10"},
		Range:   [2]float64{1, 2},
		Solver:  &solver{Mode: "exact", Limit: 24 * time.Hour},
		Stages:  []solver{{Deck: filepath.Join(dir, "in", "deck")}},
	})
	equal(t, s.algorithm.options.(*nichingOptions), &nichingOptions{common{7}, 0, tolerance{Within: 0.1}})
	s = mustParse(t, "problem: zdt1\nalgorithm: niching\nalternatives: off")
	equal(t, s.algorithm.options.(*nichingOptions).Alternatives.off, true)
}

func TestSettings(t *testing.T) {
	equal(t, Settings(&nichingOptions{common{50}, 3, tolerance{Within: 0.3}}), []Setting{
		{"population", "50", "A count."}, {"clusters", "3", "A count or auto."},
		{"alternatives", "", "A tolerance."}, {"alternatives.within", "0.3", "A share."},
	})
	equal(t, Settings(&solver{Mode: "fast", Limit: time.Minute}), []Setting{
		{"mode", "fast", "A mode. One of: fast, exact."}, {"deck", "", "A file."}, {"limit", "1m0s", "A time."},
	})
}
