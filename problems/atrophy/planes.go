package atrophy

import (
	"math"

	"github.com/manyfront/manyfront/internal/mri/boxes"
	"github.com/manyfront/manyfront/internal/mri/volume"
	"github.com/manyfront/manyfront/problems"
)

// A divider describes the variables of one plane: where it crosses the frame's
// central line along axis, as a share of the frame, and its tilts.
type divider struct {
	name                  string
	axis                  int
	least, standard, most float64
	tilts                 [2]tilt
}

// A tilt leans a plane's normal towards an axis.
type tilt struct {
	name    string
	towards int
}

const (
	rightwards = iota
	forwards
	upwards
)

var dividers = [...]divider{
	boxes.FrontPlane: {"front", forwards, 0.5, 2.0 / 3, 0.9, [2]tilt{{"pitch", upwards}, {"yaw", rightwards}}},
	boxes.BackPlane:  {"back", forwards, 0.1, 1.0 / 3, 0.5, [2]tilt{{"pitch", upwards}, {"yaw", rightwards}}},
	boxes.SidePlane:  {"side", rightwards, 0.2, 0.5, 0.8, [2]tilt{{"yaw", forwards}, {"roll", upwards}}},
	boxes.LevelPlane: {"level", upwards, 0.2, 0.5, 0.8, [2]tilt{{"pitch", forwards}, {"roll", rightwards}}},
}

// variables also returns the point of the default planes, which cut thirds and halves.
func variables(maxTilt float64) (all []problems.Variable, standard problems.Point) {
	for _, d := range dividers {
		all = append(all, problems.Variable{Name: d.name + "_position", Kind: problems.Real, Min: d.least, Max: d.most})
		standard = append(standard, d.standard)
		for _, t := range d.tilts {
			if maxTilt > 0 {
				all = append(all, problems.Variable{Name: d.name + "_" + t.name, Kind: problems.Real, Min: -maxTilt, Max: maxTilt})
				standard = append(standard, 0)
			}
		}
	}
	return all, standard
}

func place(x problems.Point, frame volume.Box) *boxes.Planes {
	var planes boxes.Planes
	each := len(x) / len(dividers)
	for p, d := range dividers {
		values := x[p*each:][:each]
		shares := volume.Point{0.5, 0.5, 0.5}
		shares[d.axis] = values[0]
		planes[p].Through, planes[p].Normal[d.axis] = frame.At(shares), 1
		for t, degrees := range values[1:] {
			planes[p].Normal[d.tilts[t].towards] = math.Tan(degrees * math.Pi / 180)
		}
	}
	return &planes
}
