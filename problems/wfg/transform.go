package wfg

import (
	"math"

	"github.com/manyfront/manyfront/problems/internal/formula"
)

// optimum is where a distance variable is best, as a share of its range.
const optimum = 0.35

func wfg1(y []float64, k int) []float64 {
	shiftDistance(y, k)
	for i, value := range y {
		if i >= k {
			value = flatten(value)
		}
		y[i] = math.Pow(value, 0.02)
	}
	return y
}

func wfg2(y []float64, k int) []float64 {
	shiftDistance(y, k)
	pairs := (len(y) - k) / 2
	for i := range pairs {
		y[k+i] = entangle(y[k+2*i:k+2*i+2], 0)
	}
	return y[:k+pairs]
}

func wfg4(y []float64, _ int) []float64 {
	for i, value := range y {
		y[i] = multimodal(value, 10)
	}
	return y
}

func wfg5(y []float64, _ int) []float64 {
	for i, value := range y {
		y[i] = deceptive(value)
	}
	return y
}

func wfg7(y []float64, k int) []float64 {
	biasByLater(y, k)
	return shiftDistance(y, k)
}

func wfg8(y []float64, k int) []float64 {
	earlier := formula.Sum(y[:k])
	for i := k; i < len(y); i++ {
		y[i], earlier = bias(y[i], earlier/float64(i)), earlier+y[i]
	}
	return shiftDistance(y, k)
}

func wfg9(y []float64, k int) []float64 {
	biasByLater(y, len(y)-1)
	wfg5(y[:k], k)
	for i := k; i < len(y); i++ {
		y[i] = multimodal(y[i], 95)
	}
	return y
}

// shiftDistance applies the toolkit's s_linear to the distance variables.
func shiftDistance(y []float64, k int) []float64 {
	for i := k; i < len(y); i++ {
		y[i] = unit(max((optimum-y[i])/optimum, (y[i]-optimum)/(1-optimum)))
	}
	return y
}

// biasByLater biases each of the first n variables by the mean of those after it.
func biasByLater(y []float64, n int) {
	later := formula.Sum(y[n:])
	for i := n - 1; i >= 0; i-- {
		y[i], later = bias(y[i], later/float64(len(y)-1-i)), later+y[i]
	}
}

// bias is b_param.
func bias(y, u float64) float64 {
	const a, least, most = 0.98 / 49.98, 0.02, 50
	return unit(math.Pow(y, least+(most-least)*(a-(1-2*u)*math.Abs(math.Floor(0.5-u)+a))))
}

// flatten is b_flat.
func flatten(y float64) float64 {
	const level, from, to = 0.8, 0.75, 0.85
	switch {
	case y < from:
		return level * y / from
	case y > to:
		return level + (1-level)*(y-to)/(1-to)
	}
	return level
}

// deceptive is s_decept.
func deceptive(y float64) float64 {
	const a, b, c = optimum, 0.001, 0.05
	left := math.Floor(y-a+b) * (1 - c + (a-b)/b) / (a - b)
	right := math.Floor(a+b-y) * (1 - c + (1-a-b)/b) / (1 - a - b)
	return unit(1 + (math.Abs(y-a)-b)*(left+right+1/b))
}

// multimodal is s_multi with 30 minima.
func multimodal(y, hill float64) float64 {
	const minima = 30
	t := math.Abs(y-optimum) / (2 * (math.Floor(optimum-y) + optimum))
	return unit((1 + math.Cos((4*minima+2)*math.Pi*(0.5-t)) + 4*hill*t*t) / (hill + 2))
}

func mean(group []float64, _ int) float64 { return formula.Mean(group) }

func weightedMean(group []float64, offset int) float64 {
	var sum, weights float64
	for i, value := range group {
		sum += extent(offset+i) * value
		weights += extent(offset + i)
	}
	return sum / weights
}

// entangle is r_nonsep of the full degree.
func entangle(group []float64, _ int) float64 {
	sum := 0.0
	for i, value := range group {
		sum += value
		for _, other := range group[:i] {
			sum += 2 * math.Abs(value-other)
		}
	}
	n := float64(len(group))
	half := math.Ceil(n / 2)
	return unit(sum / (half * (1 + 2*n - 2*half)))
}

// unit undoes rounding beyond [0, 1].
func unit(y float64) float64 { return min(1, max(0, y)) }
