// Package confusion judges a classifier's predictions. Classes count from 0.
package confusion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// A Matrix counts cases by their true class, then by their predicted one.
type Matrix [][]float64

// Count makes the matrix of some predictions.
func Count(classes int, truth, predicted []int) Matrix {
	m := make(Matrix, classes)
	for class := range m {
		m[class] = make([]float64, classes)
	}
	for i, class := range truth {
		m[class][predicted[i]]++
	}
	return m
}

// Mean averages at least one matrix.
func Mean(matrices []Matrix) Matrix {
	mean := Count(len(matrices[0]), nil, nil)
	for class, row := range mean {
		for _, m := range matrices {
			floats.Add(row, m[class])
		}
		for i := range row {
			row[i] /= float64(len(matrices))
		}
	}
	return mean
}

// An Estimate is a share and its 95% confidence interval.
type Estimate struct{ Value, Low, High float64 }

// Size returns the number of cases of a class.
func (m Matrix) Size(class int) float64 { return floats.Sum(m[class]) }

// Recall returns the share of a class that was recognised, with Wilson's
// interval. The class must have a case.
func (m Matrix) Recall(class int) Estimate {
	const z = 1.959963984540054
	n := m.Size(class)
	share := m[class][class] / n
	centre := (share + z*z/(2*n)) / (1 + z*z/n)
	radius := z * math.Sqrt(share*(1-share)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return Estimate{share, max(0, centre-radius), min(1, centre+radius)}
}

// BalancedAccuracy returns the mean recall of the classes that have cases. Its
// interval adds up the squared margins of theirs, on each side.
func (m Matrix) BalancedAccuracy() Estimate {
	var present, sum, below, above float64
	for class := range m {
		if m.Size(class) > 0 {
			recall := m.Recall(class)
			present, sum = present+1, sum+recall.Value
			below, above = math.Hypot(below, recall.Value-recall.Low), math.Hypot(above, recall.High-recall.Value)
		}
	}
	return Estimate{sum / present, max(0, sum-below) / present, min(present, sum+above) / present}
}

// Permutations is the number of rearrangements behind a p-value.
const Permutations = 9999

// ChanceP returns the p-value of the predictions' balanced accuracy, against
// shuffles of the true classes. It holds only for cases that played no part in
// making the classifier.
func ChanceP(truth, predicted []int) float64 {
	weights, shuffled := weigh(truth), slices.Clone(truth)
	score := func() (sum float64) {
		for i, class := range shuffled {
			sum += credit(weights, class, predicted[i])
		}
		return sum
	}
	return pValue(score(), func(rng *random.Generator) float64 {
		rng.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
		return score()
	})
}

// GainP returns the one-sided p-value of the balanced accuracy that predicted
// gains over baseline, against swapping the two at random for each case.
func GainP(truth, predicted, baseline []int) float64 {
	weights, gains := weigh(truth), make([]float64, len(truth))
	for i, class := range truth {
		gains[i] = credit(weights, class, predicted[i]) - credit(weights, class, baseline[i])
	}
	return pValue(floats.Sum(gains), func(rng *random.Generator) (sum float64) {
		for _, gain := range gains {
			sum += gain * float64(2*rng.IntN(2)-1)
		}
		return sum
	})
}

// weigh returns what one case of each class adds to that class's recall.
func weigh(truth []int) []float64 {
	weights := make([]float64, slices.Max(truth)+1)
	for _, class := range truth {
		weights[class]++
	}
	for class, size := range weights {
		weights[class] = 1 / size
	}
	return weights
}

func credit(weights []float64, class, predicted int) float64 {
	if class != predicted {
		return 0
	}
	return weights[class]
}

// pValue counts the observed arrangement as one of the draws, so it is never 0.
func pValue(observed float64, draw func(*random.Generator) float64) float64 {
	const rounding = 1e-9
	rng, asGood := random.New(1), 1.0
	for range Permutations {
		if draw(rng) >= observed-rounding {
			asGood++
		}
	}
	return asGood / (Permutations + 1)
}
