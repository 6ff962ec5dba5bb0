package movnga

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// warmStart tells rows of which about half are on the front, and some are repeats.
func warmStart(rows int) (algorithms.Algorithm, []algorithms.Result) {
	spec := problems.Spec{
		Variables:  []problems.Variable{{Name: "x", Kind: problems.Real, Max: 1}, {Name: "y", Kind: problems.Real, Max: 1}},
		Objectives: []problems.Objective{{Name: "f"}, {Name: "g"}},
	}
	options := Defaults()
	options.Accuracy = 0
	algorithm, rng := testkit.Must(New(options)(algorithms.Setup{Spec: spec, Seed: 1})), rand.New(rand.NewPCG(1, 2))
	told := make([]algorithms.Result, rows)
	for i := range told {
		x, y := float64(rng.IntN(rows))/float64(rows), float64(rng.IntN(2))
		told[i] = algorithms.Result{ID: uint64(i + 1), Point: problems.Point{x, y}, Objectives: []float64{x, 1 - x + y/100}}
		algorithm.Tell(told[i])
	}
	return algorithm, told
}

func TestWarmStartKeepsEachUnbeatenPointOnce(t *testing.T) {
	algorithm, told := warmStart(600)
	var got, want []float64
	for _, member := range algorithm.Archive() {
		got = append(got, told[member.ID-1].Point[0])
	}
	for _, one := range told {
		if !slices.ContainsFunc(told, func(other algorithms.Result) bool { return pareto.Dominates(other.Objectives, one.Objectives) }) {
			want = append(want, one.Point[0])
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if want = slices.Compact(want); !slices.Equal(got, want) {
		t.Errorf("the archive has %d points, want %d", len(got), len(want))
	}
}

func BenchmarkWarmStartOf20000(b *testing.B) {
	for b.Loop() {
		algorithm, _ := warmStart(20_000)
		algorithm.Archive()
	}
}
