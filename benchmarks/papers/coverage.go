package main

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/indicators"
)

const (
	// A set is found with this many designs, and covered with designs on this many of its tenths.
	foundFrom, coveredFrom = 5, 7
	samplesPerSet          = 200
)

// An atlas judges runs against the true Pareto sets.
type atlas struct {
	samples [][][]float64
	// reach is how far from a set a design may be and still be on it.
	reach float64
}

func newAtlas(sets []truth.Set, reach float64) atlas {
	return atlas{each(sets, func(set truth.Set) [][]float64 { return truth.Sample([]truth.Set{set}, samplesPerSet) }), reach}
}

// locate returns the set that a point is on, or -1, and the tenth of it.
func (a atlas) locate(point []float64) (set, tenth int) {
	for set, samples := range a.samples {
		// No sample is farther from the first than the set is long.
		length := floats.Distance(samples[0], samples[1], 2) * float64(len(samples))
		if floats.Distance(point, samples[0], 2) > length+a.reach {
			continue
		}
		distances := each(samples, func(sample []float64) float64 { return floats.Distance(point, sample, 2) })
		if nearest := floats.MinIdx(distances); distances[nearest] <= a.reach {
			return set, 10 * nearest / len(samples)
		}
	}
	return -1, 0
}

// found reports whether each set is the main part of a local front of its own.
func (a atlas) found(o outcome) bool {
	counts := map[int][]float64{}
	for i, point := range o.Points {
		if set, _ := a.locate(point); set >= 0 {
			if counts[o.labels[i]] == nil {
				counts[o.labels[i]] = make([]float64, len(a.samples))
			}
			counts[o.labels[i]][set]++
		}
	}
	sets := map[int]bool{}
	for _, bySet := range counts {
		if set := floats.MaxIdx(bySet); bySet[set] >= foundFrom {
			sets[set] = true
		}
	}
	return len(sets) == len(a.samples)
}

// covered reports whether designs lie along most of each set.
func (a atlas) covered(o outcome) bool {
	hit, tenths := map[[2]int]bool{}, make([]int, len(a.samples))
	for _, point := range o.Points {
		if set, tenth := a.locate(point); set >= 0 && !hit[[2]int{set, tenth}] {
			hit[[2]int{set, tenth}] = true
			tenths[set]++
		}
	}
	return slices.Min(tenths) >= coveredFrom
}

// hypervolume scales the objectives so that ideal is 0 and nadir 1, and measures up to corner.
func hypervolume(costs [][]float64, ideal, nadir []float64, corner float64) float64 {
	return indicators.Hypervolume(indicators.Normalize(costs, ideal, nadir), slices.Repeat([]float64{corner}, len(ideal))).Value
}

// excess is the mean of g - 1 on ZDT1 to ZDT3, which is 0 on the Pareto set.
func excess(o outcome) float64 {
	return stat.Mean(each(o.Points, func(x []float64) float64 { return 9 * stat.Mean(x[1:], nil) }), nil)
}
