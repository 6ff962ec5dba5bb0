package coordinator

import (
	"context"
	"math"
	"testing"

	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

type parabola struct{}

func (parabola) Spec() problems.Spec {
	return problems.Spec{Variables: []problems.Variable{{Name: "x", Kind: problems.Real, Min: -5, Max: 5}}, Objectives: []problems.Objective{{Name: "cost"}}}
}

func (parabola) Evaluate(_ context.Context, x problems.Point) (problems.Outcome, error) {
	return problems.Outcome{Objectives: []float64{20 + x[0]*x[0]}}, nil
}

func TestAProgramGivesSlack(t *testing.T) {
	options := Options{Evaluations: 50, Window: 1, Slack: map[string]string{"cost": "5%"}}
	if _, err := Optimize(t.Context(), parabola{}, options); err == nil {
		t.Error("slack is taken with no folder to export from")
	}
	options.Dir = t.TempDir()
	testkit.Must(Optimize(t.Context(), parabola{}, options))
	reader := testkit.Must(store.Open(options.Dir))
	defer reader.Close()
	x := testkit.Must(testkit.Must(result.Read(reader)).Options(reader)).All[0]
	if math.Abs(x.Least.Value+1) > 0.02 || math.Abs(x.Greatest.Value-1) > 0.02 {
		t.Errorf("x runs from %v to %v, and should from -1 to 1", x.Least.Value, x.Greatest.Value)
	}
}
