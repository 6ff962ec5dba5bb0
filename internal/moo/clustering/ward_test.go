package clustering

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
)

type referenceCut struct {
	K      int
	Cutoff float64
	Labels []int `json:"canonical_labels"`
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9 }

func TestWardMatchesSciPy(t *testing.T) {
	var reference struct {
		Cases []struct {
			Name                   string
			Points                 [][]float64
			Linkage                [][4]float64
			Inconsistency          []float64
			Maxclust, Inconsistent []referenceCut
		}
	}
	data, err := os.ReadFile("testdata/ward.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &reference); err != nil || len(reference.Cases) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, c := range reference.Cases {
		tree := Ward(c.Points)
		if !slices.EqualFunc(tree, c.Linkage, func(got Link, want [4]float64) bool {
			return got.A == int(want[0]) && got.B == int(want[1]) && near(got.Height, want[2]) && got.Size == int(want[3])
		}) {
			t.Errorf("%s: linkage\n got %v\nwant %v", c.Name, tree, c.Linkage)
		}
		if got := tree.Inconsistency(); !slices.EqualFunc(got, c.Inconsistency, near) {
			t.Errorf("%s: inconsistency\n got %v\nwant %v", c.Name, got, c.Inconsistency)
		}
		for _, cut := range c.Maxclust {
			if got := tree.CutCount(cut.K); !slices.Equal(got, cut.Labels) {
				t.Errorf("%s: %d clusters\n got %v\nwant %v", c.Name, cut.K, got, cut.Labels)
			}
		}
		for _, cut := range c.Inconsistent {
			if got := tree.CutInconsistent(cut.Cutoff); !slices.Equal(got, cut.Labels) {
				t.Errorf("%s: cutoff %g\n got %v\nwant %v", c.Name, cut.Cutoff, got, cut.Labels)
			}
		}
	}
}

// On a lattice most distances tie. Whatever the order of the links, half their
// squared heights must add up to the squared error of the whole set.
func TestTiesAndEqualPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		points := make([][]float64, 1+rng.IntN(60))
		distinct := map[[2]int]bool{}
		for i := range points {
			x, y := rng.IntN(4), rng.IntN(3)
			points[i], distinct[[2]int{x, y}] = []float64{float64(x) / 3, float64(y) / 7}, true
		}
		tree, total := Ward(points), 0.0
		for _, link := range tree {
			total += link.Height * link.Height / 2
		}
		if want := math.Pow(Radius(points), 2) * float64(len(points)); !near(total, want) {
			t.Fatalf("%v: the links add up to %g, want %g", points, total, want)
		}
		for _, count := range []int{1, 3, 100} {
			if got, want := slices.Max(tree.CutCount(count))+1, min(count, len(distinct)); got != want {
				t.Fatalf("%v: %d clusters, want %d", points, got, want)
			}
		}
	}
}

func BenchmarkWard10000(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	points := make([][]float64, 10_000)
	for i := range points {
		points[i] = []float64{rng.Float64(), rng.Float64()}
	}
	b.ReportAllocs()
	for b.Loop() {
		Ward(points)
	}
}
