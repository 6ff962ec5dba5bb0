package cpea

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/problems"
)

var full = flag.Bool("full", false, "run the experiments on 20 seeds")
var incremental = flag.Bool("incremental", true, "cluster incrementally in the experiments")

func schaffer() problems.Problem {
	return drive.Box(1, -1000, 1000, 2, func(x problems.Point) []float64 {
		return []float64{x[0] * x[0], (x[0] - 2) * (x[0] - 2)}
	})
}

func sinCos() problems.Problem {
	return drive.Box(1, 0, 20, 2, func(x problems.Point) []float64 {
		return []float64{(1 + x[0]/20) * math.Sin(x[0]), (1 + x[0]/20) * math.Cos(x[0])}
	})
}

func himmelblau() problems.Problem {
	h := func(x, y float64) float64 { return ((x*x+y-11)*(x*x+y-11)+(x+y*y-7)*(x+y*y-7))/200 - 5 }
	return drive.Box(2, -5, 5, 2, func(x problems.Point) []float64 { return []float64{h(x[0], x[1]), h(2*x[0], 2*x[1])} })
}

func sinCosSet(x problems.Point) int {
	return slices.IndexFunc([][2]float64{{3.1847, 4.7528}, {9.4587, 11.0278}, {15.7359, 17.3056}},
		func(set [2]float64) bool { return x[0] >= set[0] && x[0] <= set[1] })
}

// himmelblauSet looks near the chords from each zero to half of it, which the curves follow.
func himmelblauSet(x problems.Point) int {
	zeros := [][2]float64{{3, 2}, {-2.805118, 3.131312}, {-3.779310, -3.283186}, {3.584428, -1.848126}}
	return slices.IndexFunc(zeros, func(p [2]float64) bool {
		along := min(1, max(0.5, (x[0]*p[0]+x[1]*p[1])/(p[0]*p[0]+p[1]*p[1])))
		return math.Hypot(x[0]-along*p[0], x[1]-along*p[1]) < 0.25
	})
}

// separateSets counts the true sets that are the main part, five points or more, of a front.
func separateSets(fronts map[int][]algorithms.Result, setOf func(problems.Point) int) int {
	found := map[int]bool{}
	for _, front := range fronts {
		counts := make([]int, 4)
		for _, result := range front {
			if set := setOf(result.Point); set >= 0 {
				counts[set]++
			}
		}
		if most := slices.Max(counts); most >= 5 {
			found[slices.Index(counts, most)] = true
		}
	}
	return len(found)
}

func published(initial int, clusters Count, children, size int, on ...string) Options {
	options := Defaults()
	options.Initial, options.Clusters, options.Children, options.ClusterSize = initial, clusters, children, size
	options.ClusterOn = on
	return options
}

// experiment hands check a run per seed, with 16 points out and, in full, also with one.
func experiment(t *testing.T, problem problems.Problem, options Options, evaluations int, check func(*testing.T, []*drive.Run)) {
	seeds, windows := max(1, 6000/evaluations), []int{16}
	if *full {
		seeds, windows = 20, []int{1, 16}
	}
	options.Incremental = *incremental
	for _, window := range windows {
		t.Run(fmt.Sprintf("window=%d", window), func(t *testing.T) {
			var runs []*drive.Run
			for seed := range seeds {
				run := drive.Start(t, New(options), problem, uint64(seed+1), evaluations)
				run.Window = window
				runs = append(runs, run.Until(evaluations))
			}
			check(t, runs)
		})
	}
}

func finds(sets int, setOf func(problems.Point) int, of20 int) func(*testing.T, []*drive.Run) {
	return func(t *testing.T, runs []*drive.Run) {
		successes := 0
		var counts []int
		for _, run := range runs {
			fronts := run.Fronts()
			counts = append(counts, len(fronts))
			if separateSets(fronts, setOf) == sets {
				successes++
			}
		}
		t.Logf("all %d sets in %d of %d runs; fronts reported: %v", sets, successes, len(runs), counts)
		if successes*20 < of20*len(runs) {
			t.Errorf("want that in %d of 20", of20)
		}
	}
}

func meanSize(paper float64) func(*testing.T, []*drive.Run) {
	return func(t *testing.T, runs []*drive.Run) {
		mean := 0.0
		for _, run := range runs {
			mean += float64(len(run.Algorithm.Archive())) / float64(len(runs))
		}
		t.Logf("mean size %.0f, the paper's %.0f", mean, paper)
		if math.Abs(mean-paper) > 0.25*paper {
			t.Error("want them within 25%")
		}
	}
}

// medianExcess returns the median over ZDT runs of the archive's mean g-1.
func medianExcess(runs []*drive.Run) float64 {
	var means []float64
	for _, run := range runs {
		archive, sum := run.Algorithm.Archive(), 0.0
		for _, member := range archive {
			sum += drive.Excess(run.Results[member.ID-1].Point)
		}
		means = append(means, sum/float64(len(archive)))
	}
	slices.Sort(means)
	return (means[len(means)/2] + means[(len(means)-1)/2]) / 2
}

func TestSinCos(t *testing.T) {
	experiment(t, sinCos(), published(10, 3, 4, 10), 2000, finds(3, sinCosSet, 18))
}

func TestHimmelblau(t *testing.T) {
	experiment(t, himmelblau(), published(100, 5, 2, 20), 6000, finds(4, himmelblauSet, 19))
}

func TestHimmelblauWithTheAutomaticCount(t *testing.T) {
	t.Run("defaults", func(t *testing.T) { experiment(t, himmelblau(), Defaults(), 6000, finds(4, himmelblauSet, 18)) })
	t.Run("published", func(t *testing.T) {
		experiment(t, himmelblau(), published(100, 0, 2, 20), 6000, finds(4, himmelblauSet, 18))
	})
}

func TestSchaffer(t *testing.T) {
	experiment(t, schaffer(), published(10, 2, 4, 20), 750, meanSize(334))
}

func TestZDT1(t *testing.T) {
	experiment(t, drive.ZDT1(), published(30, 1, 10, 200), 25_000, func(t *testing.T, runs []*drive.Run) {
		meanSize(630)(t, runs)
		excess := medianExcess(runs)
		t.Logf("median g-1 %.3f", excess)
		if excess > 0.06 {
			t.Error("want at most 0.06")
		}
	})
}

func TestZDT3(t *testing.T) {
	if !*full {
		t.Skip("slow under the race detector; make test-papers runs it with -full")
	}
	for paper, options := range map[float64]Options{330: published(30, 1, 10, 100), 560: published(30, 5, 3, 40, "x1")} {
		t.Run(fmt.Sprintf("clusters=%d", options.Clusters), func(t *testing.T) {
			experiment(t, drive.ZDT3(), options, 25_000, func(t *testing.T, runs []*drive.Run) {
				meanSize(paper)(t, runs)
				t.Logf("median g-1 %.3f", medianExcess(runs))
			})
		})
	}
}

func BenchmarkZDT3FiveClusters(b *testing.B) {
	options := published(30, 5, 3, 40, "x1")
	for _, options.Incremental = range []bool{true, false} {
		b.Run(fmt.Sprintf("incremental=%v", options.Incremental), func(b *testing.B) {
			drive.Time(b, New(options), drive.ZDT3(), 25_000)
		})
	}
}
