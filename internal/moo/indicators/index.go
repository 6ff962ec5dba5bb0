package indicators

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An index holds points in order along their widest axis, so that a search for
// the nearest can stop where the gap along that axis alone is too large.
type index struct {
	points [][]float64
	axis   int
}

func newIndex(points [][]float64) index {
	x := index{points: slices.Clone(points)}
	if least, extent := Bounds(points); least != nil {
		floats.Sub(extent, least)
		x.axis = floats.MaxIdx(extent)
	}
	slices.SortFunc(x.points, x.compare)
	return x
}

func (x index) compare(a, b []float64) int { return cmp.Compare(a[x.axis], b[x.axis]) }

// nearest searches down from the place below and up from the place above.
func (x index) nearest(point []float64, below, above int, norm float64) float64 {
	least := math.Inf(1)
	try := func(i int) bool {
		if i < 0 || i >= len(x.points) || math.Abs(x.points[i][x.axis]-point[x.axis]) >= least {
			return false
		}
		least = min(least, floats.Distance(point, x.points[i], norm))
		return true
	}
	for down, up := true, true; down || up; below, above = below-1, above+1 {
		down, up = down && try(below), up && try(above)
	}
	return least
}
