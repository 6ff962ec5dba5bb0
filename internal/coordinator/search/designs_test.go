package search_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/algorithms/random"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/problems"
)

// exhaust answers every proposal at once, and returns them with the reason for stopping.
func exhaust(t testing.TB, s *search.Search, evaluate func(problems.Point) problems.Outcome) ([]record.Evaluation, record.Reason) {
	t.Helper()
	var sent []record.Evaluation
	for s.Ended() == "" {
		proposal, _, err := s.Step(3)
		if err != nil {
			t.Fatal(err)
		}
		if proposal.ID != 0 {
			e := record.Evaluation{ID: proposal.ID, Status: record.OK, Point: slices.Clone(proposal.Point), Outcome: evaluate(proposal.Point)}
			sent = append(sent, e)
			s.Finish(e.ID, e.Outcome, false)
		}
	}
	return sent, s.Ended()
}

func mustNew(t testing.TB, config search.Config) *search.Search {
	t.Helper()
	s, err := search.New(config)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

var pipe = problems.Spec{
	Variables: []problems.Variable{
		{Name: "wall", Kind: problems.Real, Min: 0.1, Max: 1.25, Step: 0.1},
		{Name: "bore", Kind: problems.Real, Catalog: []float64{2.5, 3.2, 4, 6.5}},
		{Name: "grade", Kind: problems.Choice, Values: []string{"low", "mid", "high"}, Ordered: true},
		{Name: "ribs", Kind: problems.Integer, Min: 4, Max: 40, Step: 4, Log: true, When: []problems.Condition{{Variable: 1, Min: new(3.5)}}},
		{Name: "gas", Kind: problems.Real, Max: 1},
		{Name: "wood", Kind: problems.Real, Max: 1},
	},
	Derived:     []problems.Derived{{Name: "outer", Formula: "bore + 2 * wall"}},
	Rules:       []string{"outer <= 7", "gas + wood == 1", `wall * gas >= 0.1 or grade == "high"`},
	Objectives:  []problems.Objective{{Name: "cost", Max: new(6.0)}, {Name: "flow", Maximize: true}},
	Constraints: []problems.Constraint{{Name: "gap", Max: new(0.0)}},
}

func evaluatePipe(x problems.Point) problems.Outcome {
	if gap := x[4] - 0.8; gap > 0 {
		return problems.Outcome{Objectives: []float64{math.NaN(), math.NaN()}, Constraints: []float64{gap}}
	}
	return problems.Outcome{Objectives: []float64{x[0] + x[1] + x[2] + x[5], x[1]*x[1] - x[4] + x[3]/40}, Constraints: []float64{x[4] - 0.8}}
}

func isPipe(x problems.Point) bool {
	wall, bore, grade, ribs, gas, wood := x[0], x[1], x[2], x[3], x[4], x[5]
	return slices.Contains([]float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2}, wall) &&
		slices.Contains([]float64{2.5, 3.2, 4, 6.5}, bore) && slices.Contains([]float64{0, 1, 2}, grade) &&
		math.Mod(ribs, 4) == 0 && ribs >= 4 && ribs <= 40 && (bore >= 3.5 || ribs == 4) && min(gas, wood) >= 0 &&
		bore+2*wall <= 7 && math.Abs(gas+wood-1) < 1e-14 && (wall*gas >= 0.1-1e-15 || grade == 2)
}

func TestNoAlgorithmBreaksARuleOrLeavesAGrid(t *testing.T) {
	for _, entry := range catalog.Algorithms() {
		t.Run(entry.Name, func(t *testing.T) {
			factory, err := entry.Make(entry.Options())
			if err != nil {
				t.Fatal(err)
			}
			// The budget takes a genetic algorithm past its first generation.
			config := search.Config{Spec: pipe, Factory: factory, Seed: 1, Budget: 260, Window: 3}
			if entry.Name == "auto" {
				config.Budget = 40
			}
			s, err := search.New(config)
			if entry.Name == "pecra" && err != nil && strings.Contains(err.Error(), "searched as an integer") {
				return // it takes one real, and says so
			} else if err != nil {
				t.Fatal(err)
			}
			sent, _ := exhaust(t, s, evaluatePipe)
			distinct := map[string]bool{}
			for _, e := range sent {
				if distinct[fmt.Sprint(e.Point)] = true; !isPipe(e.Point) {
					t.Fatalf("%v was sent", e.Point)
				}
			}
			if len(distinct) != config.Budget {
				t.Errorf("%d of %d designs differ", len(distinct), config.Budget)
			}
		})
	}
}

