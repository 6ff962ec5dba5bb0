package space_test

import (
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

func TestGeometryPlacesAxesBetweenTheirBounds(t *testing.T) {
	g := space.NewGeometry(problems.Spec{Variables: []problems.Variable{
		{Name: "fixed", Kind: problems.Real, Min: 3, Max: 3},
		{Name: "on", Kind: problems.Boolean},
		{Name: "teeth", Kind: problems.Integer, Min: 10, Max: 14},
		{Name: "size", Kind: problems.Real, Min: 2, Max: 6, When: []problems.Condition{{Variable: 1, Values: []float64{1}}}},
	}})
	teeth, size := space.Axis{Variable: 2, Column: 1, Step: 0.25}, space.Axis{Variable: 3, Column: 2}
	if !slices.Equal(g.Axes, []space.Axis{teeth, size}) || !slices.Equal(g.Choices, []int{1}) || g.Columns != 3 {
		t.Fatalf("got axes %v, choices %v and %d columns", g.Axes, g.Choices, g.Columns)
	}
	if place := g.Place(problems.Point{3, 1, 14, 3}); !slices.Equal(place, []float64{1, 1, 0.25}) {
		t.Errorf("an active size is placed at %v", place)
	}
	if place := g.Place(problems.Point{3, 0, 10, 2}); !slices.Equal(place, []float64{0, 0, 0}) {
		t.Errorf("an inactive size is placed at %v", place)
	}
	for coordinate, want := range map[float64][2]float64{-1: {10, 2}, 0: {10, 2}, 0.375 + 0x1p-5: {12, 3.625}, 1: {14, 6}, 2: {14, 6}} {
		if got := [2]float64{g.Value(teeth, coordinate), g.Value(size, coordinate)}; got != want {
			t.Errorf("at %v: got %v, want %v", coordinate, got, want)
		}
	}
}
