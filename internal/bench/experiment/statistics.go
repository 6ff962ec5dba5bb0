package experiment

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// exactLimit is the largest sample for which the rank test counts arrangements.
const exactLimit = 50

// Quantile interpolates linearly between the sorted values, as NumPy does.
func Quantile(values []float64, share float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	whole, part := math.Modf(share * float64(len(sorted)-1))
	if part == 0 {
		return sorted[int(whole)]
	}
	return (1-part)*sorted[int(whole)] + part*sorted[int(whole)+1]
}

// Median returns the middle value.
func Median(values []float64) float64 { return Quantile(values, 0.5) }

// RankTest is the two-sided Mann-Whitney test. It returns the p-value, and the
// share of pairs in which a is greater than b, a tie counting half.
//
// It is exact for up to 50 values each without ties. Otherwise it takes the
// normal approximation, corrected for ties and continuity.
func RankTest(a, b []float64) (p, greater float64) {
	u := 0.0
	for _, x := range a {
		for _, y := range b {
			if x > y {
				u++
			} else if x == y {
				u += 0.5
			}
		}
	}
	pairs, n := float64(len(a)*len(b)), float64(len(a)+len(b))
	ties := tieTerm(slices.Concat(a, b))
	if ties == 0 && max(len(a), len(b)) <= exactLimit {
		return min(1, 2*lowerTail(int(min(u, pairs-u)), len(a), len(b))), u / pairs
	}
	variance := pairs / 12 * (n + 1 - ties/(n*(n-1)))
	if variance <= 0 {
		return 1, u / pairs
	}
	return min(1, math.Erfc((math.Abs(u-pairs/2)-0.5)/math.Sqrt(2*variance))), u / pairs
}

// tieTerm sums t³ - t over the groups of t equal values.
func tieTerm(values []float64) (sum float64) {
	counts := map[float64]float64{}
	for _, value := range values {
		t := counts[value]
		sum += 3 * t * (t + 1)
		counts[value]++
	}
	return sum
}

// lowerTail returns the chance that U is at most u for samples of m and n.
func lowerTail(u, m, n int) float64 {
	// chances[j][k] is the chance that U is k for samples of i and j.
	chances := make([][]float64, n+1)
	for j := range chances {
		chances[j] = make([]float64, u+1)
		chances[j][0] = 1
	}
	for i := 1; i <= m; i++ {
		for j := 1; j <= n; j++ {
			// The greatest value is either the first sample's, which adds j to U, or the second's.
			first := float64(i) / float64(i+j)
			for k := u; k >= 0; k-- {
				chance := (1 - first) * chances[j-1][k]
				if k >= j {
					chance += first * chances[j][k-j]
				}
				chances[j][k] = chance
			}
		}
	}
	return floats.Sum(chances[n])
}
