package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/truth"
)

// endError is the greatest distance of a region's end from the true one. It is
// infinite unless the regions are the same sequence of intervals and points.
func endError(regions [][2]float64, sets []truth.Set) (greatest float64) {
	if len(regions) != len(sets) {
		return math.Inf(1)
	}
	for i, region := range slices.SortedFunc(slices.Values(regions), func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) }) {
		path := sets[i][0]
		if region[0] == region[1] != (len(path) == 1) {
			return math.Inf(1)
		}
		greatest = max(greatest, math.Abs(region[0]-path[0][0]), math.Abs(region[1]-path[len(path)-1][0]))
	}
	return greatest
}

func pecraRegions(l *lab) {
	s := l.study("pecra")
	sets, runs := trueSets(s), l.repeat(s)
	errors := each(runs, func(o outcome) float64 { return endError(o.regions, sets) })
	right := count(errors, func(e float64) bool { return e <= 0.025 })
	l.summarize("PECRA, on the reconstructed problem", "runs with four intervals and four points, ends within 0.025", right.String())
	l.target("PECRA, on the reconstructed problem", "four intervals and four points, ends within 0.025, in at least 19", right.String(), right.reaches(19))
	l.claim("PECRA", "its worst end is off by about 0.025", fmt.Sprintf("%s, after %s evaluations", spread(errors),
		figure(experiment.Median(each(runs, func(o outcome) float64 { return float64(o.evaluations) })))), experiment.Median(errors) <= 0.025)

	var found truth.Set
	for _, region := range runs[0].regions {
		found = append(found, slices.CompactFunc(truth.Path{{region[0]}, {region[1]}}, slices.Equal))
	}
	l.plotOnPecra("pecra", truth.Sample([]truth.Set{found}, 400))
}

func pecraBaselines(l *lab) {
	sets := trueSets(l.study("pecra"))
	for _, name := range []string{"nsga2", "spea2", "paes"} {
		rivals := l.repeat(l.study("pecra-baseline", "algorithm.name="+name))
		points := each(rivals, func(o outcome) float64 { return isolatedPoints(o, sets) })
		l.claim(name, "it finds only a part of the set", spread(points)+" of the four points", experiment.Median(points) < 4)
		l.plotOnPecra(name, rivals[0].Points)
	}
}

// isolatedPoints counts the single Pareto points that have a design within 0.025.
func isolatedPoints(o outcome, sets []truth.Set) float64 {
	return float64(count(sets, func(set truth.Set) bool {
		return len(set[0]) == 1 && slices.ContainsFunc(o.Points, func(x []float64) bool { return math.Abs(x[0]-set[0][0][0]) <= 0.025 })
	}).hits)
}

func (l *lab) plotOnPecra(name string, points [][]float64) {
	s := l.study("pecra")
	shown := []series{backdrop("all x", graph(s, interval(0, 24), 1)), {name: "found", points: graph(s, points, 1)}}
	l.plots["pecra"] = append(l.plots["pecra"], panel{name, "x", "f2 (reconstructed)", shown})
}
