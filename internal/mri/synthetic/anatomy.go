// Package synthetic makes T1 scans of invented subjects, by widening the fluid
// spaces of one brain. The patterns are sketches of where each dementia shows,
// and are fitted to no patients.
package synthetic

import (
	"fmt"
	"math"

	"github.com/manyfront/manyfront/internal/mri/csf"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

// standard is the extent of a brain in MNI space, in which sites are given.
var standard = volume.Box{Min: volume.Point{-72, -106, -67}, Max: volume.Point{72, 73, 84}}

const (
	// deepest is the most tissue, in millimetres, that atrophy removes from a surface.
	deepest = 4.0
	// greyLevel is the intensity of grey matter in the scans.
	greyLevel = 110
)

// An Anatomy is the brain that subjects are made from.
type Anatomy struct {
	grid   volume.Grid
	bounds volume.Box
	// intensity is 0 outside the brain, and depth the tissue between a voxel and the nearest fluid.
	intensity, depth []float32
	fluidLevel       float32
	spacing          float64
}

// Template reads a skull-stripped T1 scan.
func Template(path string) (*Anatomy, error) {
	image, err := volume.Read(path)
	if err != nil {
		return nil, err
	}
	a, err := newAnatomy(image)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be a template, which is a skull-stripped T1 scan: %w", path, err)
	}
	return a, nil
}

func newAnatomy(image *volume.Volume) (*Anatomy, error) {
	const widest = 400
	if _, _, err := csf.Intensities(image.Values, image.Above(0).Inside); err != nil {
		return nil, err
	}
	a := &Anatomy{bounds: image.Above(0).Shape().Bounds, spacing: max(1, min(image.Spacing(0), image.Spacing(1), image.Spacing(2)))}
	for axis := range 3 {
		if width := a.bounds.Max[axis] - a.bounds.Min[axis]; width < a.spacing || width > widest {
			return nil, fmt.Errorf("it is %.0f mm across, and the limits are %g and %d", width, a.spacing, widest)
		}
	}
	a.grid = a.bounds.Grid(a.spacing)
	cropped := volume.Volume{Grid: a.grid, Values: volume.Resample(image.Values, &image.Grid, &a.grid)}
	brain := cropped.Above(0)
	brain.FillHoles()
	fluid, grey, err := csf.Intensities(cropped.Values, brain.Inside)
	if err != nil {
		return nil, err
	}
	a.fluidLevel = float32(greyLevel * fluid / grey)
	a.intensity, a.depth = make([]float32, a.grid.Len()), make([]float32, a.grid.Len())
	for i, value := range cropped.Values {
		if value > 0 {
			a.intensity[i] = value * float32(greyLevel/grey)
		} else if brain.Inside[i] {
			a.intensity[i] = a.fluidLevel
		}
		if float64(value) > (fluid+grey)/2 {
			a.depth[i] = math.MaxFloat32
		}
	}
	a.measureDepth()
	return a, nil
}

// measureDepth spreads squared distances from the zeros of depth, an axis at a time.
func (a *Anatomy) measureDepth() {
	reach, stride := int(deepest/a.spacing)+1, 1
	before := make([]float32, len(a.depth))
	for _, length := range a.grid.Size {
		copy(before, a.depth)
		for i, least := range before {
			at := i / stride % length
			for step := max(-reach, -at); least > 0 && step <= min(reach, length-1-at); step++ {
				if other := before[i+step*stride] + float32(step*step); other < least {
					least = other
				}
			}
			a.depth[i] = least
		}
		stride *= length
	}
	for i, squared := range a.depth {
		a.depth[i] = float32(max(0, math.Sqrt(float64(squared))-1) * a.spacing)
	}
}

// Phantom returns an ellipsoid with a cortex, sulci, a central fissure and two ventricles.
func Phantom() *Anatomy {
	const spacing = 2
	image := &volume.Volume{Grid: standard.Grid(spacing)}
	for k := range image.Size[2] {
		for j := range image.Size[1] {
			for i := range image.Size[0] {
				image.Values = append(image.Values, phantomIntensity(image.Position(i, j, k)))
			}
		}
	}
	a, err := newAnatomy(image)
	if err != nil {
		panic(err) // The phantom has three tissues and a brain's size.
	}
	return a
}

func phantomIntensity(p volume.Point) float32 {
	const fluid, grey, white = 35, 110, 150
	radius := func(centre, radii volume.Point) float64 {
		x, y, z := (math.Abs(p[0])-centre[0])/radii[0], (p[1]-centre[1])/radii[1], (p[2]-centre[2])/radii[2]
		return math.Sqrt(x*x + y*y + z*z)
	}
	r := radius(volume.Point{0, -17, 8}, volume.Point{70, 88, 72})
	if r > 1 {
		return 0
	}
	// The zeros of this function are a folded sheet, the gyroid.
	const period = 7
	sx, cx := math.Sincos(p[0] / period)
	sy, cy := math.Sincos(p[1] / period)
	sz, cz := math.Sincos(p[2] / period)
	fold := math.Abs(sx*cy + sy*cz + sz*cx)
	switch {
	case r > 0.97, r > 0.72 && fold < 0.16, r > 0.4 && p[2] > 0 && math.Abs(p[0]) < 1.5:
		return fluid
	case radius(volume.Point{14, -15, 14}, volume.Point{8, 34, 11}) < 1:
		return fluid
	case r > 0.9, r > 0.66 && fold < 0.65:
		return grey
	default:
		return white
	}
}
