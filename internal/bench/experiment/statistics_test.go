package experiment

import (
	"math"
	"testing"
)

func TestRankTestMatchesSciPy(t *testing.T) {
	// From scipy.stats.mannwhitneyu: method "exact" without ties, and "asymptotic" with them.
	for _, c := range []struct {
		a, b []float64
		p, u float64
	}{
		{[]float64{1, 2, 3, 4, 5}, []float64{6, 7, 8, 9, 10}, 0.007936507936507936, 0},
		{[]float64{3}, []float64{1, 2}, 0.6666666666666666, 2},
		{[]float64{19, 22, 16, 29, 24}, []float64{20, 11, 17, 12}, 0.1111111111111111, 17},
		{[]float64{0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30, 32, 34, 36, 38}, []float64{11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39}, 0.13944577219756515, 105},
		{[]float64{1, 2, 2, 3, 3, 3, 7}, []float64{2, 3, 4, 4, 5, 8}, 0.14457930452971032, 10.5},
		{[]float64{0, 0, 0, 0, 1}, []float64{0, 2, 3, 4, 5, 6}, 0.02765949214637323, 3},
	} {
		p, greater := RankTest(c.a, c.b)
		if math.Abs(p-c.p) > 1e-12 || greater != c.u/float64(len(c.a)*len(c.b)) {
			t.Errorf("%v against %v: p %g, share %g; want p %g, U %g", c.a, c.b, p, greater, c.p, c.u)
		}
	}
	if p, _ := RankTest([]float64{2, 2}, []float64{2, 2, 2}); p != 1 {
		t.Errorf("equal samples have p %g", p)
	}
}

func TestQuantile(t *testing.T) {
	values := []float64{4, 1, math.Inf(1), 2}
	for share, want := range map[float64]float64{0: 1, 0.25: 1.75, 0.5: 3, 0.75: math.Inf(1), 1: math.Inf(1)} {
		if got := Quantile(values, share); got != want {
			t.Errorf("quantile %g is %g, want %g", share, got, want)
		}
	}
}
