// Package parzen classifies people by Gaussian kernel density, with equal priors.
// A person may have several points, which then share that person's weight.
package parzen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/internal/moo/clustering"
)

// A Classifier holds labelled examples.
type Classifier struct {
	// examples are multiplied by scales, which make the kernel exp(-distance²).
	examples [][]float64
	scales   []float64
	// persons and weights have an entry for each example, classes for each person,
	// and sizes for each class.
	persons []int
	weights []float64
	classes []int
	sizes   []float64
}

// Bandwidth is Scott's rule for the people of one class of average size.
func Bandwidth(examples, classes, dimensions int) float64 {
	return math.Pow(float64(examples)/float64(classes), -1/float64(dimensions+4))
}

// New takes examples, the person of each, and the class of each person. Persons and
// classes count from 0, and a class has two people or more. The kernel's width in
// each dimension is bandwidth times the examples' standard deviation.
func New(examples [][]float64, persons, classes []int, bandwidth float64) *Classifier {
	c := &Classifier{persons: persons, weights: weigh(persons), classes: classes, scales: make([]float64, len(examples[0]))}
	column := make([]float64, len(examples))
	for d := range c.scales {
		for i, example := range examples {
			column[i] = example[d]
		}
		// A dimension that varies only by rounding is left out.
		if mean, deviation := stat.MeanStdDev(column, c.weights); deviation > 1e-12*math.Abs(mean) {
			c.scales[d] = 1 / (math.Sqrt2 * bandwidth * deviation)
		}
	}
	for _, example := range examples {
		c.examples = append(c.examples, c.scaled(example))
	}
	c.sizes = make([]float64, slices.Max(classes)+1)
	for _, class := range classes {
		c.sizes[class]++
	}
	return c
}

// weigh returns each point's share of its person.
func weigh(persons []int) []float64 {
	counts, weights := make([]float64, len(persons)), make([]float64, len(persons))
	for _, person := range persons {
		counts[person]++
	}
	for i, person := range persons {
		weights[i] = 1 / counts[person]
	}
	return weights
}

func (c *Classifier) scaled(point []float64) []float64 {
	return floats.MulTo(make([]float64, len(point)), point, c.scales)
}

// Classify returns, for each person, the mean over their points of the probability of each class.
func (c *Classifier) Classify(points [][]float64, persons []int) [][]float64 {
	distances := make([]float64, len(c.examples))
	return pool(persons, func(i int) []float64 { return c.posterior(c.scaled(points[i]), -1, distances) })
}

// LeaveOneOut is Classify for each person among the examples, by the other people.
func (c *Classifier) LeaveOneOut() [][]float64 {
	distances := make([]float64, len(c.examples))
	return pool(c.persons, func(i int) []float64 { return c.posterior(c.examples[i], c.persons[i], distances) })
}

// pool needs each person's first point to come before that of the next person.
func pool(persons []int, posterior func(point int) []float64) (pooled [][]float64) {
	for i, weight := range weigh(persons) {
		probabilities := posterior(i)
		if persons[i] == len(pooled) {
			pooled = append(pooled, make([]float64, len(probabilities)))
		}
		floats.AddScaled(pooled[persons[i]], weight, probabilities)
	}
	return pooled
}

// posterior leaves out one person, or nobody for -1.
func (c *Classifier) posterior(point []float64, leftOut int, distances []float64) []float64 {
	for i, example := range c.examples {
		if distances[i] = math.Inf(1); c.persons[i] != leftOut {
			distances[i] = clustering.SquaredDistance(example, point)
		}
	}
	// Far from every example, all the kernels would underflow.
	nearest := floats.Min(distances)
	densities := make([]float64, len(c.sizes))
	for i, distance := range distances {
		densities[c.classes[c.persons[i]]] += c.weights[i] * math.Exp(nearest-distance)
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
