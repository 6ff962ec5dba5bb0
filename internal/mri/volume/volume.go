package volume

import (
	"fmt"
	"math"

	"github.com/manyfront/manyfront/internal/mri/nifti"
)

// A Volume is an image whose axes run as nearly as they can to the right, front and top.
type Volume struct {
	Grid
	Values []float32
	// Oriented and Description are as in [nifti.Header].
	Oriented    bool
	Description string
}

// Read reads a file that holds one three-dimensional image.
func Read(path string) (*Volume, error) {
	image, err := nifti.Read(path)
	if err != nil {
		return nil, err
	}
	stored := Grid{Size: [3]int{1, 1, 1}, Affine: image.Affine}
	copy(stored.Size[:], image.Shape)
	if stored.Len() != image.Len() {
		return nil, fmt.Errorf("%s holds %d volumes; save the one that is meant in a file of its own", path, image.Len()/stored.Len())
	}
	if min(stored.Size[0], stored.Size[1], stored.Size[2]) < 2 {
		return nil, fmt.Errorf("%s holds a single slice; give a three-dimensional image", path)
	}
	if size := stored.VoxelVolume(); size < 1e-9 || size > 1e9 || math.IsNaN(size) {
		return nil, fmt.Errorf("%s has an affine that gives each voxel %g cubic mm; mend its header", path, size)
	}
	upright := stored.upright()
	return &Volume{upright, Resample(image.Values(), &stored, &upright), image.Oriented, image.Description}, nil
}

// upright returns the same voxels with their axes swapped and reversed, so that
// the order in which a file stores them has no effect.
func (g *Grid) upright() Grid {
	order, best := [3]int{}, -1.0
	for _, candidate := range [][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
		agreement := 0.0
		for a, stored := range candidate {
			agreement += math.Abs(g.Affine[a][stored]) / g.Spacing(stored)
		}
		if agreement > best {
			order, best = candidate, agreement
		}
	}
	var upright Grid
	var corner [3]int
	for a, stored := range order {
		sign := 1.0
		if g.Affine[a][stored] < 0 {
			sign, corner[stored] = -1, g.Size[stored]-1
		}
		upright.Size[a] = g.Size[stored]
		for row := range 3 {
			upright.Affine[row][a] = sign * g.Affine[row][stored]
		}
	}
	for row, origin := range g.Position(corner[0], corner[1], corner[2]) {
		upright.Affine[row][3] = origin
	}
	return upright
}
