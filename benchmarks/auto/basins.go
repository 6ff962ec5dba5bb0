package main

import (
	"context"
	"flag"
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/moo/indicators"
)

var compared = flag.Int("compared", 3, "how many of the seeds of the table basins are also run with alternatives off")

// basins measures the search for local fronts in many variables. A row's name, such as
// rotated-3in5+15, gives the shape, the basins, the variables that matter and the idle ones.
func basins() {
	header("Problem", "Runs with exactly the true fronts", "With too many", "Span of the shortest", "Hypervolume against off", "CPU s")
	for _, shape := range slices.Concat(madeup.Shapes()) {
		for _, b := range []madeup.Basins{
			{Count: 3, Variables: 10}, {Count: 3, Variables: 20}, {Count: 3, Variables: 40},
			{Count: 5, Variables: 8}, {Count: 3, Variables: 5, Idle: 15},
			{Count: 1, Variables: 5, Idle: 5}, {Count: 1, Variables: 10, Noise: 0.05}, {Count: 1, Variables: 10, Ripples: 0.05},
			{Count: 1, Variables: 3, Noise: 0.05},
		} {
			if b.Shape = shape; wanted(basinsName(b)) {
				basinsRow(b)
			}
		}
	}
}

func basinsName(b madeup.Basins) string {
	name := fmt.Sprintf("%s-%din%d", b.Shape, b.Count, b.Variables)
	switch {
	case b.Idle > 0:
		return fmt.Sprint(name, "+", b.Idle)
	case b.Noise > 0:
		return name + "-noise"
	case b.Ripples > 0:
		return name + "-ripples"
	}
	return name
}

func basinsRow(b madeup.Basins) {
	evaluations, off := max(1000, 100*(b.Variables+b.Idle)), auto.Defaults()
	off.Alternatives.Off = true
	var ours runs
	var shortest, shares []float64
	exact, tooMany := 0, 0
	for seed := *first; seed < *first+uint64(*seeds); seed++ {
		landscape := b.Landscape(seed)
		r := optimize("auto", landscape, evaluations, *window, seed)
		ours = append(ours, r)
		spans := landscape.Matched(r.fronts, 0.05)
		if len(r.fronts) > b.Count {
			tooMany++
		} else if b.Count == 1 || len(spans) == b.Count {
			exact++
		}
		shortest = append(shortest, slices.Min(append(spans, 1)))
		if len(shares) < *compared {
			shares = append(shares, trueVolume(b, seed, r)/trueVolume(b, seed, optimizeWith(auto.New(off), landscape, evaluations, *window, seed)))
		}
	}
	volume := "-"
	if len(shares) > 0 {
		volume = fmt.Sprintf("%.1f%%", 100*experiment.Median(shares))
	}
	row(basinsName(b), exact, tooMany, fmt.Sprintf("%.2f", experiment.Median(shortest)), volume, ours.seconds())
}

// trueVolume is the hypervolume of a run's designs without the noise.
func trueVolume(b madeup.Basins, seed uint64, r run) float64 {
	b.Noise = 0
	clean := b.Landscape(seed)
	var objectives [][]float64
	for _, x := range slices.Concat(r.fronts...) {
		objectives = append(objectives, must(clean.Evaluate(context.Background(), x)).Objectives)
	}
	return indicators.Hypervolume(indicators.Front(objectives), []float64{1.1, 1.1}).Value
}
