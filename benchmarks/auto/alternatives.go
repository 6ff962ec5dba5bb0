package main

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/indicators"
)

// The least mean IGDX of Omni-optimizer, MMOEA/DC and HREA at 10,000 evaluations, from
// the raw runs in github.com/Wenhua-Li/ComparativeStudyofMMOP.
var published = []struct {
	name string
	igdx float64
}{
	{"mmf10", 0.00722}, {"mmf11", 0.00562}, {"mmf12", 0.00250},
	{"idmp-t1e", 0.00063}, {"idmp-t2e", 0.00092}, {"idmp-t3e", 0.00138}, {"idmp-t4e", 0.00365},
}

func (all runs) withFronts(count int) int {
	return len(slices.DeleteFunc(slices.Clone(all), func(r run) bool { return len(r.fronts) != count }))
}

func (all runs) finding(sets []truth.Set, tolerance float64) int {
	return len(slices.DeleteFunc(slices.Clone(all), func(r run) bool { return madeup.Found(r.fronts, sets, tolerance) < len(sets) }))
}

func igdx() {
	header("Problem", "auto, mean IGDX", "Best published", "Runs with the right number of fronts", "CPU s")
	for _, c := range published {
		if wanted(c.name) {
			problem := builtin(c.name)
			ours, sets := repeat("auto", problem, 10_000, *window), truth.Sets(problem.Spec())
			values := ours.each(func(r run) float64 { return indicators.IGDX(slices.Concat(r.fronts...), truth.Sample(sets, 1000)) })
			row(c.name, fmt.Sprintf("%.5f", stat.Mean(values, nil)), fmt.Sprintf("%.5f", c.igdx), ours.withFronts(len(sets)), ours.seconds())
		}
	}
}

func found() {
	header("Problem", "Sets", "Runs that find each as a front", "Runs with the right number of fronts", "CPU s")
	count := func(name string, tolerance float64) {
		if wanted(name) {
			problem := builtin(name)
			ours, sets := repeat("auto", problem, 2000, *window), truth.Sets(problem.Spec())
			row(name, len(sets), ours.finding(sets, tolerance), ours.withFronts(len(sets)), ours.seconds())
		}
	}
	for _, c := range published {
		count(c.name, 0.02)
	}
	count("himmelblau", 0.1)
}

func three() {
	header("Problem", "Runs that find each as a front", "Runs with three fronts", "CPU s")
	for kind, sample := range madeup.ThreeFronts(0) {
		if !wanted(sample.Spec().Name) {
			continue
		}
		var ours runs
		complete := 0
		for seed := range uint64(*seeds) {
			landscape := madeup.ThreeFronts(*first + seed)[kind]
			ours = append(ours, optimize("auto", landscape, 1000, *window, *first+seed))
			complete += ours[seed:].finding(landscape.Sets, 0.05)
		}
		row(sample.Spec().Name, complete, ours.withFronts(3), ours.seconds())
	}
}

func single() {
	header("Problem", "Runs with one front", "CPU s")
	smooth := madeup.Smooth()
	for _, problem := range append(smooth[:len(smooth)-1], builtin("zdt3"), builtin("dtlz7"), builtin("mop6"), builtin("tnk")) {
		if name := problem.Spec().Name; wanted(name) {
			ours := repeat("auto", problem, 1000, *window)
			row(name, ours.withFronts(1), ours.seconds())
		}
	}
}
