package main

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/study"
)

func (l *lab) sizeTarget(subject string, runs []outcome, published float64) {
	mean := stat.Mean(each(runs, size), nil)
	l.summarize(subject, fmt.Sprintf("mean final size; the paper has %g", published), figure(mean))
	l.target(subject, fmt.Sprintf("mean final size within 25%% of the paper's %g", published), figure(mean), math.Abs(mean-published) <= 0.25*published)
}

func cpeaSchaffer(l *lab) {
	s := l.study("cpea-schaffer")
	runs := l.repeat(s)
	l.sizeTarget("CPEA, Schaffer", runs, 334)
	covered := count(runs, newAtlas(trueSets(s), 0.01).covered)
	l.claim("Schaffer, 750 evaluations", "the population spreads over the front", "covered in "+covered.String(), covered.most())
}

func cpeaSinCos(l *lab) {
	s := l.study("cpea-sincos")
	a, runs := newAtlas(trueSets(s), 0.01), l.repeat(s)
	found := count(runs, a.found)
	l.summarize("CPEA, sin-cos", "runs that find the three local fronts", found.String())
	l.target("CPEA, sin-cos", "three local fronts in at least 18", found.String(), found.reaches(18))
	early := count(l.repeat(l.study("cpea-sincos", "stop.evaluations=250")), a.covered)
	l.claim("Sin-cos, 250", "three fronts are well defined", "all covered in "+early.String(), early.most())
	late := count(runs, a.covered)
	l.claim("Sin-cos, 2,000", "the best front does not overwhelm the others", "all covered in "+late.String(), late.most())

	all, first := interval(0, 20), runs[0]
	l.plots["cpea-sincos"] = []panel{
		{"Sin-cos: the variable", "x", "f1", byFront(backdrop("all x", graph(s, all, 0)), graph(s, first.Points, 0), first.labels)},
		{"Sin-cos: the objectives", "f1", "f2", byFront(backdrop("all x", costsOf(s, all)), first.Costs, first.labels)},
	}
}

func cpeaZDT1(l *lab) {
	s := l.study("cpea-zdt1")
	runs := l.repeat(s)
	l.sizeTarget("CPEA, ZDT1", runs, 630)
	excesses := each(runs, excess)
	l.summarize("CPEA, ZDT1", "g − 1", spread(excesses))
	l.target("CPEA, ZDT1", "median g − 1 at most 0.06", spread(excesses), experiment.Median(excesses) <= 0.06)
	l.plots["cpea-zdt"] = []panel{frontPanel("ZDT1, one cluster", trueFront(s), runs[0].Costs)}
}

// zdt3Dominated holds the stretches of x1 that are on a local front of ZDT3 but not on the global one.
var zdt3Dominated = [][2]float64{{0.1479, 0.1822}, {0.3504, 0.4093}, {0.5506, 0.6184}, {0.7506, 0.8233}}

// dominatedShare is the percentage of the tenths of those stretches that hold a design.
func dominatedShare(o outcome) float64 {
	hit := map[[2]int]bool{}
	for i, stretch := range zdt3Dominated {
		for _, x := range o.Points {
			if share := (x[0] - stretch[0]) / (stretch[1] - stretch[0]); share >= 0 && share < 1 {
				hit[[2]int{i, int(10 * share)}] = true
			}
		}
	}
	return 10 * float64(len(hit)) / float64(len(zdt3Dominated))
}

func cpeaZDT3(l *lab) {
	s := l.study("cpea-zdt3")
	one, five := l.repeat(s), l.repeat(l.study("cpea-zdt3-clusters"))
	l.sizeTarget("CPEA, ZDT3, one cluster", one, 330)
	l.sizeTarget("CPEA, ZDT3, five clusters", five, 560)
	alone, kept := each(one, dominatedShare), each(five, dominatedShare)
	l.claim("ZDT3, one cluster", "only the global front is kept", spread(alone)+" % of the dominated stretches", experiment.Median(alone) <= 10)
	l.claim("ZDT3, five clusters", "each local front is kept whole", spread(kept)+" % of them", experiment.Median(kept) >= 90)
	near, far := each(five, excess), each(one, excess)
	p, greater := experiment.RankTest(near, far)
	l.claim("ZDT3, five clusters", "they end closer to the front than one",
		fmt.Sprintf("g − 1 is %s against %s; p = %s", spread(near), spread(far), figure(p)), p < significance && greater < 0.5)
	floor := costsOf(s, truth.Sample([]truth.Set{{{make([]float64, 30), append([]float64{1}, make([]float64, 29)...)}}}, 4000))
	l.plots["cpea-zdt"] = append(l.plots["cpea-zdt"],
		panel{"ZDT3, one cluster", "f1", "f2", byFront(backdrop("g = 1", floor), one[0].Costs, one[0].labels)},
		panel{"ZDT3, five clusters", "f1", "f2", byFront(backdrop("g = 1", floor), five[0].Costs, five[0].labels)})
}

func cpeaHimmelblau(l *lab) {
	a, runs := l.himmelblau("cpea-himmelblau", "five clusters", 19)
	early := count(l.repeat(l.study("cpea-himmelblau", "stop.evaluations=1500")), a.covered)
	l.claim("Himmelblau, 1,500", "four fronts are generally well defined", "all covered in "+early.String(), early.most())
	late := count(runs, a.covered)
	l.claim("Himmelblau, 6,000", "they are kept", "all covered in "+late.String(), late.most())
}

func cpeaAutomatic(l *lab) { l.himmelblau("cpea-himmelblau-auto", "automatic count", 18) }

func (l *lab) himmelblau(name, variant string, needed int) (atlas, []outcome) {
	s := l.study(name)
	a, runs := newAtlas(trueSets(s), 0.1), l.repeat(s)
	found := count(runs, a.found)
	l.summarize("CPEA, Himmelblau, "+variant, "runs that find the four regions", found.String())
	l.target("CPEA, Himmelblau, "+variant, fmt.Sprint("four regions in at least ", needed), found.String(), found.reaches(needed))
	shown := byFront(series{"true sets", slices.Concat(a.samples...), overlay}, runs[0].Points, runs[0].labels)
	l.plots["cpea-himmelblau"] = append(l.plots["cpea-himmelblau"], panel{"Himmelblau, " + variant, "x1", "x2", shown})
	return a, runs
}

// byFront gives each local front a colour.
func byFront(reference series, points [][]float64, labels []int) []series {
	fronts := map[int][][]float64{}
	for i, point := range points {
		fronts[labels[i]] = append(fronts[labels[i]], point)
	}
	shown := []series{reference}
	for _, label := range slices.Sorted(maps.Keys(fronts)) {
		shown = append(shown, series{points: fronts[label]})
	}
	shown[1].name = "a colour per front"
	return shown
}

func costsOf(s *study.Study, points [][]float64) [][]float64 {
	opened := must(model.Open(s))
	return each(points, func(x []float64) []float64 { return truth.Evaluate(opened, x).Objectives })
}

// graph pairs each value of the only variable with one objective.
func graph(s *study.Study, points [][]float64, objective int) [][]float64 {
	pairs := costsOf(s, points)
	for i, x := range points {
		pairs[i] = []float64{x[0], pairs[i][objective]}
	}
	return pairs
}

func interval(from, to float64) [][]float64 { return truth.Sample([]truth.Set{{{{from}, {to}}}}, 2000) }
