package catalog_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/problems"
)

func makeProblem(t *testing.T, name, settings string) (problems.Problem, error) {
	t.Helper()
	entry, ok := catalog.Find(catalog.Problems(), name)
	if !ok {
		t.Fatalf("no problem %q", name)
	}
	options := entry.Options()
	if err := yaml.Unmarshal([]byte(settings), options); err != nil {
		t.Fatal(err)
	}
	return entry.Make(options)
}

type storedProblem struct {
	Name, Options string
	Lower, Upper  []float64
	Points        []struct{ X, F, G []float64 }
}

func TestProblemsMatchStoredValues(t *testing.T) {
	for _, file := range []string{"testdata/problems.json", "testdata/resized.json"} {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		var stored struct{ Problems []storedProblem }
		if err := json.Unmarshal(data, &stored); err != nil || len(stored.Problems) == 0 {
			t.Fatalf("%s: no problems, %v", file, err)
		}
		for _, want := range stored.Problems {
			t.Run(want.Name+want.Options, want.check)
		}
	}
}

func (want storedProblem) check(t *testing.T) {
	problem, err := makeProblem(t, want.Name, want.Options)
	if err != nil {
		t.Fatal(err)
	}
	spec := problem.Spec()
	if err := spec.Validate(); err != nil || spec.Name != want.Name || len(spec.Variables) != len(want.Lower) {
		t.Fatalf("%s has %d variables, %v", spec.Name, len(spec.Variables), err)
	}
	for i, variable := range spec.Variables {
		if lower, upper := variable.Bounds(); lower != want.Lower[i] || upper != want.Upper[i] {
			t.Errorf("%s spans %g to %g", variable.Name, lower, upper)
		}
	}
	near := func(got, want float64) bool { return math.Abs(got-want) <= 1e-9*max(1, math.Abs(want)) }
	for _, point := range want.Points {
		got, err := problem.Evaluate(t.Context(), point.X)
		if err != nil || !slices.EqualFunc(got.Objectives, point.F, near) || !slices.EqualFunc(got.Constraints, point.G, near) {
			t.Errorf("got %v, %v; want %v %v", got, err, point.F, point.G)
		}
	}
	for _, corner := range [][]float64{want.Lower, want.Upper} {
		got, err := problem.Evaluate(t.Context(), corner)
		if err != nil || slices.ContainsFunc(slices.Concat(got.Objectives, got.Constraints), math.IsNaN) {
			t.Errorf("at the corner %v: %v, %v", corner, got, err)
		}
	}
}

func TestProblemsRefuseBadSizes(t *testing.T) {
	for _, c := range []struct{ name, settings, fault string }{
		{"zdt1", "variables: 1", "variables: zdt1 cannot have 1 variables"},
		{"zdt4", "variables: 1000000000", "use from 2 to 10000"},
		{"zdt5", "variables: 30", "use 35, 40"},
		{"zdt5", "variables: 81", "use 35, 40"},
		{"dtlz1", "objectives: 8", "variables: 7 is out of range; use a value from 8"},
		{"dtlz2", "objectives: 1", "objectives: 1 is out of range"},
		{"wfg4", "objectives: 4", "k: 4 does not suit 4 objectives; use a multiple of 3"},
		{"wfg4", "k: 0", "k: 0 does not suit"},
		{"wfg4", "k: 24", "variables: 24 is out of range"},
		{"wfg2", "variables: 9", "use 10"},
		{"sph4", "variables: 3", "use a value from 4"},
		{"tsp", "variables: 3", "use a value from 4"},
	} {
		if _, err := makeProblem(t, c.name, c.settings); err == nil || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s with %s: %v, want %q", c.name, c.settings, err, c.fault)
		}
	}
}
