package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// scripted proposes its points in turn, then the last one for ever.
type scripted struct {
	algorithms.Algorithm
	points []problems.Point
	told   []algorithms.Result
}

func (s *scripted) Ask(algorithms.Ticket) (problems.Point, algorithms.Status) {
	point := slices.Clone(s.points[0])
	if len(s.points) > 1 {
		s.points = s.points[1:]
	}
	return point, algorithms.Ready
}

func (s *scripted) Tell(result algorithms.Result) { s.told = append(s.told, result) }

func (s *scripted) make(algorithms.Setup) (algorithms.Algorithm, error) { return s, nil }

var line = problems.Spec{
	Variables:   []problems.Variable{{Name: "x", Kind: problems.Real, Min: -1, Max: 1}},
	Objectives:  []problems.Objective{{Name: "low"}, {Name: "high", Maximize: true}},
	Constraints: []problems.Constraint{{Name: "g", Min: new(0.25)}},
}

func evaluate(x problems.Point) problems.Outcome {
	return problems.Outcome{Objectives: []float64{x[0], x[0]}, Constraints: []float64{x[0]}}
}

// drive finishes points in an order drawn from random, until the search ends or
// stopAfter have ended. It goes on from rows, and returns them.
func drive(t *testing.T, s *Search, rows []record.Evaluation, random *rand.Rand, stopAfter int) []record.Evaluation {
	t.Helper()
	for ended := 0; ended < stopAfter; ended++ {
		for moved := true; moved; {
			var proposal Proposal
			var err error
			if proposal, moved, err = s.Step(5); err != nil {
				t.Fatal(err)
			}
			if proposal.ID != 0 {
				rows = append(rows, record.Evaluation{ID: proposal.ID, Status: record.Pending, Point: proposal.Point})
			}
		}
		if s.Ended() != "" {
			break
		}
		var out []*record.Evaluation
		for i := range rows {
			if rows[i].Status == record.Pending {
				out = append(out, &rows[i])
			}
		}
		row := out[random.IntN(len(out))]
		row.Status, row.Outcome = record.OK, evaluate(row.Point)
		s.Finish(row.ID, row.Outcome, false)
	}
	return rows
}

func driveToEnd(t *testing.T, s *Search, rows []record.Evaluation) []record.Evaluation {
	t.Helper()
	return drive(t, s, rows, rand.New(rand.NewPCG(1, 1)), math.MaxInt)
}

func points(rows []record.Evaluation) string {
	var all []problems.Point
	for _, row := range rows {
		all = append(all, row.Point)
	}
	return fmt.Sprint(all)
}

func TestRepeatsAreFreeAndAllAreTold(t *testing.T) {
	script := &scripted{points: []problems.Point{{0}, {math.Copysign(0, -1)}, {0.5}, {0}, {1}}}
	rows := driveToEnd(t, testkit.Must(New(Config{Spec: line, Factory: script.make, Budget: 3, Window: 2, Ephemeral: true})), nil)
	var told []string
	for _, result := range script.told {
		told = append(told, fmt.Sprintf("%d:%d", result.Ticket, result.ID))
	}
	if points(rows) != "[[0] [0.5] [1]]" || strings.Join(told, " ") != "1:1 2:1 4:1 3:2 5:3" {
		t.Errorf("evaluated %s and told %v", points(rows), told)
	}
	first, last := script.told[0], script.told[4]
	if first.Violation != 0.25 || last.Violation != 0 || !slices.Equal(last.Objectives, []float64{1, -1}) {
		t.Errorf("the signs are wrong: %+v and %+v", first, last)
	}
}

func TestNoisyModelsAreEvaluatedAgain(t *testing.T) {
	script := &scripted{points: []problems.Point{{0.5}}}
	rows := driveToEnd(t, testkit.Must(New(Config{Spec: line, Factory: script.make, Budget: 3, Noisy: true})), nil)
	if points(rows) != "[[0.5] [0.5] [0.5]]" {
		t.Errorf("evaluated %s", points(rows))
	}
}

