package pareto

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// peel ranks by the definition: remove the non-dominated, and repeat.
func peel(points [][]float64, violations []float64) []int {
	beatenBy := make([]int, len(points))
	beats := make([][]int, len(points))
	var layer []int
	for i := range points {
		for j := range points {
			if Compare(points[j], violations[j], points[i], violations[i]) < 0 {
				beatenBy[i]++
				beats[j] = append(beats[j], i)
			}
		}
		if beatenBy[i] == 0 {
			layer = append(layer, i)
		}
	}
	ranks := make([]int, len(points))
	for ; len(layer) > 0; layer = layer[1:] {
		for _, j := range beats[layer[0]] {
			if beatenBy[j]--; beatenBy[j] == 0 {
				ranks[j] = ranks[layer[0]] + 1
				layer = append(layer, j)
			}
		}
	}
	return ranks
}

func cloud(n, objectives int, draw func() float64) [][]float64 {
	points := make([][]float64, n)
	for i := range points {
		for range objectives {
			points[i] = append(points[i], draw())
		}
	}
	return points
}

func checkRanks(t *testing.T, sorter *Sorter, points [][]float64, violations []float64) {
	t.Helper()
	want := peel(points, violations)
	if got := sorter.Ranks(points, violations); !slices.Equal(got, want) {
		t.Fatalf("ranks of %v with violations %v\n got %v\nwant %v", points, violations, got, want)
	}
	var best []int
	for i, rank := range want {
		if rank == 0 {
			best = append(best, i)
		}
	}
	if got := Best(points, violations); !slices.Equal(got, best) {
		t.Fatalf("best of %v\n got %v\nwant %v", points, got, best)
	}
}

func TestRanksMatchTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var sorter Sorter
	for trial := range 300 {
		levels := []int{2, 5, 1 << 30}[trial%3]
		points := cloud(rng.IntN(120), 1+rng.IntN(7), func() float64 { return float64(rng.IntN(levels)) })
		violations := make([]float64, len(points))
		for i := range violations {
			violations[i] = float64(trial % 2 * max(0, rng.IntN(8)-4))
		}
		checkRanks(t, &sorter, points, violations)
	}
}

func TestLongStaircases(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	points := cloud(1200, 3, rng.Float64)
	for i, p := range points {
		p[2] = 1 - p[1]
		if i%8 == 0 && p[0] > 0.7 {
			p[2] -= rng.Float64() * rng.Float64()
		}
	}
	checkRanks(t, new(Sorter), points, make([]float64, len(points)))
}

func TestNonDominatedKeepsEqualVectors(t *testing.T) {
	got := NonDominated([][]float64{{2, 2}, {1, 3}, {2, 3}, {2, 2}, {3, 1}})
	if want := []int{0, 1, 3, 4}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestCrowding(t *testing.T) {
	var crowder Crowder
	got := crowder.Distances([][]float64{{1, 4, 7}, {0, 8, 7}, {4, 0, 7}, {2, 2, 7}})
	if want := []float64{0.5 + 0.75, math.Inf(1), math.Inf(1), 0.75 + 0.5}; !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

// Every point lies on the simplex, so none is dominated: the hardest case.
func BenchmarkNonDominated(b *testing.B) {
	for _, size := range [][2]int{{1_000_000, 2}, {1_000_000, 3}, {100_000, 10}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			points := cloud(size[0], size[1], rand.New(rand.NewPCG(3, 3)).ExpFloat64)
			for _, p := range points {
				sum := 0.0
				for _, value := range p {
					sum += value
				}
				for i := range p {
					p[i] /= sum
				}
			}
			for b.Loop() {
				NonDominated(points)
			}
		})
	}
}
