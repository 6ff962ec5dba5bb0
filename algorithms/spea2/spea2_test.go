package spea2

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/random"
)

func TestFitnessOfAWorkedExample(t *testing.T) {
	// The strengths are 2, 3, 1, 1 and 0, and k = 2. The unit square is 8 wide, so σ² is in 64ths.
	var pool []population.Individual
	for i, f := range [][]float64{{0, 4}, {2, 0}, {3, 5}, {6, 1}, {8, 8}} {
		pool = append(pool, population.Individual{ID: uint64(i), Objectives: f})
	}
	want := []struct {
		id, raw int
		squared float64
	}{{0, 0, 20}, {1, 0, 20}, {3, 3, 25}, {2, 5, 25}, {4, 7, 53}}
	for i, got := range (&selector{size: 5}).survive(nil, pool, 0) {
		if w := want[i]; got.ID != uint64(w.id) || got.Rank != w.raw || got.Crowding*64 != w.squared {
			t.Errorf("place %d: got %+v, want %+v", i, got, w)
		}
	}
}

// naiveTruncate sorts every list of distances afresh for each removal.
func naiveTruncate(points [][]float64, size int) [][]float64 {
	for len(points) > size {
		var least []float64
		worst := 0
		for i, a := range points {
			var distances []float64
			for _, b := range points {
				distances = append(distances, math.Sqrt((a[0]-b[0])*(a[0]-b[0])+(a[1]-b[1])*(a[1]-b[1])))
			}
			if slices.Sort(distances); i == 0 || slices.Compare(distances, least) < 0 {
				least, worst = distances, i
			}
		}
		points[worst] = points[len(points)-1]
		points = points[:len(points)-1]
	}
	return points
}

func TestTruncationMatchesTheDefinition(t *testing.T) {
	for seed := range uint64(150) {
		rng := random.New(seed)
		// A coarse lattice gives equal points and deep ties.
		levels, front := []int{3, 8, 1000}[seed%3], make([]population.Individual, 2+rng.IntN(30))
		points := make([][]float64, len(front))
		for i := range front {
			points[i] = []float64{float64(rng.IntN(levels)), float64(rng.IntN(levels))}
			front[i].Objectives = points[i]
		}
		size := 2 + rng.IntN(len(front)-1)
		got := truncate(front, slices.Concat(points...), size)
		if !slices.EqualFunc(got, naiveTruncate(points, size), func(a population.Individual, b []float64) bool { return slices.Equal(a.Objectives, b) }) {
			t.Fatalf("seed %d keeps other points than the definition", seed)
		}
	}
}

func TestZDT1(t *testing.T) {
	// The true front has 0.8767.
	o := Defaults()
	o.Population = 40
	if got := drive.Start(t, New(o), drive.ZDT1(), 1, 0).Until(12_000).Hypervolume(1.1, 1.1); got < 0.85 {
		t.Errorf("hypervolume %.4f, want at least 0.85", got)
	}
}
