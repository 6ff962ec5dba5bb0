package indicators

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
)

const estimateEffort = 10_000_000

// estimate samples the union of the points' boxes (Karp, Luby and Madras 1989).
// A trial draws a spot from a box and counts the random boxes that it takes to
// find one over that spot; the mean count grows with the union. Unlike sampling
// the bounding box, this keeps its relative error where the union is a tiny part of it.
func estimate(points [][]float64, reference []float64) Volume {
	generator := random.New(1)
	cumulative := make([]float64, len(points))
	total := 0.0
	for i, point := range points {
		total += box(point, reference)
		cumulative[i] = total
	}
	spot := make([]float64, len(reference))
	var trials, sum, squares float64
	for sum+trials*float64(len(spot)) < estimateEffort || trials < 2 {
		chosen, _ := slices.BinarySearch(cumulative, generator.Float64()*total)
		for j, value := range points[chosen] {
			spot[j] = value + generator.Float64()*(reference[j]-value)
		}
		count := 1.0
		for !pareto.Covers(points[generator.IntN(len(points))], spot) {
			count++
		}
		trials, sum, squares = trials+1, sum+count, squares+count*count
	}
	mean, meanBox := sum/trials, total/float64(len(points))
	return Volume{
		Value:         mean * meanBox,
		Estimated:     true,
		StandardError: math.Sqrt(max(0, squares/trials-mean*mean)/(trials-1)) * meanBox,
	}
}
