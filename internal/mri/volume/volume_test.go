package volume_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/mri/nifti"
	"github.com/manyfront/manyfront/internal/mri/volume"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func TestReadKeepsEveryVoxelInPlace(t *testing.T) {
	for _, name := range []string{"anatomical.nii", "derived_qform_only.nii", "standard.nii.gz"} {
		path := testkit.Shared(t, "data/nifti/"+name)
		stored, err := nifti.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		v, err := volume.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		back := volume.Resample(v.Values, &v.Grid, &volume.Grid{Size: [3]int(stored.Shape), Affine: stored.Affine})
		if min(v.Affine[0][0], v.Affine[1][1], v.Affine[2][2]) <= 0 || !slices.Equal(back, stored.Values()) {
			t.Errorf("%s has moved, or is not upright: %v", name, v.Affine)
		}
	}
	if _, err := volume.Read(testkit.Shared(t, "data/nifti/functional.nii")); err == nil || !strings.Contains(err.Error(), "holds 20 volumes") {
		t.Errorf("a time series: %v", err)
	}
}

func TestResampleTakesTheNearestVoxel(t *testing.T) {
	from := volume.Box{Max: volume.Point{2, 2, 0}}.Grid(2)
	quarterTurn := volume.Grid{Size: [3]int{3, 2, 1}, Affine: [3][4]float64{{0, -2, 0, 2.4}, {2, 0, 0, -0.9}, {0, 0, 1, 0}}}
	if got := volume.Resample([]int{1, 2, 3, 4}, &from, &quarterTurn); !slices.Equal(got, []int{2, 4, 0, 1, 3, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestFillHolesEqualsAPlainFlood(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := random.New(rapid.Uint64().Draw(t, "seed"))
		w, h, d := 1+rng.IntN(9), 1+rng.IntN(9), 1+rng.IntN(9)
		r := volume.Region{Grid: volume.Grid{Size: [3]int{w, h, d}}}
		for range w * h * d {
			r.Inside = append(r.Inside, rng.Float64() < 0.7)
		}
		want := slices.Repeat([]bool{true}, w*h*d)
		var flood func(i, j, k int)
		flood = func(i, j, k int) {
			if at := (k*h+j)*w + i; min(i, j, k) >= 0 && i < w && j < h && k < d && want[at] && !r.Inside[at] {
				want[at] = false
				for _, step := range []int{-1, 1} {
					flood(i+step, j, k)
					flood(i, j+step, k)
					flood(i, j, k+step)
				}
			}
		}
		for at := range want {
			if i, j, k := at%w, at/w%h, at/w/h; min(i, j, k) == 0 || i == w-1 || j == h-1 || k == d-1 {
				flood(i, j, k)
			}
		}
		if r.FillHoles(); !slices.Equal(r.Inside, want) {
			t.Fatalf("got %v, want %v", r.Inside, want)
		}
	})
}

func TestShapeOfABlock(t *testing.T) {
	box := volume.Box{Min: volume.Point{10, 0, -2}, Max: volume.Point{18, 4, 0}}
	s := (&volume.Region{Grid: box.Grid(2), Inside: slices.Repeat([]bool{true}, 30)}).Shape()
	if s.Volume != 240 || s.Bounds != box || s.Centre != (volume.Point{14, 2, -1}) ||
		math.Abs(s.Covariance[0][0]-8)+math.Abs(s.Covariance[2][2]-1)+math.Abs(s.Covariance[0][1]) > 1e-9 {
		t.Errorf("got %+v", s)
	}
}
