// Package boxes sums images over the twelve boxes that four planes make.
package boxes

import "github.com/manyfront/manyfront/internal/mri/volume"

// A Plane passes through a point. A position on it counts as on the side that
// its normal points to.
type Plane struct{ Through, Normal volume.Point }

// Height is positive on the side of the normal, and in millimetres if that has length 1.
func (p *Plane) Height(at volume.Point) float64 {
	// This keeps rounding from deciding about a voxel centred on the plane.
	height := 1e-7
	for a := range at {
		height += p.Normal[a] * (at[a] - p.Through[a])
	}
	return height
}

// The indices of [Planes].
const (
	// FrontPlane and BackPlane face forwards. What is before the first is the front
	// third, even where the two cross.
	FrontPlane = iota
	BackPlane
	// SidePlane faces right.
	SidePlane
	// LevelPlane faces up.
	LevelPlane
)

// Planes divide the cranium.
type Planes [4]Plane

// The first index of [Sums].
const (
	Front = iota
	Middle
	Back
)

// Sums holds a value for each box: by third, then left and right, then lower and upper.
type Sums [3][2][2]float64

const boxCount = 12

// boxOf numbers the box, in the order of [Sums], of a voxel whose bit p says
// that it is on the normal's side of plane p.
func boxOf(sides uint) int {
	third := Back
	if sides>>FrontPlane&1 == 1 {
		third = Front
	} else if sides>>BackPlane&1 == 1 {
		third = Middle
	}
	return 4*third + int(2*(sides>>SidePlane&1)+sides>>LevelPlane&1)
}
