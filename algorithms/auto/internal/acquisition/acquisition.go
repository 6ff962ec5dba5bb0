// Package acquisition says what a point is worth evaluating, from what the models predict of it.
package acquisition

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
)

// A Marginal is the predicted distribution of one objective.
type Marginal interface {
	// Quantile returns the value that lies so many standard deviations above the median.
	Quantile(deviations float64) float64
}

// A Prediction is what the models expect of a point.
type Prediction struct {
	Objectives []Marginal
	// LogFeasibility is the logarithm of the probability that the point succeeds and meets every constraint.
	LogFeasibility float64
}

// A Function ranks predictions against a set of points, which grows.
type Function interface {
	// LogValue is −∞ for a point that is worth nothing. It never rises as the set grows.
	LogValue(p Prediction) float64
	// Believe adds a point to the set as if it had been evaluated (Ginsbourger and others 2010).
	Believe(p Prediction)
}

// A ConfidenceBound values a point by the hypervolume improvement of its lower confidence bound
// (Ponweiser and others 2008), times its probability of feasibility (Schonlau and others 1998).
type ConfidenceBound struct {
	frame    front.Frame
	optimism float64
	set      Improvement
}

// NewConfidenceBound begins with the feasible designs. The bound lies optimism standard deviations below the median.
func NewConfidenceBound(frame front.Frame, known []*front.Design, optimism float64) *ConfidenceBound {
	c := &ConfidenceBound{frame: frame, optimism: optimism}
	for _, d := range known {
		if d.Feasible() {
			c.set.Add(frame.Scaled(d.Objectives))
		}
	}
	return c
}

func (c *ConfidenceBound) bound(p Prediction) []float64 {
	bound := make([]float64, len(p.Objectives))
	for j, marginal := range p.Objectives {
		bound[j] = (marginal.Quantile(-c.optimism) - c.frame.Low[j]) / c.frame.Span[j]
	}
	return bound
}

// LogValue implements [Function].
func (c *ConfidenceBound) LogValue(p Prediction) float64 {
	return p.LogFeasibility + math.Log(c.set.Gain(c.bound(p)))
}

// Believe implements [Function].
func (c *ConfidenceBound) Believe(p Prediction) { c.set.Add(c.bound(p)) }

// Gain returns the improvement by objectives that are certain.
func (c *ConfidenceBound) Gain(objectives []float64) float64 {
	return c.set.Gain(c.frame.Scaled(objectives))
}

// Select returns the indices of at most that many predictions, each of the greatest value given those
// before it. Values only fall, so only the leader's needs to be brought up to date (Minoux 1978).
func Select(f Function, predictions []Prediction, count int) (chosen []int) {
	values := make([]float64, len(predictions))
	for i, p := range predictions {
		values[i] = f.LogValue(p)
	}
	for len(chosen) < count {
		leader, before := -1, math.Inf(-1)
		for i, value := range values {
			if value > before {
				leader, before = i, value
			}
		}
		if leader < 0 {
			break
		}
		if values[leader] = f.LogValue(predictions[leader]); values[leader] >= before {
			f.Believe(predictions[leader])
			chosen, values[leader] = append(chosen, leader), math.Inf(-1)
		}
	}
	return chosen
}

// LogNormalCDF returns the logarithm of the probability that a standard normal variable is below z.
// It stays finite far in the tail, so that hopeless points can still be ranked (Ament and others 2023).
func LogNormalCDF(z float64) float64 {
	if z > -30 {
		return math.Log(math.Erfc(-z/math.Sqrt2) / 2)
	}
	return -z*z/2 - math.Log(-z*math.Sqrt(2*math.Pi)) - 1/(z*z)
}
