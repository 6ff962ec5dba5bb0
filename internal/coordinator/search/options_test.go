package search

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/random"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// A plant costs at least 1. Within 5% of that, x and y fill a disc of radius 0.2, less what the constraint cuts off.
var plant = problems.Spec{
	Variables: []problems.Variable{
		{Name: "x", Kind: problems.Real, Max: 1}, {Name: "y", Kind: problems.Real, Max: 1, Step: 0.03},
		{Name: "fuel", Kind: problems.Choice, Values: []string{"gas", "oil"}},
	},
	Objectives:  []problems.Objective{{Name: "cost"}},
	Constraints: []problems.Constraint{{Name: "reach", Max: new(0.6)}},
	Outputs:     []problems.Output{{Name: "sum"}},
}

func runPlant(x problems.Point) problems.Outcome {
	cost := 1 + 1.25*(square(x[0]-0.5)+square(x[1]-0.51)) + 0.2*x[2]
	return problems.Outcome{Objectives: []float64{cost}, Constraints: []float64{x[0]}, Outputs: map[string]float64{"sum": x[0] + x[1]}}
}

func withSlack(spec problems.Spec, budget int, by ...string) Config {
	return Config{
		Spec: spec, Factory: random.New(random.Defaults()), Seed: 1, Budget: budget, Window: 4,
		Goal: nearoptimal.Goal{Slack: map[string]nearoptimal.Slack{"cost": {Amount: 5, Percent: true}}, By: by},
	}
}

// explore goes on from rows to the end of the search.
func explore(t *testing.T, s *Search, rows []record.Evaluation, model func(problems.Point) problems.Outcome) []record.Evaluation {
	t.Helper()
	for s.Ended() == "" {
		proposal, _, err := s.Step(0)
		if err != nil {
			t.Fatal(err)
		} else if proposal.ID != 0 {
			rows = append(rows, record.Evaluation{ID: proposal.ID, Status: record.OK, Point: proposal.Point, Outcome: model(proposal.Point)})
			s.Finish(proposal.ID, rows[len(rows)-1].Outcome, false)
		}
	}
	return rows
}

// A listener counts the results that its algorithm did not ask for, by whether they improve on all before.
type listener struct {
	algorithms.Algorithm
	least         float64
	better, worse int
}

func (l *listener) Tell(result algorithms.Result) {
	improves := result.Violation == 0 && result.Objectives[0] < l.least
	if improves {
		l.least = result.Objectives[0]
	}
	if result.Ticket == algorithms.Unasked && improves {
		l.better++
	} else if result.Ticket == algorithms.Unasked {
		l.worse++
	}
	l.Algorithm.Tell(result)
}

func TestSlackPushesToBothEndsAndPricesEachChoice(t *testing.T) {
	config, heard := withSlack(plant, 170, "x", "y", "sum"), &listener{least: math.Inf(1)}
	config.Factory = func(setup algorithms.Setup) (_ algorithms.Algorithm, err error) {
		heard.Algorithm, err = random.New(random.Defaults())(setup)
		return heard, err
	}
	var x, y, sum, oil []float64
	for _, row := range explore(t, testkit.Must(New(config)), nil, runPlant) {
		if cost := row.Outcome.Objectives[0]; row.Point[0] <= 0.6 && cost <= 1.05 {
			x, y, sum = append(x, row.Point[0]), append(y, row.Point[1]), append(sum, row.Outcome.Outputs["sum"])
		} else if row.Point[2] == 1 {
			oil = append(oil, cost)
		}
	}
	got := []float64{slices.Min(x), slices.Max(x), slices.Min(y), slices.Max(y), slices.Min(sum), slices.Max(sum), slices.Min(oil)}
	for i, want := range []float64{0.3, 0.6, 0.33, 0.69, 1.01 - 0.2*math.Sqrt2, 0.69 + 0.5 + math.Sqrt(0.2*0.2-0.18*0.18), 1.2} {
		if math.Abs(got[i]-want) > 0.005 {
			t.Errorf("figure %d is %.4f, and should be %.4f", i, got[i], want)
		}
	}
	if heard.better == 0 || heard.worse > 0 {
		t.Errorf("the algorithm heard of %d pushed designs that improve the front, and %d that do not", heard.better, heard.worse)
	}
}

func TestSlackMeetsRulesAndDoesWithout(t *testing.T) {
	spec := problems.Spec{Objectives: plant.Objectives, Rules: []string{"a + b + c == 1"}}
	for _, name := range []string{"a", "b", "c"} {
		spec.Variables = append(spec.Variables, problems.Variable{Name: name, Kind: problems.Real, Max: 1})
	}
	// The best mix is 0.6, 0.2, 0.2. Without a it is 0.5, 0.5, which costs 0.54 more.
	least := math.Inf(1)
	for _, row := range explore(t, testkit.Must(New(withSlack(spec, 90, "a"))), nil, func(x problems.Point) problems.Outcome {
		return problems.Outcome{Objectives: []float64{1 + square(x[0]-0.6) + square(x[1]-0.2) + square(x[2]-0.2)}}
	}) {
		if x := row.Point; math.Abs(x[0]+x[1]+x[2]-1) > 1e-9 {
			t.Errorf("%v breaks the rule", x)
		} else if x[0] == 0 {
			least = min(least, row.Outcome.Objectives[0])
		}
	}
	if math.Abs(least-1.54) > 0.002 {
		t.Errorf("the least cost without a is %v", least)
	}
}

func TestARunWithSlackIsExtendedExactly(t *testing.T) {
	whole := explore(t, testkit.Must(New(withSlack(plant, 70, "sum"))), nil, runPlant)
	first := testkit.Must(New(withSlack(plant, 50, "sum")))
	rows := explore(t, first, nil, runPlant)
	second := testkit.Must(New(withSlack(plant, 70, "sum")))
	if err := second.Load(testkit.Must(first.Snapshot())); err != nil {
		t.Fatal(err)
	}
	for i := range rows {
		if err := second.Recall(&rows[i], true); err != nil {
			t.Fatal(err)
		}
	}
	if got := explore(t, second, rows, runPlant); points(got) != points(whole) {
		t.Errorf("after a resume:\n%s\nwithout:\n%s", points(got[50:]), points(whole[50:]))
	}
}

func square(x float64) float64 { return x * x }
