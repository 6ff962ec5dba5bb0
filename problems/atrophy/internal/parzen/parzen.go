// Package parzen classifies points by Gaussian kernel density, with equal priors.
package parzen

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/moo/clustering"
)

// A Classifier holds labelled examples.
type Classifier struct {
	// examples are multiplied by scales, which make the kernel exp(-distance²).
	examples [][]float64
	scales   []float64
	classes  []int
	sizes    []float64
}

// Bandwidth is Scott's rule for the examples of one class of average size.
func Bandwidth(examples, classes, dimensions int) float64 {
	return math.Pow(float64(examples)/float64(classes), -1/float64(dimensions+4))
}

// New takes examples and their classes, which count from 0 and have two examples
// or more each. The kernel's width in each dimension is bandwidth times the
// examples' standard deviation.
func New(examples [][]float64, classes []int, bandwidth float64) *Classifier {
	c := &Classifier{classes: classes, scales: make([]float64, len(examples[0]))}
	column := make([]float64, len(examples))
	for d := range c.scales {
		for i, example := range examples {
			column[i] = example[d]
		}
		// A dimension that varies only by rounding is left out.
		if mean, deviation := stat.MeanStdDev(column, nil); deviation > 1e-12*math.Abs(mean) {
			c.scales[d] = 1 / (math.Sqrt2 * bandwidth * deviation)
		}
	}
	for i, example := range examples {
		c.examples = append(c.examples, c.scaled(example))
		for len(c.sizes) <= classes[i] {
			c.sizes = append(c.sizes, 0)
		}
		c.sizes[classes[i]]++
	}
	return c
}

func (c *Classifier) scaled(point []float64) []float64 {
	return floats.MulTo(make([]float64, len(point)), point, c.scales)
}

// Classify returns, for each point, the probability of each class.
func (c *Classifier) Classify(points [][]float64) [][]float64 {
	posteriors, distances := make([][]float64, len(points)), make([]float64, len(c.examples))
	for i, point := range points {
		posteriors[i] = c.posterior(c.scaled(point), -1, distances)
	}
	return posteriors
}

// LeaveOneOut is Classify for each example, by the others.
func (c *Classifier) LeaveOneOut() [][]float64 {
	posteriors, distances := make([][]float64, len(c.examples)), make([]float64, len(c.examples))
	for i, example := range c.examples {
		posteriors[i] = c.posterior(example, i, distances)
	}
	return posteriors
}

func (c *Classifier) posterior(point []float64, leftOut int, distances []float64) []float64 {
	for i, example := range c.examples {
		distances[i] = clustering.SquaredDistance(example, point)
	}
	if leftOut >= 0 {
		distances[leftOut] = math.Inf(1)
	}
	// Far from every example, all the kernels would underflow.
	nearest := floats.Min(distances)
	densities := make([]float64, len(c.sizes))
	for i, distance := range distances {
		densities[c.classes[i]] += math.Exp(nearest - distance)
	}
	for class, size := range c.sizes {
		if leftOut >= 0 && class == c.classes[leftOut] {
			size--
		}
		densities[class] /= size
	}
	floats.Scale(1/floats.Sum(densities), densities)
	return densities
}

// Decide returns the most probable class of each point; of equals, the first.
func Decide(posteriors [][]float64) []int {
	classes := make([]int, len(posteriors))
	for i, posterior := range posteriors {
		classes[i] = floats.MaxIdx(posterior)
	}
	return classes
}
