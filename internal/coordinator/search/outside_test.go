package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// A valley has its front along the first variable, where the others are at 0.7 times the last.
// The last is pinned at 0.5, and no earlier result has that value.
type valley struct {
	spec    problems.Spec
	earlier []record.Evaluation
}

func newValley(variables, earlier int, seed uint64) *valley {
	v := &valley{spec: problems.Spec{Objectives: []problems.Objective{{Name: "f"}, {Name: "g"}}}}
	for i := range variables {
		v.spec.Variables = append(v.spec.Variables, problems.Variable{Name: fmt.Sprint("x", i), Kind: problems.Real, Max: 1})
	}
	v.spec.Variables[variables-1].Min, v.spec.Variables[variables-1].Max = 0.5, 0.5
	random := rand.New(rand.NewPCG(seed, 2))
	for id := range earlier {
		x := make(problems.Point, variables)
		for i := range x {
			x[i] = random.Float64()
		}
		v.earlier = append(v.earlier, record.Evaluation{ID: uint64(id + 1), Status: record.OK, Point: x, Outcome: v.evaluate(x)})
	}
	return v
}

func (*valley) evaluate(x problems.Point) problems.Outcome {
	off := 0.0
	for _, value := range x[1 : len(x)-1] {
		off += 3 * math.Pow(math.Sin(2*(value-0.7*x[len(x)-1])), 2)
	}
	return problems.Outcome{Objectives: []float64{x[0] + off/2, (1-x[0])*(1-x[0]) + off}}
}

// run goes on from the rows and any snapshot until there are that many new results.
func (v *valley) run(tb testing.TB, config Config, rows []record.Evaluation, snapshot []byte, count int) (*Search, []record.Evaluation) {
	tb.Helper()
	config.Spec, config.Seeded, config.Imported = v.spec, len(v.earlier), len(v.earlier)
	s, rows := testkit.Must(New(config)), slices.Clone(rows)
	if snapshot != nil {
		if err := s.Load(snapshot); err != nil {
			tb.Fatal(err)
		}
	}
	for i := range rows {
		if err := s.Recall(&rows[i], true); err != nil {
			tb.Fatal(err)
		}
	}
	for len(rows) < len(v.earlier)+count && s.Ended() == "" {
		proposal, _, err := s.Step(1)
		if err != nil {
			tb.Fatal(err)
		}
		if proposal.ID == 0 {
			continue
		}
		if err := v.spec.CheckPoint(proposal.Point); err != nil {
			tb.Fatal(err)
		}
		rows = append(rows, record.Evaluation{ID: proposal.ID, Status: record.OK, Point: proposal.Point, Outcome: v.evaluate(proposal.Point)})
		s.Finish(proposal.ID, v.evaluate(proposal.Point), false)
	}
	return s, rows
}

// share returns the hypervolume of the new rows over that of the true front, 1.21 - 1/3.
func (v *valley) share(rows []record.Evaluation) float64 {
	var costs [][]float64
	for _, row := range rows[len(v.earlier):] {
		costs = append(costs, row.Outcome.Objectives)
	}
	return indicators.Hypervolume(costs, []float64{1.1, 1.1}).Value / (1.21 - 1.0/3)
}

func TestResultsOffAPinnedVariableTeach(t *testing.T) {
	config := Config{Factory: nsga2.New(nsga2.Defaults()), Seed: 1}
	cold, warm := newValley(4, 0, 1), newValley(4, 50, 1)
	_, without := cold.run(t, config, nil, nil, 6)
	_, with := warm.run(t, config, warm.earlier, nil, 6)
	if warm.share(with) < 0.7 || cold.share(without) > 0.5 {
		t.Errorf("6 evaluations reach %.2f of the front's hypervolume with the earlier results, and %.2f without", warm.share(with), cold.share(without))
	}
}

func TestGuidedRunResumesExactly(t *testing.T) {
	v, config := newValley(3, 12, 1), Config{Factory: nsga2.New(nsga2.Defaults()), Seed: 1, Window: 2}
	_, whole := v.run(t, config, v.earlier, nil, 8)
	s, part := v.run(t, config, v.earlier, nil, 4)
	for _, snapshot := range [][]byte{nil, testkit.Must(s.Snapshot())} {
		if _, resumed := v.run(t, config, part, snapshot, 8); points(resumed) != points(whole) {
			t.Errorf("got %s, want %s", points(resumed[12:]), points(whole[12:]))
		}
	}
}

func TestNoAlgorithmKeepsAResultFromOutside(t *testing.T) {
	v := newValley(2, 4, 1)
	for i := range v.earlier {
		v.earlier[i].Outcome.Objectives = []float64{-1 - float64(i), float64(i) - 9}
	}
	for _, entry := range catalog.Algorithms() {
		s, _ := v.run(t, Config{Factory: testkit.Must(entry.Make(entry.Options())), Seed: 1, Budget: 8}, v.earlier, nil, 8)
		s.TellStragglers()
		if slices.ContainsFunc(s.Archive().Members, func(m algorithms.Member) bool { return m.ID <= 4 }) {
			t.Errorf("%s keeps %v", entry.Name, s.Archive().Members)
		}
	}
}

// BenchmarkPinnedWarmStart reports the mean share of the hypervolume that auto reaches in 30 evaluations.
func BenchmarkPinnedWarmStart(b *testing.B) {
	const seeds = 10
	for _, earlier := range []int{0, 150} {
		b.Run(fmt.Sprint(earlier, "_earlier"), func(b *testing.B) {
			for b.Loop() {
				sum := 0.0
				for seed := range uint64(seeds) {
					v := newValley(7, earlier, seed)
					_, rows := v.run(b, Config{Factory: auto.New(auto.Defaults()), Seed: seed}, v.earlier, nil, 30)
					sum += v.share(rows)
				}
				b.ReportMetric(sum/seeds, "share")
			}
		})
	}
}