func TestFiniteSpaceIsUsedUp(t *testing.T) {
	spec := line
	spec.Variables = []problems.Variable{
		{Name: "constant", Kind: problems.Real, Min: 1, Max: 1},
		{Name: "built", Kind: problems.Boolean},
		{Name: "size", Kind: problems.Integer, Min: 1, Max: 40, Log: true, When: []problems.Condition{{Variable: 1, Values: []float64{1}}}},
		{Name: "kind", Kind: problems.Choice, Values: []string{"a", "b", "c"}},
	}
	script := &scripted{points: []problems.Point{{1, 0, 17, 0}}}
	s := testkit.Must(New(Config{Spec: spec, Factory: script.make, Budget: 1000}))
	if rows := driveToEnd(t, s, nil); len(rows) != 41*3 || s.Ended() != record.ReasonExhausted {
		t.Errorf("it stopped for %q after %d points, want %d", s.Ended(), len(rows), 41*3)
	}
}

func TestBadProposalIsAnError(t *testing.T) {
	script := &scripted{points: []problems.Point{{2}}}
	if _, _, err := testkit.Must(New(Config{Spec: line, Factory: script.make})).Step(1); err == nil {
		t.Error("a point outside the bounds was accepted")
	}
}

func restored(t *testing.T, config Config, snapshot []byte, rows []record.Evaluation) *Search {
	t.Helper()
	s := testkit.Must(New(config))
	replay := snapshot == nil || s.Load(snapshot) == nil
	for i := range rows {
		if err := s.Recall(&rows[i], replay); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func TestResumeFromAnyEarlierSnapshot(t *testing.T) {
	options := nsga2.Defaults()
	options.Population = 6
	config := Config{Spec: line, Factory: nsga2.New(options), Seed: 1, Budget: 80, Window: 4}
	want := points(driveToEnd(t, testkit.Must(New(config)), nil))
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := testkit.Must(New(config))
		rows := drive(t, s, nil, random, random.IntN(60))
		snapshot := testkit.Must(s.Snapshot())
		rows = drive(t, s, rows, random, random.IntN(40))

		for _, saved := range [][]byte{snapshot, nil} {
			if got := points(driveToEnd(t, restored(t, config, saved, rows), slices.Clone(rows))); got != want {
				t.Fatalf("seed %d: the resumed search differs", seed)
			}
		}
		otherSeed := config
		otherSeed.Seed = 2
		for _, s := range []*Search{restored(t, config, []byte("garbage"), rows), restored(t, otherSeed, nil, rows)} {
			if got := driveToEnd(t, s, slices.Clone(rows)); len(got) != config.Budget {
				t.Fatalf("seed %d: a rebuilt search ended with %d evaluations", seed, len(got))
			}
		}
	}
}

func TestWarmStartIsFree(t *testing.T) {
	script := &scripted{points: []problems.Point{{0.1}, {0.2}, {0.3}, {0.4}}}
	rows := []record.Evaluation{
		{ID: 1, Status: record.OK, Point: problems.Point{0.1}, Outcome: evaluate(problems.Point{0.1})},
		{ID: 2, Status: record.Pending, Point: problems.Point{0.2}},
	}
	config := Config{Spec: line, Factory: script.make, Budget: 2, Window: 1, Seeded: 2, Imported: 1, Ephemeral: true}
	if got := points(driveToEnd(t, restored(t, config, nil, rows), rows)); got != "[[0.1] [0.2] [0.3]]" {
		t.Errorf("evaluated %s", got)
	}
}

func TestStallCountsFromTheLastRealGain(t *testing.T) {
	var meter stallMeter
	for i, step := range []struct {
		result algorithms.Result
		idle   int
	}{
		{algorithms.Result{Violation: 2}, 0},
		{algorithms.Result{Violation: 1.999}, 1},
		{algorithms.Result{Objectives: []float64{0, 10}}, 0},
		{algorithms.Result{Objectives: []float64{10, 0}}, 0},
		{algorithms.Result{Objectives: []float64{9.99, 0}}, 1},
		{algorithms.Result{Failed: true}, 2},
		{algorithms.Result{Violation: 0.1}, 3},
		{algorithms.Result{Objectives: []float64{9, 0}}, 0},
	} {
		if meter.observe(&step.result); meter.Idle != step.idle {
			t.Errorf("step %d: idle is %d, want %d", i, meter.Idle, step.idle)
		}
	}
}
