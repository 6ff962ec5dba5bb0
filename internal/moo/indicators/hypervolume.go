// Package indicators measures the quality of a set of points. Objectives are
// minimised, no value is NaN, and the vectors of one call have the same length.
// Nothing is scaled, and no argument is changed.
package indicators

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// exactEffort bounds the exact method beyond three objectives to about a second.
// It counts coordinates handled rather than time, so that a result repeats.
const exactEffort = 20_000_000

// A Volume is a hypervolume.
type Volume struct {
	Value float64
	// Estimated says that Value comes from sampling, with that StandardError.
	Estimated     bool
	StandardError float64
}

// Hypervolume measures the region that the points dominate, up to the reference
// point. It is exact and takes O(n log n) time with up to three objectives.
// With more it is exact where that is affordable, and otherwise a seeded estimate.
func Hypervolume(points [][]float64, reference []float64) Volume {
	inside := make([][]float64, 0, len(points))
	for _, point := range points {
		if strictlyBelow(point, reference) {
			inside = append(inside, point)
		}
	}
	if len(reference) > 3 {
		inside = Front(inside)
	}
	exact := slicer{effort: exactEffort}
	if value := exact.volume(inside, reference); exact.effort >= 0 {
		return Volume{Value: value}
	}
	return estimate(inside, reference)
}

// Normalize maps the ideal point to 0 and the nadir point to 1 in each
// objective. One in which they are equal is only shifted.
func Normalize(points [][]float64, ideal, nadir []float64) [][]float64 {
	scaled := matrix(len(points), len(ideal))
	for i, point := range points {
		for j, value := range point {
			scaled[i][j] = (value - ideal[j]) / cmp.Or(nadir[j]-ideal[j], 1)
		}
	}
	return scaled
}

// Bounds returns the least and the greatest value of each coordinate, or nil for no points.
func Bounds(points [][]float64) (least, greatest []float64) {
	if len(points) == 0 {
		return nil, nil
	}
	least, greatest = slices.Clone(points[0]), slices.Clone(points[0])
	for _, point := range points {
		for j, value := range point {
			least[j], greatest[j] = min(least[j], value), max(greatest[j], value)
		}
	}
	return least, greatest
}

// A slicer is the WFG algorithm (While, Bradstreet and Barone 2012). Once its
// effort is below zero, its results are void.
type slicer struct{ effort int }

// volume reorders the points, and reads as many coordinates as the reference has.
func (s *slicer) volume(points [][]float64, reference []float64) float64 {
	last := len(reference) - 1
	if len(points) == 0 {
		return 0
	}
	slices.SortFunc(points, func(a, b []float64) int { return cmp.Compare(a[last], b[last]) })
	switch {
	case len(points) == 1 || last == 0:
		return box(points[0], reference)
	case last == 1:
		return area(points, reference)
	case last == 2:
		return sweep(points, reference)
	}
	total := 0.0
	shadows := matrix(len(points), last)
	for i, point := range points {
		if s.effort -= (i + 1) * len(reference); s.effort < 0 {
			return 0
		}
		for k, earlier := range points[:i] {
			for j := range last {
				shadows[k][j] = max(earlier[j], point[j])
			}
		}
		covered := s.volume(s.prune(shadows[:i]), reference[:last])
		total += (box(point, reference[:last]) - covered) * (reference[last] - point[last])
	}
	return total
}

// prune moves the points that no other covers to the start, and returns them.
// Nearly all shadows are covered, which makes this quicker than sorting them.
func (s *slicer) prune(points [][]float64) [][]float64 {
	kept := 0
	for i, point := range points {
		s.effort -= kept / 4
		if slices.ContainsFunc(points[:kept], func(other []float64) bool { return pareto.Covers(other, point) }) {
			continue
		}
		for k := kept - 1; k >= 0; k-- {
			if pareto.Covers(point, points[k]) {
				kept--
				points[k], points[kept] = points[kept], points[k]
			}
		}
		points[i], points[kept] = points[kept], point
		kept++
	}
	return points[:kept]
}

// area takes points in rising order of their second coordinate.
func area(points [][]float64, reference []float64) float64 {
	total, left := 0.0, reference[0]
	for _, point := range points {
		if point[0] < left {
			total += (left - point[0]) * (reference[1] - point[1])
			left = point[0]
		}
	}
	return total
}

func box(point, reference []float64) float64 {
	volume := 1.0
	for j, limit := range reference {
		volume *= limit - point[j]
	}
	return volume
}

func strictlyBelow(point, reference []float64) bool {
	for j, limit := range reference {
		if point[j] >= limit {
			return false
		}
	}
	return true
}

// Front returns the non-dominated vectors, each once, in lexical order.
func Front(points [][]float64) [][]float64 {
	var front [][]float64
	for _, i := range pareto.NonDominated(points) {
		front = append(front, points[i])
	}
	slices.SortFunc(front, slices.Compare)
	return slices.CompactFunc(front, slices.Equal)
}

func matrix(rows, columns int) [][]float64 {
	cells := make([]float64, rows*columns)
	m := make([][]float64, rows)
	for i := range m {
		m[i] = cells[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}
