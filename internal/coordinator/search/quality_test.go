package search_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

const (
	qualityBudget = 100
	qualitySeeds  = 5
)

// synthetic problems of six variables, whose fronts span f1 from 0 to 1.
var synthetic = map[string]func(x problems.Point) []float64{
	"convex": func(x problems.Point) []float64 {
		g := bowl(x)
		return []float64{x[0] + g, 1 - math.Sqrt(x[0]) + g}
	},
	"concave": func(x problems.Point) []float64 {
		g := 1 + bowl(x)
		return []float64{g * math.Sin(x[0]*math.Pi/2), g * math.Cos(x[0]*math.Pi/2)}
	},
	"zdt1": func(x problems.Point) []float64 {
		g := 1 + 9*(x[1]+x[2]+x[3]+x[4]+x[5])/5
		return []float64{x[0], g * (1 - math.Sqrt(x[0]/g))}
	},
}

func bowl(x problems.Point) (total float64) {
	for i, centre := range []float64{0.3, 0.6, 0.45, 0.7, 0.35} {
		total += 2 * (x[i+1] - centre) * (x[i+1] - centre)
	}
	return total
}

func cube() problems.Spec {
	spec := problems.Spec{Objectives: []problems.Objective{{Name: "f1"}, {Name: "f2"}}}
	for i := range 6 {
		spec.Variables = append(spec.Variables, problems.Variable{Name: "x" + strconv.Itoa(i), Kind: problems.Real, Max: 1})
	}
	return spec
}

func runAuto(b *testing.B, spec problems.Spec, seed uint64, f func(problems.Point) []float64) []record.Evaluation {
	s := mustNew(b, search.Config{Spec: spec, Factory: auto.New(auto.Defaults()), Seed: seed, Budget: qualityBudget, Window: 2})
	sent, _ := exhaust(b, s, func(x problems.Point) problems.Outcome { return problems.Outcome{Objectives: f(x)} })
	return sent
}

// area is the hypervolume below the corner (right, 1.1).
func area(sent []record.Evaluation, right float64) (total float64) {
	top := 1.1
	for _, e := range slices.SortedFunc(slices.Values(sent), func(a, b record.Evaluation) int {
		return slices.Compare(a.Outcome.Objectives, b.Outcome.Objectives)
	}) {
		if f := e.Outcome.Objectives; f[0] < right && f[1] < top {
			total, top = total+(right-f[0])*(top-f[1]), f[1]
		}
	}
	return total
}

func median(measure func(seed uint64) float64) float64 {
	var values []float64
	for seed := range uint64(qualitySeeds) {
		values = append(values, measure(seed+1))
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// BenchmarkLimit counts the evaluations after which a run with the limit f1 <= 0.2
// is as good within it as a whole run without.
func BenchmarkLimit(b *testing.B) {
	for name, f := range synthetic {
		b.Run(name, func(b *testing.B) {
			limited := cube()
			limited.Objectives[0].Max = new(0.2)
			b.ReportMetric(median(func(seed uint64) float64 {
				want, sent, count := area(runAuto(b, cube(), seed, f), 0.2), runAuto(b, limited, seed, f), 1
				for count <= len(sent) && area(sent[:count], 0.2) < want {
					count++
				}
				return float64(count)
			}), "evaluations")
		})
	}
}

// BenchmarkRules gives the hypervolume under rules that leave the true front as it is.
func BenchmarkRules(b *testing.B) {
	for name, rules := range map[string][]string{
		"none": nil, "equality": {"x1 + x2 + x3 == 1.35"}, "face": {"x1 + x2 + x3 + x4 + x5 >= 2.4", "x2 - x1 >= 0.3"},
		"ball": {"(x1 - 0.2)^2 + (x2 - 0.6)^2 + (x3 - 0.45)^2 <= 0.0121"},
	} {
		b.Run(name, func(b *testing.B) {
			spec := cube()
			spec.Rules = rules
			b.ReportMetric(median(func(seed uint64) float64 { return area(runAuto(b, spec, seed, synthetic["convex"]), 1.1) }), "hypervolume")
		})
	}
}
