package surrogate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// mostLevels is the most values of a choice that get an input each. Further ones share.
const mostLevels = 64

// encode returns the inputs of a model: a number in the unit interval, or an indicator for each
// value of a choice. An inactive variable stands at its lower bound, as does the size of a plant that is not built.
func encode(s *space.Space, x problems.Point) []float64 {
	inputs := make([]float64, 0, len(s.Free)+1)
	for _, i := range s.Free {
		d := &s.Dimensions[i]
		if inputCount(d) == 1 {
			inputs = append(inputs, d.Encode(x[i]))
			continue
		}
		for level := range inputCount(d) {
			if inputs = append(inputs, 0); int(x[i])%mostLevels == level {
				inputs[len(inputs)-1] = math.Sqrt2 / 2
			}
		}
	}
	if len(inputs) == 0 {
		return []float64{0}
	}
	return inputs
}

func inputCount(d *space.Dimension) int {
	if d.Kind != space.Categorical || d.Upper < 2 {
		return 1
	}
	return min(int(d.Upper)+1, mostLevels)
}

// modellable is false for an earlier result that differs in what is now a constant, or that has no place on a scale.
func modellable(s *space.Space, x problems.Point, inputs []float64) bool {
	for i := range s.Dimensions {
		if d := &s.Dimensions[i]; d.Kind == space.Constant && x[i] != d.Lower {
			return false
		}
	}
	total := floats.Sum(inputs)
	return !math.IsNaN(total) && !math.IsInf(total, 0)
}

// spreadOut returns that many indices of x, each the furthest from those before it
// (Gonzalez 1985). Distances are multiplied by the weights, if there are any.
func spreadOut(x [][]float64, weights []float64, count int) []int {
	gaps := slices.Repeat([]float64{math.MaxFloat32}, len(x))
	var chosen []int
	for len(chosen) < min(count, len(x)) {
		next := floats.MaxIdx(gaps)
		chosen, gaps[next] = append(chosen, next), -1
		for i := range x {
			weight := 1.0
			if weights != nil {
				weight = weights[i]
			}
			if !clustering.StartsBeyond(x[i], x[next], gaps[i]/weight) {
				gaps[i] = min(gaps[i], weight*clustering.SquaredDistance(x[i], x[next]))
			}
		}
	}
	return chosen
}

// partition halves the rows along their widest input until no block has more than size.
func partition(x [][]float64, rows []int, size int) [][]int {
	if len(rows) <= size {
		return [][]int{rows}
	}
	some := pareto.Thin(rows, 100)
	widest, most, column := 0, 0.0, make([]float64, len(some))
	for k := range x[0] {
		for j, i := range some {
			column[j] = x[i][k]
		}
		if variance := stat.Variance(column, nil); variance > most {
			widest, most = k, variance
		}
	}
	rows = slices.SortedStableFunc(slices.Values(rows), func(i, j int) int { return cmp.Compare(x[i][widest], x[j][widest]) })
	return append(partition(x, rows[:len(rows)/2], size), partition(x, rows[len(rows)/2:], size)...)
}

// nearest returns that many of the rows, those nearest to a place first.
func nearest(x [][]float64, rows []int, place []float64, count int) []int {
	distances := make([]float64, len(rows))
	for j, i := range rows {
		distances[j] = clustering.SquaredDistance(x[i], place)
	}
	return choose(rows, ascending(distances)[:min(count, len(rows))])
}

// neighbours returns, for each row of x, the nearest other row and the distance to it.
func neighbours(x [][]float64) (others []int, distances []float64) {
	others, distances = make([]int, len(x)), slices.Repeat([]float64{math.Inf(1)}, len(x))
	for i := range x {
		for j := range i {
			distance := math.Sqrt(clustering.SquaredDistance(x[i], x[j]))
			if distance < distances[i] {
				others[i], distances[i] = j, distance
			}
			if distance < distances[j] {
				others[j], distances[j] = i, distance
			}
		}
	}
	return others, distances
}

// ascending returns the indices that sort the values.
func ascending(values []float64) []int {
	order := indices(len(values))
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(values[i], values[j]), i-j) })
	return order
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

func choose[T any](items []T, indices []int) []T {
	chosen := make([]T, len(indices))
	for i, index := range indices {
		chosen[i] = items[index]
	}
	return chosen
}

func filter(rows []int, keep func(i int) bool) []int {
	return slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !keep(i) })
}

// quantile needs at least one value.
func quantile(values []float64, share float64) float64 {
	return slices.Sorted(slices.Values(values))[int(share*float64(len(values)-1)+0.5)]
}
