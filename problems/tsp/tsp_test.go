package tsp

import (
	"math"
	"slices"
	"testing"
)

func TestLengthOfASquare(t *testing.T) {
	square := []city{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	if got := length(decode([]float64{0.3, 0.4, 0.1, 0.2}), square); got != 4 {
		t.Errorf("around the edge: %g", got)
	}
	if got := length(decode([]float64{0.1, 0.3, 0.2, 0.4}), square); math.Abs(got-2-2*math.Sqrt2) > 1e-12 {
		t.Errorf("crosswise: %g", got)
	}
}

func TestCodingsOfOneTourAgree(t *testing.T) {
	for _, keys := range [][]float64{{0, .5, .2, .9, .7}, {.9, .5, .7, .1, .2}, {.5, .9, .6, .3, .1}} {
		if got := decode(keys); !slices.Equal(got, []int{0, 2, 1, 4, 3}) {
			t.Errorf("%v decodes to %v", keys, got)
		}
	}
}

func TestSeedPlacesTheCities(t *testing.T) {
	lengths := func(seed uint64) []float64 {
		problem, err := New(Options{Variables: 5, Objectives: 2, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := problem.Evaluate(t.Context(), make([]float64, 5))
		if err != nil {
			t.Fatal(err)
		}
		return outcome.Objectives
	}
	if a := lengths(1); a[0] == a[1] || !slices.Equal(a, lengths(1)) || slices.Equal(a, lengths(2)) {
		t.Errorf("seed 1 gives %v, seed 2 %v", a, lengths(2))
	}
}
