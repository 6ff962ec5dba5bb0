//go:build linux

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strconv"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/cpea"
	"github.com/manyfront/manyfront/algorithms/mocs"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/problems/zdt"
)

func optimize(function zdt.Function, algorithm algorithms.Factory, evaluations int, seed uint64) *coordinator.Result {
	return must(coordinator.Optimize(context.Background(), must(function.New(function.Defaults())),
		coordinator.Options{Algorithm: algorithm, Evaluations: evaluations, Seed: seed}))
}

func library(b *bench) []row {
	var rows []row
	for _, c := range []struct {
		work                    string
		population, evaluations int
		target                  float64
	}{
		{"The same as a library, nothing stored", 100, 25_000, 1.5},
		{"Population 1,000, 100,000 evaluations, as a library", 1000, 100_000, 8},
	} {
		options := nsga2.Defaults()
		options.Population = c.population
		seconds := medians(7, timed(func() { optimize(zdt.ZDT1, nsga2.New(options), c.evaluations, 1) }),
			b.peer("pagmo", strconv.Itoa(c.population), strconv.Itoa(c.evaluations)))
		rows = append(rows, faster(c.work, seconds[0], "pagmo", seconds[1], c.target))
	}
	return rows
}

func algorithmCosts(b *bench) []row {
	seconds := medians(7,
		timed(func() { optimize(zdt.ZDT1, mocs.New(mocs.MOCS2, mocs.Defaults()), 25_000, 1) }),
		timed(func() { optimize(zdt.ZDT1, nsga2.New(nsga2.Defaults()), 25_000, 1) }))
	ratio := seconds[0] / seconds[1]
	return []row{incrementalClustering(), {
		"MOCS-2, ZDT1, population 100, 100 children", fmt.Sprintf("%.3f s: %.1f× as long", seconds[0], ratio),
		fmt.Sprintf("our NSGA-II, %.3f s", seconds[1]), "at most 3×", ratio <= 3,
	}, ward(b)}
}

func incrementalClustering() row {
	const seeds = 7
	var seconds, volume [2]float64
	for i, incremental := range []bool{true, false} {
		options := cpea.Defaults()
		options.Clusters, options.ClusterOn, options.Incremental = 5, []string{"x1"}, incremental
		options.Initial, options.Children, options.ClusterSize = 30, 3, 40
		for seed := range uint64(seeds) {
			var found *coordinator.Result
			seconds[i] += timed(func() { found = optimize(zdt.ZDT3, cpea.New(options), 25_000, seed) })() / seeds
			var points [][]float64
			for _, front := range found.Fronts {
				for _, design := range front {
					points = append(points, design.Objectives)
				}
			}
			volume[i] += indicators.Hypervolume(points, []float64{1.1, 1.1}).Value / seeds
		}
	}
	r := faster("CPEA, ZDT3, five clusters, 25,000 evaluations, incremental", seconds[0], "full re-clustering", seconds[1], 10)
	r.ours += fmt.Sprintf("; hypervolume %.3f", volume[0])
	r.peer += fmt.Sprintf("; hypervolume %.3f", volume[1])
	r.target, r.met = r.target+", hypervolume within 1%", r.met && volume[0] >= 0.99*volume[1]
	return r
}

func ward(b *bench) row {
	const count = 10_000
	random := rand.New(rand.NewPCG(1, 1))
	points := make([][]float64, count)
	for i := range points {
		points[i] = []float64{random.Float64(), random.Float64()}
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	clustering.Ward(points)
	runtime.ReadMemStats(&after)
	seconds := medians(3, timed(func() { clustering.Ward(points) }), b.peer("scipy", strconv.Itoa(count)))
	r := faster("Ward, 10,000 points in 2 dimensions", seconds[0], "SciPy", seconds[1], 3)
	r.ours += fmt.Sprintf(", in %.1f MB", float64(after.TotalAlloc-before.TotalAlloc)/1e6)
	return r
}
