package coordinator

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/manyfront/manyfront/problems"
)

func TestAProgramGetsDerivedValuesAndFormulas(t *testing.T) {
	problem := problems.New(problems.Spec{
		Variables: []problems.Variable{
			{Name: "wall", Kind: problems.Real, Min: 0.1, Max: 0.9, Step: 0.1},
			{Name: "bore", Kind: problems.Real, Catalog: []float64{1, 2, 4}},
		},
		Derived:     []problems.Derived{{Name: "outer", Formula: "bore + 2 * wall"}},
		Rules:       []string{"outer <= 5"},
		Outputs:     []problems.Output{{Name: "mass"}},
		Objectives:  []problems.Objective{{Name: "cost", Formula: "10 * mass", Max: new(45.0)}, {Name: "size", Maximize: true}},
		Constraints: []problems.Constraint{{Name: "thin", Max: new(0.0)}},
	}, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		if x[0] < 0.2 {
			return problems.Outcome{Constraints: []float64{1}}, nil
		}
		return problems.Outcome{Objectives: x[2:3], Constraints: []float64{0}, Outputs: map[string]float64{"mass": x[2]}}, nil
	})
	var results []*Result
	for _, dir := range []string{"", t.TempDir()} {
		result, err := Optimize(t.Context(), problem, Options{Evaluations: 100, Algorithm: plain, Dir: dir})
		if err != nil {
			t.Fatal(err)
		}
		// Nine walls for each of two bores, and five for the largest.
		if result.Evaluations != 23 || result.Failed != 0 || len(result.Fronts) == 0 {
			t.Fatalf("got %+v", result)
		}
		for _, design := range result.Fronts[0] {
			outer := design.Point[1] + 2*design.Point[0]
			if design.Point[0] < 0.2 || outer > 4.5 || math.Abs(design.Objectives[0]-10*outer) > 1e-12 || design.Outputs["outer"] != outer {
				t.Errorf("wrong design: %+v", design)
			}
		}
		results = append(results, result)
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Errorf("in memory: %+v\nin a folder: %+v", results[0], results[1])
	}
}
