package cohort

import (
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/mri/volume"
)

const (
	// sketchSide is the number of cells along each axis of a sketch: about 14 mm for a brain.
	sketchSide = 14
	// Scans are near-identical if their sketches are closer than this share of the usual
	// distance between two people's. No share parts the two kinds of pair cleanly:
	// docs/guide/atrophy.md has the misses and false alarms.
	nearShare = 0.35
	// With fewer scans there is no usual distance.
	leastCompared = 8
)

// sketch blurs the fluid into a few cells around the cranium's centre, whatever the grid.
func sketch(grid *volume.Grid, cranium *outline, fluid []uint8) []float64 {
	cells := make([]float64, sketchSide*sketchSide*sketchSide)
	perMillimetre, weight := (sketchSide-1)/(3.2*cranium.radius()), grid.VoxelVolume()/cranium.Volume
	for voxel, amount := range fluid {
		if amount == 0 {
			continue
		}
		position := grid.Position(voxel%grid.Size[0], voxel/grid.Size[0]%grid.Size[1], voxel/grid.Size[0]/grid.Size[1])
		var below [3]int
		var beyond [3]float64
		for a := range position {
			at := (position[a]-cranium.Centre[a])*perMillimetre + (sketchSide-1)/2.0
			if !(at > 0) {
				at = 0
			}
			at = min(at, sketchSide-1)
			below[a] = min(int(at), sketchSide-2)
			beyond[a] = at - float64(below[a])
		}
		// Sharing a voxel among the eight cells around it makes a small shift a small change.
		for corner := range 8 {
			cell, share := 0, weight*float64(amount)
			for a := range 3 {
				step := corner >> a & 1
				cell, share = cell*sketchSide+below[a]+step, share*math.Abs(float64(1-step)-beyond[a])
			}
			cells[cell] += share
		}
	}
	return cells
}

// usualSquaredDistance is the median over some pairs of different people.
func usualSquaredDistance(scans []*scan) float64 {
	const partners = 16
	var distances []float64
	for i, s := range scans {
		for p := 1; p <= partners; p++ {
			if other := scans[(i+p*len(scans)/(partners+1))%len(scans)]; other.Person != s.Person {
				distances = append(distances, clustering.SquaredDistance(s.sketch, other.sketch))
			}
		}
	}
	if slices.Sort(distances); len(distances) == 0 {
		return 0
	}
	return distances[len(distances)/2]
}

// within gives up early, as nearly every pair allows.
func within(a, b []float64, limit float64) bool {
	const plane = sketchSide * sketchSide
	// The middle planes differ most.
	for i, sum := 0, 0.0; i < sketchSide; i++ {
		at := (i + sketchSide/3) % sketchSide * plane
		if sum += clustering.SquaredDistance(a[at:at+plane], b[at:at+plane]); sum >= limit {
			return false
		}
	}
	return true
}

// lookalikes remarks, in one line, on scans of different people that look like one person's.
func lookalikes(scans []*scan) string {
	if scans = slices.DeleteFunc(slices.Clone(scans), func(s *scan) bool { return s.dry }); len(scans) < leastCompared {
		return ""
	}
	limit := nearShare * nearShare * usualSquaredDistance(scans)
	count, example := 0, ""
	for i, s := range scans {
		twin := slices.IndexFunc(scans[:i], func(other *scan) bool {
			return other.Person != s.Person && other.digest != s.digest && within(s.sketch, other.sketch, limit)
		})
		if twin >= 0 {
			if count++; count == 1 {
				example = s.Image + " and " + scans[twin].Image
			}
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%d of the scans are near-identical to another, such as %s; repeated scans of one person flatter the accuracy, "+
		"so if they are one person's, give them the same participant_id, or name the column that tells people apart under person", count, example)
}
