package confusion_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/problems/atrophy/internal/confusion"
)

func TestIntervals(t *testing.T) {
	m := confusion.Matrix{{81, 182, 0}, {0, 0, 0}, {20, 0, 0}}
	// Wilson's intervals are those of SciPy's binomtest.
	for name, c := range map[string]struct{ got, want confusion.Estimate }{
		"81 of 263": {m.Recall(0), confusion.Estimate{Value: 0.3080, Low: 0.2553, High: 0.3662}},
		"0 of 20":   {m.Recall(2), confusion.Estimate{High: 0.1611}},
		"balanced":  {m.BalancedAccuracy(), confusion.Estimate{Value: 0.1540, Low: 0.1276, High: 0.2397}},
	} {
		if !(math.Abs(c.got.Value-c.want.Value)+math.Abs(c.got.Low-c.want.Low)+math.Abs(c.got.High-c.want.High) < 2e-4) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
}

func TestMeanOfCounts(t *testing.T) {
	truth := []int{0, 0, 1}
	got := confusion.Mean([]confusion.Matrix{confusion.Count(2, truth, []int{0, 1, 1}), confusion.Count(2, truth, []int{1, 1, 1})})
	if want := (confusion.Matrix{{0.5, 1.5}, {0, 1}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPValuesAreNearTheExactOnes(t *testing.T) {
	truth, oneSwap, constant := []int{0, 0, 0, 0, 1, 1, 1, 1}, []int{0, 0, 0, 1, 0, 1, 1, 1}, make([]int, 8)
	many := slices.Repeat(truth, 5)
	for name, c := range map[string]struct{ got, want float64 }{
		"Fisher's eight cups, all right": {confusion.ChanceP(truth, truth), 1.0 / 70},
		"Fisher's eight cups, six right": {confusion.ChanceP(truth, oneSwap), 17.0 / 70},
		"always the same answer":         {confusion.ChanceP(truth, constant), 1},
		"beyond every shuffle":           {confusion.ChanceP(many, many), 1e-4},
		"four gains and no loss":         {confusion.GainP(truth, truth, constant), 1.0 / 16},
		"three gains and one loss":       {confusion.GainP(truth, oneSwap, constant), 5.0 / 16},
	} {
		if math.Abs(c.got-c.want) > min(c.want/2, 4*math.Sqrt(c.want*(1-c.want)/confusion.Permutations)) {
			t.Errorf("%s: got %g, want %g", name, c.got, c.want)
		}
	}
}
