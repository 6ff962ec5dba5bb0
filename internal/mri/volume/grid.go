// Package volume holds three-dimensional images and their place in space.
// Positions are in millimetres towards the subject's right, front and top.
package volume

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Point is a position, a direction or a fractional voxel index.
type Point = [3]float64

// A Grid places voxels in space. The first index varies fastest.
type Grid struct {
	Size   [3]int
	Affine [3][4]float64
}

// Len returns the number of voxels.
func (g *Grid) Len() int { return g.Size[0] * g.Size[1] * g.Size[2] }

// Position returns the centre of a voxel.
func (g *Grid) Position(i, j, k int) Point {
	return apply(&g.Affine, Point{float64(i), float64(j), float64(k)})
}

// VoxelVolume returns the cubic millimetres of one voxel.
func (g *Grid) VoxelVolume() float64 { return math.Abs(g.determinant()) }

// Spacing returns the distance between neighbours along an axis.
func (g *Grid) Spacing(axis int) float64 { return r3.Norm(g.axis(axis)) }

func (g *Grid) axis(a int) r3.Vec {
	return r3.Vec{X: g.Affine[0][a], Y: g.Affine[1][a], Z: g.Affine[2][a]}
}

func (g *Grid) determinant() float64 { return r3.Dot(g.axis(0), r3.Cross(g.axis(1), g.axis(2))) }

// inverse takes positions to indices.
func (g *Grid) inverse() (inverse [3][4]float64) {
	for a := range 3 {
		row := r3.Scale(1/g.determinant(), r3.Cross(g.axis((a+1)%3), g.axis((a+2)%3)))
		inverse[a] = [4]float64{row.X, row.Y, row.Z, -r3.Dot(row, g.axis(3))}
	}
	return inverse
}

func apply(affine *[3][4]float64, p Point) (q Point) {
	for a := range q {
		row := &affine[a]
		q[a] = row[0]*p[0] + row[1]*p[1] + row[2]*p[2] + row[3]
	}
	return q
}

// Resample gives each voxel of to the value of the nearest voxel of from, and
// zero beyond its edges. Where the grids are equal it returns values itself.
func Resample[T any](values []T, from, to *Grid) []T {
	if *from == *to {
		return values
	}
	// Without this nudge, rounding noise would decide between two equally near voxels.
	const half = 0.5 + 1e-6
	inverse := from.inverse()
	resampled := make([]T, to.Len())
	for row := range to.Size[1] * to.Size[2] {
		j, k := row%to.Size[1], row/to.Size[1]
		start, next := apply(&inverse, to.Position(0, j, k)), apply(&inverse, to.Position(1, j, k))
	voxels:
		for i := range to.Size[0] {
			index := 0
			for a := 2; a >= 0; a-- {
				at := start[a] + float64(i)*(next[a]-start[a]) + half
				if at < 0 || at >= float64(from.Size[a]) {
					continue voxels
				}
				index = index*from.Size[a] + int(at)
			}
			resampled[row*to.Size[0]+i] = values[index]
		}
	}
	return resampled
}

// A Box is a range of positions along each axis.
type Box struct{ Min, Max Point }

// At returns the position at those shares of the way from Min to Max.
func (b Box) At(shares Point) (p Point) {
	for a := range p {
		p[a] = b.Min[a] + shares[a]*(b.Max[a]-b.Min[a])
	}
	return p
}

// Grid returns cubic voxels of that size which cover the box.
func (b Box) Grid(spacing float64) (g Grid) {
	for a := range 3 {
		g.Size[a] = int(math.Ceil((b.Max[a]-b.Min[a])/spacing)) + 1
		g.Affine[a][a], g.Affine[a][3] = spacing, b.Min[a]
	}
	return g
}
