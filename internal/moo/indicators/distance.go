package indicators

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// ThinnedSize is how many points IGDX counts.
const ThinnedSize = 200

// GD is the mean Euclidean distance from a point to the nearest reference point.
// Like the other distances, it is NaN for no points and infinite for no reference.
func GD(points, reference [][]float64) float64 { return mean(Distances(points, reference)) }

// RootGD is Van Veldhuizen's generational distance, sqrt(Σd²)/n. It shrinks as n grows.
func RootGD(points, reference [][]float64) float64 {
	return floats.Norm(Distances(points, reference), 2) / float64(len(points))
}

// IGD is the mean Euclidean distance from a reference point to the nearest point.
func IGD(points, reference [][]float64) float64 { return GD(reference, points) }

// IGDPlus is IGD that counts only the objectives in which a point is worse (Ishibuchi et al. 2015).
func IGDPlus(points, reference [][]float64) float64 {
	distances := make([]float64, len(reference))
	for i, target := range reference {
		least := math.Inf(1)
		for _, point := range points {
			sum := 0.0
			for j, value := range point {
				if gap := value - target[j]; gap > 0 {
					sum += gap * gap
				}
			}
			if sum < least {
				least = sum
			}
		}
		distances[i] = math.Sqrt(least)
	}
	return mean(distances)
}

// IGDX is IGD in the space of the variables. It would fall with every further
// point, so the points are first thinned to ThinnedSize.
func IGDX(points, paretoSet [][]float64) float64 { return IGD(Thin(points, ThinnedSize), paretoSet) }

// Thin keeps at most size points that spread over all of them: it starts from
// the first, and always adds the one farthest from those it has.
func Thin(points [][]float64, size int) [][]float64 {
	if len(points) <= size {
		return points
	}
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(points))
	kept := make([][]float64, size)
	for k := range kept {
		kept[k] = points[floats.MaxIdx(gaps)]
		for i, point := range points {
			gaps[i] = min(gaps[i], floats.Distance(point, kept[k], 2))
		}
	}
	return kept
}

// Spread is a quicker Thin for a dense, ordered front, of which it looks at a regular sample only.
func Spread(front [][]float64, size int) [][]float64 {
	var sample [][]float64
	for run := range slices.Chunk(front, 1+len(front)/(20*size)) {
		sample = append(sample, run[0])
	}
	return Thin(sample, size)
}

// Spacing is Schott's measure: the standard deviation of the Manhattan distance
// from each point to its nearest neighbour. It is NaN for fewer than two points.
func Spacing(points [][]float64) float64 {
	if len(points) < 2 {
		return math.NaN()
	}
	index := newIndex(points)
	gaps := make([]float64, len(points))
	for i, point := range index.points {
		gaps[i] = index.nearest(point, i-1, i+1, 1)
	}
	return stat.StdDev(gaps, nil)
}

// ONVG counts the distinct non-dominated vectors.
func ONVG(points [][]float64) int { return len(Front(points)) }

// ONVGR is ONVG as a share of that of the reference front.
func ONVGR(points, reference [][]float64) float64 {
	return float64(ONVG(points)) / float64(ONVG(reference))
}

// Distances returns the Euclidean distance from each point to the nearest target.
func Distances(points, targets [][]float64) []float64 {
	index := newIndex(targets)
	distances := make([]float64, len(points))
	for i, point := range points {
		at, _ := slices.BinarySearchFunc(index.points, point, index.compare)
		distances[i] = index.nearest(point, at-1, at, 2)
	}
	return distances
}

func mean(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }
