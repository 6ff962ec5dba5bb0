package main

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	// A minimum is found within foundWithin, and its basin is lost if no member is within basinRadius.
	foundWithin, basinRadius = 0.05, 0.3
	randomSeeds              = 5
)

var highMinima = [][]float64{{1.60710475292, 0.568651454884}, {-1.60710475292, -0.568651454884}}

// A descent is a run on the camelback.
type descent struct{ extracted, population [][]float64 }

func (l *lab) descend(mating string) []descent {
	return observe(l, l.study("movnga-camelback", "algorithm.mating="+mating), l.seeds, func(run *experiment.Run) descent {
		return descent{run.Archive().Points, run.Algorithm.(interface{ Population() [][]float64 }).Population()}
	})
}

// pile counts the most members that are within 0.001 of one of them.
func (d descent) pile() float64 {
	return slices.Max(each(d.population, func(a []float64) float64 {
		return float64(count(d.population, func(b []float64) bool { return floats.Distance(a, b, 2) <= 1e-3 }).hits)
	}))
}

func movngaCamelback(l *lab) {
	minima := truth.Sample(trueSets(l.study("movnga-camelback")), 0)
	voronoi, random := l.descend("voronoi"), l.descend("random")
	miss := func(d descent) float64 { return slices.Max(indicators.Distances(minima, d.extracted)) }
	losesBasin := func(d descent) bool { return slices.Max(indicators.Distances(minima[:2], d.population)) > basinRadius }

	exact := count(voronoi, func(d descent) bool { return len(d.extracted) == len(minima) && miss(d) <= foundWithin })
	l.summarize("MOVNGA, camelback", "runs with exactly the four low minima, within 0.05", exact.String())
	l.target("MOVNGA, camelback", "exactly the four low minima, within 0.05, in at least 19", exact.String(), exact.reaches(19))
	lost, kept := count(random, losesBasin), count(voronoi, func(d descent) bool { return !losesBasin(d) })
	l.summarize("MOVNGA, camelback, random mating", "runs whose population loses a global basin", lost.String())
	l.target("MOVNGA, camelback, random mating", "the population loses a global basin in most", lost.String(), lost.most())
	l.claim("Voronoi mating", "both global basins stay populated", "in "+kept.String(), kept.most())
	piles := each(random, descent.pile)
	l.claim("Random mating", "most of the population ends on one point",
		fmt.Sprintf("%s of 100 within 0.001; Voronoi %s", spread(piles), spread(each(voronoi, descent.pile))), experiment.Median(piles) > 50)
	absent := count(voronoi, func(d descent) bool { return slices.Min(indicators.Distances(highMinima, d.extracted)) > basinRadius })
	l.claim("Camelback", "the two high minima are not found", "absent in "+absent.String(), absent.most())
	misses := each(voronoi, miss)
	// Near a minimum, a double resolves the position to about the root of its precision.
	l.claim("Camelback", "four minima to machine precision", "the worst is off by "+spread(misses), experiment.Median(misses) <= 1e-7)

	for i, d := range []descent{voronoi[0], random[0]} {
		l.plots["movnga-camelback"] = append(l.plots["movnga-camelback"], panel{[]string{"Voronoi mating", "Random mating"}[i], "x1", "x2", []series{
			backdrop("f < 0", l.camelbackLowlands()), {name: "archive", points: d.extracted}, {name: "population", points: d.population},
		}})
	}
}

func (l *lab) camelbackLowlands() (low [][]float64) {
	opened := must(model.Open(l.study("movnga-camelback")))
	for i := -60; i <= 60; i++ {
		for j := -40; j <= 40; j++ {
			if x := []float64{float64(i) / 30, float64(j) / 30}; truth.Evaluate(opened, x).Objectives[0] < 0 {
				low = append(low, x)
			}
		}
	}
	return low
}

// mops holds the bound on the median GD where there is one: twice the median of an independent
// implementation, since the paper's own values are not available.
var mops = []struct {
	problem string
	bound   float64
}{{"mop1", 3.2e-4}, {"mop2", 8.4e-4}, {"mop3", 0}, {"mop4", 1.16e-2}, {"mop5", 0}, {"mop6", 2.8e-5}, {"mop7", 0}}

func movngaSuite(l *lab) {
	table := human.MarkdownTable{{"Problem", "GD", "ONVG", "Spacing", "IGD", "Random search: GD", "ONVG", "IGD"}}
	var notAhead []string
	for _, mop := range mops {
		problem := "problem.builtin=" + mop.problem
		s := l.study("movnga-mop", problem)
		front, runs := trueFront(s), l.repeat(s)
		ours := measureFronts(runs, front)
		random := measureFronts(observe(l, l.study("movnga-mop", problem, "algorithm.name=random"), randomSeeds, summarize), front)
		table = append(table, slices.Concat([]string{mop.problem, spread(ours.gd)},
			each([][]float64{ours.onvg, ours.spacing, ours.igd, random.gd, random.onvg, random.igd}, middle)))
		if mop.bound > 0 {
			l.target("MOVNGA, "+mop.problem, "median GD at most "+figure(mop.bound), middle(ours.gd), experiment.Median(ours.gd) <= mop.bound)
		}
		if p, greater := experiment.RankTest(ours.igd, random.igd); p >= significance || greater > 0.5 {
			notAhead = append(notAhead, mop.problem)
		}
		l.plots["movnga-mop"] = append(l.plots["movnga-mop"], frontPanel(mop.problem, front, runs[0].Costs))
	}
	l.tables[l.paper] = table.String()
	measured := "a lower IGD than random search on all seven"
	if len(notAhead) > 0 {
		measured = "no lead over random search in IGD on " + strings.Join(notAhead, ", ")
	}
	l.claim("MOP1 to MOP7", "each front is well represented", measured, len(notAhead) == 0)
}

type frontScores struct{ gd, igd, onvg, spacing []float64 }

func measureFronts(runs []outcome, front [][]float64) (s frontScores) {
	even := indicators.Spread(front, 1000)
	for _, run := range runs {
		found := indicators.Front(run.Costs)
		s.gd, s.igd = append(s.gd, indicators.RootGD(found, front)), append(s.igd, indicators.IGD(found, even))
		s.onvg, s.spacing = append(s.onvg, float64(len(found))), append(s.spacing, indicators.Spacing(found))
	}
	return s
}

func middle(values []float64) string { return figure(experiment.Median(values)) }

// movngaSalesman is no claim of the paper, which only proposes the test.
func movngaSalesman(l *lab) {
	var shown []series
	for _, name := range []string{"movnga", "nsga2", "random"} {
		run := observe(l, l.study("movnga-tsp", "algorithm.name="+name), 1, summarize)[0]
		shown = append(shown, series{name: name, points: run.Costs})
	}
	l.plots["movnga-mop"] = append(l.plots["movnga-mop"], panel{"tsp, synthetic cities", "f1", "f2", shown})
}
