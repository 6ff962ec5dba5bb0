package zdt_test

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/problems/zdt"
)

func TestMatchesPymoo(t *testing.T) {
	data, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Problems []struct {
			Name         zdt.Function
			Lower, Upper []float64
			Points       []struct{ X, F []float64 }
		}
	}
	if err := json.Unmarshal(data, &reference); err != nil || len(reference.Problems) != 6 {
		t.Fatalf("%d problems, %v", len(reference.Problems), err)
	}
	for _, want := range reference.Problems {
		problem, err := want.Name.New(want.Name.Defaults())
		if err != nil {
			t.Fatal(err)
		}
		spec := problem.Spec()
		if err := spec.Validate(); err != nil || len(spec.Variables) != len(want.Lower) {
			t.Fatalf("%s: %d variables, %v", want.Name, len(spec.Variables), err)
		}
		for i, variable := range spec.Variables {
			if lower, upper := variable.Bounds(); lower != want.Lower[i] || upper != want.Upper[i] {
				t.Errorf("%s: %s spans %g to %g", want.Name, variable.Name, lower, upper)
			}
		}
		for _, point := range want.Points {
			outcome, err := problem.Evaluate(t.Context(), point.X)
			if err != nil {
				t.Fatal(err)
			}
			for i, f := range point.F {
				if !(math.Abs(outcome.Objectives[i]-f) <= 1e-9) {
					t.Errorf("%s: got %v, want %v", want.Name, outcome.Objectives, point.F)
				}
			}
		}
	}
}

func TestSizes(t *testing.T) {
	for _, c := range []struct {
		function  zdt.Function
		variables int
		fault     string
	}{
		{zdt.ZDT1, 2, ""},
		{zdt.ZDT5, 35, ""},
		{zdt.ZDT1, 1, "variables: zdt1 cannot have 1 variables"},
		{zdt.ZDT4, 1 << 30, "use from 2 to 10000"},
		{zdt.ZDT5, 30, "use 35, 40"},
		{zdt.ZDT5, 81, "use 35, 40"},
		{"zdt7", 10, `no problem "zdt7"`},
	} {
		problem, err := c.function.New(zdt.Options{Variables: c.variables})
		if c.fault == "" && (err != nil || len(problem.Spec().Variables) != c.variables) ||
			c.fault != "" && (err == nil || !strings.Contains(err.Error(), c.fault)) {
			t.Errorf("%s with %d variables: %v, want %q", c.function, c.variables, err, c.fault)
		}
	}
}
