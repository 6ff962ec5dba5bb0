package nifti

import (
	"math"
	"path/filepath"
	"testing"
)

// The affine and the values are those that testdata/mgh.py gave to NiBabel.
func TestMGHIsReadAsNiBabelWroteIt(t *testing.T) {
	want := [3][4]float64{{0, -2, 0.5, 10}, {1.5, 0, 0, -20}, {0, 0.25, 3, 30}}
	for _, name := range []string{"uint8.mgz", "int16.mgz", "int32.mgz", "float32.mgh"} {
		image, err := Read(filepath.Join("testdata", name))
		if err != nil || image.Len() != 60 || !image.Oriented {
			t.Fatalf("%s: %+v, %v", name, image, err)
		}
		for i := range 12 {
			if math.Abs(image.Affine[i/4][i%4]-want[i/4][i%4]) > 1e-5 {
				t.Fatalf("%s has the affine %v", name, image.Affine)
			}
		}
		for v := range image.Len() {
			if value := float64(v%3 + 10*(v/3%4) + 40*(v/12)); image.At(v) != value {
				t.Fatalf("%s: voxel %d is %g, not %g", name, v, image.At(v), value)
			}
		}
	}
}
