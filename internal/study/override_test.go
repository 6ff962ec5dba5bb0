package study

import (
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/problems/zdt"
)

func TestOverridePaths(t *testing.T) {
	s := mustParse(t, bracket(t), "variables.0.max=3", "variables.ribs.max=9", "variables[4].name=a.b", "variables.a.b.min=2",
		"variables.alloy.values=[steel, titanium, no]", "constraints.1={name: mass, min: 1}", "seed=", "stop.time=null",
		"evaluator.command.1=my #1: model.py", "window=2", "window=3")
	v := s.Spec.Variables
	equal(t, []any{v[0].Max, v[1].Max, v[4].Name, v[4].Min, v[2].Values[2]}, []any{3.0, 9.0, "a.b", 2.0, "no"})
	equal(t, []any{s.Spec.Constraints[1].Name, s.Seed == nil, s.Window}, []any{"mass", true, 3})
	equal(t, s.Stop, Stop{Evaluations: 10000, Stalled: 500})
	equal(t, s.Evaluator.Command, []string{"python3", "my #1: model.py"})
}

func TestOverridesOnShorthands(t *testing.T) {
	s := mustParse(t, "problem: zdt1\nalgorithm: niching\nalternatives: off",
		"problem.options.variables=5", "algorithm.clusters=4", "alternatives.within=0.5")
	equal(t, s.problem.options.(*zdt.Options).Variables, 5)
	equal(t, s.algorithm.options.(*nichingOptions), &nichingOptions{common{50}, 4, tolerance{Within: 0.5}})
}

func TestAnotherNameDropsTheFilesOptions(t *testing.T) {
	const text = "problem: {builtin: plant, options: {series: a.csv}}\n" +
		"algorithm: {name: niching, clusters: 5, population: 8}\nalternatives: off"
	s := mustParse(t, text, "algorithm.name=niching", "problem=plant")
	equal(t, s.algorithm.options.(*nichingOptions).Population, 8)
	equal(t, filepath.Base(s.problem.options.(*plantOptions).Series), "a.csv")

	s = mustParse(t, text, "algorithm.crossover=0.5", "problem.options.variables=4", "algorithm=nsga2", "problem.builtin=zdt2")
	want := nsga2.Defaults()
	want.Crossover = new(0.5)
	equal(t, s.algorithm.options.(*nsga2.Options), &want)
	equal(t, []any{s.Builtin, s.problem.options.(*zdt.Options).Variables}, []any{"zdt2", 4})

	s = mustParse(t, "problem: zdt1\nalgorithm: {population: 8}", "algorithm=nsga2")
	equal(t, s.algorithm.options.(*nsga2.Options).Population, 8)
}

func TestOverriddenPathsSurviveAChangeOfFolder(t *testing.T) {
	studyDir, callDir := t.TempDir(), t.TempDir()
	t.Chdir(callDir)
	source, err := fixtures().with(Source{Dir: studyDir, Text: "problem: {builtin: plant, options: {weather: w.csv}}"}, []string{
		"problem.options.series=my #1, a.csv", `problem.options.extra=["a, b", c]`, "problem.options.solver={deck: 12, mode: fast}",
		"problem.options.columns.heat=q.csv", "start_from='old run'",
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	s, err := fixtures().parse(source)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, s.StartFrom, filepath.Join(callDir, "old run"))
	equal(t, s.problem.options.(*plantOptions), &plantOptions{
		Series: filepath.Join(callDir, "my #1, a.csv"), Weather: filepath.Join(studyDir, "w.csv"),
		Extra:   []string{filepath.Join(callDir, "a, b"), filepath.Join(callDir, "c")},
		Solver:  &solver{Deck: filepath.Join(callDir, "12"), Mode: "fast"},
		Columns: map[string]string{"heat": "q.csv"},
	})
}

func TestFlagsAlone(t *testing.T) {
	source, err := Read("", []string{"problem.builtin=zdt4", "problem.options.variables=3"})
	if err != nil {
		t.Fatal(err)
	}
	s, err := Parse(source)
	if err != nil {
		t.Fatal(err)
	}
	opened, err := s.MakeProblem()
	if err != nil {
		t.Fatal(err)
	}
	equal(t, []any{len(opened.Spec().Variables), filepath.IsAbs(source.Dir)}, []any{3, true})
}
