package volume

import (
	"math"
	"slices"
)

// A Region is a set of voxels.
type Region struct {
	Grid
	Inside []bool
}

// Above returns the voxels whose value exceeds the threshold.
func (v *Volume) Above(threshold float32) *Region {
	r := &Region{v.Grid, make([]bool, len(v.Values))}
	for i, value := range v.Values {
		r.Inside[i] = value > threshold
	}
	return r
}

// A run is the voxels from start up to end, within one row.
type run struct{ start, end int }

// runs appends the stretches of a row that are, or are not, inside.
func (r *Region) runs(found []run, row int, inside bool) []run {
	for at, end := row*r.Size[0], (row+1)*r.Size[0]; at < end; {
		start := at
		for at < end && r.Inside[at] == r.Inside[start] {
			at++
		}
		if r.Inside[start] == inside {
			found = append(found, run{start, at})
		}
	}
	return found
}

// FillHoles adds the voxels that no path joins to the edge of the grid.
func (r *Region) FillHoles() {
	width, height, depth := r.Size[0], r.Size[1], r.Size[2]
	gaps := make([][]run, height*depth)
	for row := range gaps {
		gaps[row] = r.runs(nil, row, false)
	}
	for i := range r.Inside {
		r.Inside[i] = true
	}
	var open []run
	reach := func(gap run) {
		if r.Inside[gap.start] {
			clear(r.Inside[gap.start:gap.end])
			open = append(open, gap)
		}
	}
	for row := range gaps {
		j, k := row%height, row/height
		for _, gap := range gaps[row] {
			if j == 0 || k == 0 || j == height-1 || k == depth-1 || gap.start%width == 0 || gap.end%width == 0 {
				reach(gap)
			}
		}
	}
	for len(open) > 0 {
		gap := open[len(open)-1]
		open = open[:len(open)-1]
		// A step that wraps around only joins rows on the edge, which are reached already.
		for _, step := range [4]int{-1, 1, -height, height} {
			row := gap.start/width + step
			if row < 0 || row >= len(gaps) {
				continue
			}
			for _, other := range gaps[row] {
				if other.start < gap.end+step*width && other.end > gap.start+step*width {
					reach(other)
				}
			}
		}
	}
}

// A Shape sums up a region.
type Shape struct {
	// Volume is in cubic millimetres. The rest means nothing where it is zero.
	Volume float64
	// Bounds holds the centres of the voxels.
	Bounds     Box
	Centre     Point
	Covariance [3]Point
}

// Shape measures the region.
func (r *Region) Shape() Shape {
	var s Shape
	s.Bounds.Min, s.Bounds.Max = Point{math.Inf(1), math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1), math.Inf(-1)}
	var runs []run
	count := 0.0
	for row := range r.Size[1] * r.Size[2] {
		runs = r.runs(runs[:0], row, true)
		j, k, start := row%r.Size[1], row/r.Size[1], row*r.Size[0]
		for _, inside := range runs {
			first, last := r.Position(inside.start-start, j, k), r.Position(inside.end-1-start, j, k)
			n := float64(inside.end - inside.start)
			middle := Box{first, last}.At(Point{0.5, 0.5, 0.5})
			count += n
			for a := range 3 {
				s.Bounds.Min[a], s.Bounds.Max[a] = min(s.Bounds.Min[a], first[a], last[a]), max(s.Bounds.Max[a], first[a], last[a])
				s.Centre[a] += n * middle[a]
				for b := range 3 {
					s.Covariance[a][b] += n * (middle[a]*middle[b] + (n*n-1)/12*r.Affine[a][0]*r.Affine[b][0])
				}
			}
		}
	}
	for a := range 3 {
		s.Centre[a] /= count
	}
	for i := range 9 {
		a, b := i/3, i%3
		s.Covariance[a][b] = s.Covariance[a][b]/count - s.Centre[a]*s.Centre[b]
	}
	s.Volume = count * r.VoxelVolume()
	return s
}

// MedianShape takes the median of each measure of at least one shape.
func MedianShape(shapes []Shape) (typical Shape) {
	median := func(measure func(*Shape) *float64) {
		values := make([]float64, len(shapes))
		for i := range shapes {
			values[i] = *measure(&shapes[i])
		}
		slices.Sort(values)
		*measure(&typical) = values[len(values)/2]
	}
	median(func(s *Shape) *float64 { return &s.Volume })
	for a := range 3 {
		median(func(s *Shape) *float64 { return &s.Bounds.Min[a] })
		median(func(s *Shape) *float64 { return &s.Bounds.Max[a] })
		median(func(s *Shape) *float64 { return &s.Centre[a] })
		for b := range 3 {
			median(func(s *Shape) *float64 { return &s.Covariance[a][b] })
		}
	}
	return typical
}

// Bright returns a value that only the brightest thousandth or so of the
// positive values exceed, or 0 if there are none.
func Bright(values []float32) float32 {
	// An odd step does not keep to the same few columns.
	step := len(values)/50_000 | 1
	var sample []float32
	for i := 0; i < len(values); i += step {
		if values[i] > 0 && values[i] <= math.MaxFloat32 {
			sample = append(sample, values[i])
		}
	}
	if len(sample) == 0 {
		return 0
	}
	slices.Sort(sample)
	return sample[len(sample)*999/1000]
}
