package boxes_test

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/boxes/boxestest"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

func TestCountEqualsThePlainCount(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := random.New(rapid.Uint64().Draw(t, "seed"))
		// Whole numbers put many voxels exactly on a plane.
		whole := rapid.Bool().Draw(t, "whole")
		number := func(most float64) float64 {
			if whole {
				return math.Round(most * (2*rng.Float64() - 1))
			}
			return most * (2*rng.Float64() - 1)
		}
		var grids [2]volume.Grid
		for g := range grids {
			grids[g].Size = [3]int{1 + rng.IntN(12), 1 + rng.IntN(8), 1 + rng.IntN(8)}
			for a := range 3 {
				grids[g].Affine[a] = [4]float64{number(2), number(2), number(2), number(5)}
			}
		}
		var planes boxes.Planes
		for p := range planes {
			planes[p] = boxes.Plane{Through: volume.Point{number(6), number(6), number(6)}, Normal: volume.Point{number(2), number(2), number(2)}}
		}
		var set boxes.Set
		var want []boxes.Sums
		for range 2 {
			var maps []*boxes.Map
			for range rng.IntN(14) {
				grid := &grids[rng.IntN(2)]
				values := make([]uint8, grid.Len())
				for i := range values {
					values[i] = uint8(rng.IntN(2) * rng.IntN(256))
				}
				maps, want = append(maps, boxes.Pack(*grid, values)), append(want, boxestest.PlainCount(grid, values, &planes))
			}
			set.Add(maps)
		}
		if got := set.Count(&planes); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func TestLongFullRowsDoNotOverflow(t *testing.T) {
	grid := volume.Box{Max: volume.Point{999, 2, 0}}.Grid(1)
	var set boxes.Set
	set.Add([]*boxes.Map{boxes.Pack(grid, bytes.Repeat([]uint8{255}, grid.Len()))})
	got := set.Count(&boxes.Planes{
		{Through: volume.Point{0, 2, 0}, Normal: volume.Point{0, 1, 0}}, {Through: volume.Point{0, 1, 0}, Normal: volume.Point{0, 1, 0}},
		{Through: volume.Point{600, 0, 0}, Normal: volume.Point{1, 0, 0}}, {Normal: volume.Point{0, 0, 1}},
	})
	third := [2][2]float64{{0, 600 * 255}, {0, 400 * 255}}
	if want := (boxes.Sums{third, third, third}); got[0] != want {
		t.Errorf("got %v, want %v", got[0], want)
	}
}
