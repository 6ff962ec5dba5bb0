package auto_test

import (
	"flag"
	"fmt"
	"math"
	"regexp"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/algorithms/internal/drive"
	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/rough"
)

var ablationSeeds = flag.Int("seeds", 11, "the number of runs of each model in the ablation table")

var ablationOnly = flag.String("only", "", "a pattern for the mechanisms in the ablation table")

// ablations pairs each mechanism with the models that it is for.
var ablations = []struct {
	name      string
	mechanism tuned.Mechanisms
	kind      string
}{
	{"Centre first", tuned.Centre, "40-variables"},
	{"Diagonal", tuned.Diagonal, "far-feasible"},
	{"Graded trend", tuned.GradedTrend, "40-variables"},
	{"Warps", tuned.Warps, "steep"},
	{"Rough kernel", tuned.RoughKernel, "ripples"},
	{"Penalties", tuned.Penalties, "penalty"},
	{"Outliers", tuned.Outliers, "outliers"},
	{"Floors", tuned.Floors, "bottomed"},
	{"Unclipping", tuned.Unclipping, "shortage"},
	{"Descents", tuned.Descents, "clean"},
	{"Bold searches", tuned.BoldSearches, "maximum"},
	{"Ventures", tuned.Ventures, "choice"},
	{"Scans", tuned.Scans, "pieces"},
	{"Probes", tuned.Probes, "noise-10"},
	{"Estimates", tuned.Estimates, "noise-10"},
	{"Repeats", tuned.Repeats, "noise-10"},
}

func runWithout(tb testing.TB, without tuned.Mechanisms, c rough.Case, seed uint64) *drive.Run {
	factory := func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		setup.Noisy = c.Noisy
		return auto.NewWithout(auto.Options{Alternatives: auto.Alternatives{Off: true}}, without)(setup)
	}
	run := drive.Start(tb, factory, c.Problem(seed), seed, 0)
	run.Window, run.Noisy = 4, c.Noisy
	return run.Until(c.Evaluations)
}

func scoreWithout(tb testing.TB, without tuned.Mechanisms, c rough.Case, seed uint64) float64 {
	var points [][]float64
	for _, r := range runWithout(tb, without, c, seed).Fronts()[0] {
		points = append(points, r.Point)
	}
	return c.Score(points)
}

func developmentCases(kind string) []rough.Case {
	return slices.DeleteFunc(rough.Development(), func(c rough.Case) bool { return c.Kind != kind })
}

// BenchmarkAblation prints the table of what each mechanism earns. It lives here since only tests can turn one off.
func BenchmarkAblation(b *testing.B) {
	// logLosses has a list for each model.
	logLosses := func(without tuned.Mechanisms, kind string) (all [][]float64) {
		for _, c := range developmentCases(kind) {
			logs := make([]float64, *ablationSeeds)
			for i := range logs {
				logs[i] = math.Log(max(1-scoreWithout(b, without, c, uint64(i+1)), 1e-4))
			}
			all = append(all, logs)
		}
		return all
	}
	worst := func(logs [][]float64) float64 { return 1 - math.Exp(slices.Max(slices.Concat(logs...))) }
	fmt.Println("| Mechanism | Models | Runs | Loss without it | p | Worst score: with, without |\n|---|---|---|---|---|---|")
	whole := map[string][][]float64{}
	for _, a := range ablations {
		if !regexp.MustCompile(*ablationOnly).MatchString(a.name) {
			continue
		}
		if whole[a.kind] == nil {
			whole[a.kind] = logLosses(0, a.kind)
		}
		with, without := whole[a.kind], logLosses(a.mechanism, a.kind)
		ours, theirs := aligned(with, without)
		p, _ := experiment.RankTest(ours, theirs)
		fmt.Printf("| %s | %s | %d | %.2f× | %.2g | %.3f, %.3f |\n", a.name, a.kind, len(ours),
			math.Exp(stat.Mean(theirs, nil)-stat.Mean(ours, nil)), p, worst(with), worst(without))
	}
}

// aligned takes each model's mean off its runs (Hodges and Lehmann 1962), or the gaps between the models would hide every effect.
func aligned(a, b [][]float64) (allA, allB []float64) {
	for model := range a {
		mean := stat.Mean(slices.Concat(a[model], b[model]), nil)
		for i := range a[model] {
			allA, allB = append(allA, a[model][i]-mean), append(allB, b[model][i]-mean)
		}
	}
	return allA, allB
}