func TestAResumeUnderRulesGoesOnAlike(t *testing.T) {
	options := nsga2.Defaults()
	options.Population = 10
	config := search.Config{Spec: pipe, Factory: nsga2.New(options), Seed: 2, Budget: 80, Window: 3}
	want, _ := exhaust(t, mustNew(t, config), evaluatePipe)

	short := config
	short.Budget = 37
	first := mustNew(t, short)
	got, _ := exhaust(t, first, evaluatePipe)
	snapshot, err := first.Snapshot()
	second := mustNew(t, config)
	if err != nil || second.Load(snapshot) != nil {
		t.Fatal("the snapshot is unusable", err)
	}
	for i := range got {
		if err := second.Recall(&got[i], true); err != nil {
			t.Fatal(err)
		}
	}
	rest, _ := exhaust(t, second, evaluatePipe)
	if got = append(got, rest...); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestEachDesignThatRulesLeaveIsPaidForOnce(t *testing.T) {
	tenths := func(name string) problems.Variable {
		return problems.Variable{Name: name, Kind: problems.Real, Max: 1, Step: 0.1}
	}
	for want, spec := range map[int]problems.Spec{
		66: {Variables: []problems.Variable{tenths("a"), tenths("b"), tenths("c")}, Rules: []string{"a + b + c == 1"}},
		11: {Variables: []problems.Variable{tenths("a"), {Name: "b", Kind: problems.Real, Max: 1}}, Rules: []string{"a + 3 * b == 1"}},
	} {
		spec.Objectives = []problems.Objective{{Name: "f"}}
		s := mustNew(t, search.Config{Spec: spec, Factory: random.New(random.Defaults()), Budget: 100})
		sent, reason := exhaust(t, s, func(x problems.Point) problems.Outcome { return problems.Outcome{Objectives: x[:1]} })
		if len(sent) != want || reason != record.ReasonExhausted {
			t.Errorf("%s: %d designs, then %s; want %d", spec.Rules[0], len(sent), reason, want)
		}
	}
}

func TestATargetNeedsOneFeasibleDesign(t *testing.T) {
	config := search.Config{
		Spec: pipe, Factory: random.New(random.Defaults()), Seed: 1, Budget: 1000, Window: 1, Target: map[string]float64{"flow": 15.5},
	}
	first := mustNew(t, config)
	sent, reason := exhaust(t, first, evaluatePipe)
	met := slices.IndexFunc(sent, func(e record.Evaluation) bool { return e.Outcome.Objectives[1] >= 15.5 && e.Outcome.Objectives[0] <= 6 })
	if reason != record.ReasonTarget || met != len(sent)-1 {
		t.Fatalf("stopped by %s after %d designs, and number %d met the target", reason, len(sent), met+1)
	}
	snapshot, _ := first.Snapshot()
	second := mustNew(t, config)
	if err := second.Load(snapshot); err != nil {
		t.Fatal(err)
	}
	for i := range sent {
		if err := second.Recall(&sent[i], true); err != nil {
			t.Fatal(err)
		}
	}
	if more, reason := exhaust(t, second, evaluatePipe); len(more) > 0 || reason != record.ReasonTarget {
		t.Errorf("a resume sent %d more, and stopped by %s", len(more), reason)
	}
}

// A listener keeps what its algorithm is told.
type listener struct {
	algorithms.Algorithm
	told *[]algorithms.Result
}

func (l listener) Tell(result algorithms.Result) {
	*l.told = append(*l.told, result)
	l.Algorithm.Tell(result)
}

func TestAnAlgorithmHearsOfIndicesLimitsAndStandIns(t *testing.T) {
	var told []algorithms.Result
	factory := func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		inner, err := random.New(random.Defaults())(setup)
		return listener{inner, &told}, err
	}
	sent, _ := exhaust(t, mustNew(t, search.Config{Spec: pipe, Factory: factory, Budget: 50, Window: 1}), evaluatePipe)
	partial := 0
	for _, result := range told {
		e := sent[result.ID-1]
		if result.Point[0] != math.Round(e.Point[0]*10)-1 || result.Point[3] != e.Point[3]/4 || result.Point[4] != e.Point[4] {
			t.Fatalf("%v was told as %v", e.Point, result.Point)
		}
		cost, gap := e.Outcome.Objectives[0], e.Outcome.Constraints[0]
		if result.Partial != math.IsNaN(cost) || slices.ContainsFunc(result.Objectives, math.IsNaN) ||
			result.Partial && result.Violation != gap || !result.Partial && !slices.Equal(result.Constraints, []float64{gap, cost - 6}) {
			t.Fatalf("%v was told as %+v", e.Outcome, result)
		}
		if result.Partial {
			partial++
		}
	}
	if partial == 0 {
		t.Error("no outcome was partial")
	}
}
