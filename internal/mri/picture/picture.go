// Package picture draws planes over three slices of a scan.
package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"

	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

// Legend says what the picture shows.
const Legend = "Sagittal, coronal and axial slices. The front plane is orange, the back plane blue, the side plane green " +
	"and the level plane pink; the default planes are dashed. A is the front, P the back, and L and R are the subject's left and right."

// side is the width and height of a slice, in pixels.
const side = 440

var (
	// These stay distinct with the common kinds of colour blindness.
	colours = [len(boxes.Planes{})]color.RGBA{
		boxes.FrontPlane: {230, 159, 0, 255}, boxes.BackPlane: {86, 180, 233, 255},
		boxes.SidePlane: {0, 190, 138, 255}, boxes.LevelPlane: {240, 130, 190, 255},
	}
	white = color.RGBA{255, 255, 255, 255}

	// letters holds seven rows of five pixels for each.
	letters = map[byte][7]uint8{
		'A': {14, 17, 17, 31, 17, 17, 17}, 'P': {30, 17, 17, 30, 16, 16, 16},
		'L': {16, 16, 16, 16, 16, 16, 31}, 'R': {30, 17, 17, 30, 20, 18, 17},
	}
)

// A view is a slice: the axes that run rightwards and upwards in it, the point
// of the frame at its centre, and the letters at its left and right edges.
type view struct {
	across, up int
	centre     volume.Point
	edges      string
}

// The slices avoid the middle, where they would show only the fissure or lie in a default plane.
var views = [...]view{
	{1, 2, volume.Point{0.32, 0.5, 0.5}, "PA"},
	{0, 2, volume.Point{0.5, 0.5, 0.5}, "LR"},
	{0, 1, volume.Point{0.5, 0.5, 0.58}, "LR"},
}

// PNG draws the chosen and the default planes over a scan whose cranium fills the frame.
func PNG(scan *volume.Volume, frame volume.Box, chosen, standard *boxes.Planes) ([]byte, error) {
	const margin = 1.2
	extent := max(frame.Max[0]-frame.Min[0], frame.Max[1]-frame.Min[1], frame.Max[2]-frame.Min[2])
	bright := float64(volume.Bright(scan.Values))
	canvas := image.NewRGBA(image.Rect(0, 0, side*len(views), side))
	for n, v := range views {
		s := newSlice(v, frame, margin*extent/side)
		s.drawScan(scan, bright)
		for p := range standard {
			s.drawPlane(&standard[p], white, 0.6, true)
		}
		for p := range chosen {
			s.drawPlane(&chosen[p], colours[p], 1.5, false)
		}
		s.drawLetter(v.edges[0], 12)
		s.drawLetter(v.edges[1], side-27)
		// A black gutter keeps the lines of neighbouring slices apart.
		const gutter = 4
		draw.Draw(canvas, s.Rect.Add(image.Pt(n*side, 0)), image.Black, image.Point{}, draw.Src)
		draw.Draw(canvas, s.Rect.Inset(gutter).Add(image.Pt(n*side, 0)), s, image.Pt(gutter, gutter), draw.Src)
	}
	var file bytes.Buffer
	err := png.Encode(&file, canvas)
	return file.Bytes(), err
}

// A slice is pixels and their place in space.
type slice struct {
	*image.RGBA
	grid volume.Grid
}

func newSlice(v view, frame volume.Box, pixel float64) *slice {
	s := &slice{image.NewRGBA(image.Rect(0, 0, side, side)), volume.Grid{Size: [3]int{side, side, 1}}}
	s.grid.Affine[v.across][0], s.grid.Affine[v.up][1] = pixel, -pixel
	for axis, centre := range frame.At(v.centre) {
		row := &s.grid.Affine[axis]
		row[3] = centre - (row[0]+row[1])*side/2
	}
	return s
}

func (s *slice) drawScan(scan *volume.Volume, bright float64) {
	// The lightest grey leaves the lines visible.
	const lightest = 200
	for i, value := range volume.Resample(scan.Values, &scan.Grid, &s.grid) {
		var grey color.Gray
		if value > 0 {
			grey.Y = uint8(lightest * min(1, float64(value)/bright))
		}
		s.Set(i%side, i/side, grey)
	}
}

func (s *slice) drawPlane(plane *boxes.Plane, colour color.RGBA, halfWidth float64, dashed bool) {
	const dash = 5
	corner := plane.Height(s.grid.Position(0, 0, 0))
	dx, dy := plane.Height(s.grid.Position(1, 0, 0))-corner, plane.Height(s.grid.Position(0, 1, 0))-corner
	steepness := math.Hypot(dx, dy)
	for i := range side * side {
		x, y := i%side, i/side
		// This is NaN or -Inf for a plane parallel to the slice.
		cover := min(1, halfWidth+0.5-math.Abs(corner+dx*float64(x)+dy*float64(y))/steepness)
		if cover > 0 && (!dashed || (x+y)/dash%2 == 0) {
			under := s.RGBAAt(x, y)
			mix := func(under, over uint8) uint8 { return uint8(float64(under)*(1-cover) + float64(over)*cover) }
			s.SetRGBA(x, y, color.RGBA{mix(under.R, colour.R), mix(under.G, colour.G), mix(under.B, colour.B), 255})
		}
	}
}

func (s *slice) drawLetter(letter byte, left int) {
	const top, dot, width = 12, 3, 5
	for y, row := range letters[letter] {
		for x := range width {
			if row>>(width-1-x)&1 == 1 {
				draw.Draw(s, image.Rect(0, 0, dot, dot).Add(image.Pt(left+x*dot, top+y*dot)), image.White, image.Point{}, draw.Src)
			}
		}
	}
}
