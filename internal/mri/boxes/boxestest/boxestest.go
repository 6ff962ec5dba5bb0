// Package boxestest holds the count that tests and benchmarks compare with.
package boxestest

import (
	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

// PlainCount visits every voxel, and works out the box of each that holds fluid.
func PlainCount(grid *volume.Grid, values []uint8, planes *boxes.Planes) (sums boxes.Sums) {
	for row := range grid.Size[1] * grid.Size[2] {
		for i, value := range values[row*grid.Size[0]:][:grid.Size[0]] {
			if value == 0 {
				continue
			}
			at := grid.Position(i, row%grid.Size[1], row/grid.Size[1])
			third, side, level := boxes.Back, 0, 0
			if planes[boxes.FrontPlane].Height(at) >= 0 {
				third = boxes.Front
			} else if planes[boxes.BackPlane].Height(at) >= 0 {
				third = boxes.Middle
			}
			if planes[boxes.SidePlane].Height(at) >= 0 {
				side = 1
			}
			if planes[boxes.LevelPlane].Height(at) >= 0 {
				level = 1
			}
			sums[third][side][level] += float64(value)
		}
	}
	return sums
}
