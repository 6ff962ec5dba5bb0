package acquisition

import (
	"math"
	"slices"
	"sort"

	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
)

const corner = tuned.Reference

// An Improvement measures what a point would add to a set. Points are in a frame's units.
// The zero value is the empty set.
type Improvement struct {
	// points are in the order of their last objective.
	points [][]float64
	steps  [][2]float64
}

// Add puts a point into the set.
func (g *Improvement) Add(point []float64) {
	last := len(point) - 1
	i := sort.Search(len(g.points), func(i int) bool { return g.points[i][last] > point[last] })
	g.points = slices.Insert(g.points, i, point)
}

// Gain is the hypervolume that the point adds, with two or three objectives.
// Otherwise it is the point's shifted distance from the set. It never grows as the set does.
func (g *Improvement) Gain(point []float64) float64 {
	switch {
	case slices.Max(point) >= corner:
		return 0
	case len(point) == 2:
		return g.area(point)
	case len(point) == 3:
		return g.volume(point)
	}
	return g.distance(point)
}

//go:norace
func (g *Improvement) area(p []float64) float64 {
	area, right, level := 0.0, corner, p[1]
	for _, q := range g.points {
		if q[1] >= corner {
			break
		}
		if q[1] > level {
			area, level = area+(right-p[0])*(q[1]-level), q[1]
		}
		if q[0] <= p[0] {
			return area
		}
		if q[0] < right {
			right = q[0]
		}
	}
	return area + (right-p[0])*(corner-level)
}

// volume sweeps up the last objective, with a staircase of what is covered in the other two.
//
//go:norace
func (g *Improvement) volume(p []float64) float64 {
	g.steps = append(g.steps[:0], [2]float64{p[0], corner}, [2]float64{corner, p[1]})
	volume, level := 0.0, p[2]
	for _, q := range g.points {
		if q[2] >= corner {
			break
		}
		step := [2]float64{max(q[0], p[0]), max(q[1], p[1])}
		from := 0
		for from < len(g.steps) && g.steps[from][0] <= step[0] {
			from++
		}
		if g.steps[from-1][1] <= step[1] {
			continue
		}
		if q[2] > level {
			volume, level = volume+g.uncovered(p)*(q[2]-level), q[2]
		}
		if q[0] <= p[0] && q[1] <= p[1] {
			return volume
		}
		to := from
		for to < len(g.steps) && g.steps[to][1] >= step[1] {
			to++
		}
		if g.steps[from-1][0] == step[0] {
			from--
		}
		g.steps = slices.Replace(g.steps, from, to, step)
	}
	return volume + g.uncovered(p)*(corner-level)
}

//go:norace
func (g *Improvement) uncovered(p []float64) float64 {
	area := 0.0
	for i, step := range g.steps[1:] {
		area += (step[0] - g.steps[i][0]) * (g.steps[i][1] - p[1])
	}
	return area
}

//go:norace
func (g *Improvement) distance(p []float64) float64 {
	least := 0.0
	for _, value := range p {
		least += (corner - value) * (corner - value)
	}
	for _, q := range g.points {
		sum := 0.0
		for j, value := range p {
			if gap := q[j] - value; gap > 0 {
				sum += gap * gap
			}
		}
		if sum < least {
			least = sum
		}
	}
	return math.Sqrt(least)
}
