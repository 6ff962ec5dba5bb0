package picture

import (
	"bytes"
	"image/png"
	"testing"

	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

func TestRightIsOnTheRightAndTheTopAbove(t *testing.T) {
	frame := volume.Box{Max: volume.Point{100, 100, 100}}
	// Only the voxel at the right, front and top is bright.
	scan := &volume.Volume{Grid: frame.Grid(100), Values: []float32{7: 1}}
	planes := &boxes.Planes{boxes.SidePlane: {Through: volume.Point{80, 0, 0}, Normal: volume.Point{1, 0, 0}}}
	file, err := PNG(scan, frame, planes, &boxes.Planes{})
	if err != nil {
		t.Fatal(err)
	}
	drawn, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	axial := 2 * side
	for _, c := range [][3]int{{300, 100, 200}, {100, 100, 0}, {300, 300, 0}} {
		if red, _, _, _ := drawn.At(axial+c[0], c[1]).RGBA(); int(red>>8) != c[2] {
			t.Errorf("the axial slice is %d at %v", red>>8, c)
		}
	}
	// The slice is 120 mm wide, so 80 mm is three quarters across.
	if got := drawn.At(axial+side*3/4, 300); got != colours[boxes.SidePlane] {
		t.Errorf("the side plane's place is %v", got)
	}
}
