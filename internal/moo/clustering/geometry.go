package clustering

import "math"

// SquaredDistance returns the squared Euclidean distance from a to the start of b.
//
//go:norace
func SquaredDistance(a, b []float64) float64 {
	b = b[:len(a)]
	sum := 0.0
	for i, value := range a {
		gap := value - b[i]
		sum += gap * gap
	}
	return sum
}

// StartsBeyond reports whether the leading coordinates alone put the squared distance over the limit.
func StartsBeyond(a, b []float64, limit float64) bool {
	for n := 2; n < len(a); n *= 4 {
		if SquaredDistance(a[:n], b) > limit {
			return true
		}
	}
	return false
}

// Nearest returns the index of the first of one or more points that lies nearest to the target.
func Nearest(points [][]float64, target []float64) int {
	best, least := 0, math.Inf(1)
	for i, point := range points {
		if squared := SquaredDistance(target, point); squared < least {
			best, least = i, squared
		}
	}
	return best
}

// Radius returns the root-mean-square distance of one or more points from their centroid.
func Radius(points [][]float64) float64 {
	n := float64(len(points))
	centroid := make([]float64, len(points[0]))
	for _, point := range points {
		for i, value := range point {
			centroid[i] += value / n
		}
	}
	sum := 0.0
	for _, point := range points {
		sum += SquaredDistance(point, centroid)
	}
	return math.Sqrt(sum / n)
}
