package random_test

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/random"
)

func TestTheArchiveIsEveryNonDominatedEvaluation(t *testing.T) {
	run := drive.Script(t, random.New(random.Defaults()), 1).Until(1000)
	var want []uint64
	for _, a := range run.Results {
		beats := func(b algorithms.Result) bool { return b.Point[0] < a.Point[0] && b.Point[1] < a.Point[1] }
		if !slices.ContainsFunc(run.Results, beats) {
			want = append(want, a.ID)
		}
	}
	if got := run.Kept(); !slices.Equal(got, want) {
		t.Errorf("kept %v, want %v", got, want)
	}
}

func TestResultsDoNotSteerIt(t *testing.T) {
	// The plane x+y = 100 lies halfway between the best point and the worst.
	run := drive.Script(t, random.New(random.Defaults()), 1, []float64{0, 0}, []float64{100, 100})
	drive.CheckShares(t, run.Parentage(), 0.5, 0.5)
}
