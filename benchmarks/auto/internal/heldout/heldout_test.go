package heldout_test

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/benchmarks/auto/internal/heldout"
	"github.com/manyfront/manyfront/problems"
)

// pythonCase is an entry of the file that ../../peers/suite.py prints.
type pythonCase struct {
	Name      string
	Variables []struct {
		Kind      problems.Kind
		Low, High float64
	}
	Ideal, Nadir []float64
	Points       []struct{ X, Objectives, Constraints []float64 }
}

func TestSuiteAgreesWithPython(t *testing.T) {
	data, err := os.ReadFile("testdata/points.json")
	if err != nil {
		t.Fatal(err)
	}
	var stored []pythonCase
	if err := json.Unmarshal(data, &stored); err != nil {
		t.Fatal(err)
	}
	suite := heldout.Suite()
	if len(suite) != len(stored) {
		t.Fatalf("%d problems in Go, %d in Python", len(suite), len(stored))
	}
	for i, want := range stored {
		t.Run(want.Name, func(t *testing.T) {
			compareDefinitions(t, suite[i], want)
			for _, point := range want.Points {
				got, err := suite[i].Problem.Evaluate(t.Context(), point.X)
				if err != nil {
					t.Fatal(err)
				}
				compare(t, "objectives", got.Objectives, point.Objectives)
				compare(t, "constraints", got.Constraints, point.Constraints)
			}
		})
	}
}

func compareDefinitions(t *testing.T, got heldout.Case, want pythonCase) {
	t.Helper()
	spec := got.Problem.Spec()
	if err := spec.Validate(); err != nil {
		t.Fatal(err)
	}
	if got.Name != want.Name || len(spec.Variables) != len(want.Variables) ||
		len(spec.Constraints) != len(want.Points[0].Constraints) {
		t.Fatalf("Go has %s with %d variables and %d constraints", got.Name, len(spec.Variables), len(spec.Constraints))
	}
	for i, v := range want.Variables {
		variable := spec.Variables[i]
		if variable.Kind != v.Kind {
			t.Errorf("%s is %s, in Python %s", variable.Name, variable.Kind, v.Kind)
		}
		low, high := variable.Bounds()
		compare(t, "bounds of "+variable.Name, []float64{low, high}, []float64{v.Low, v.High})
	}
	compare(t, "ideal", got.Ideal, want.Ideal)
	compare(t, "nadir", got.Nadir, want.Nadir)
}

func compare(t *testing.T, what string, got, want []float64) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12+1e-10*math.Abs(b) }
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%s: %v, in Python %v", what, got, want)
	}
}
