package cohort

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

// Beyond these, a scan is plainly not aligned with the others.
const (
	// mostShift is in units of the typical radius.
	mostShift = 0.25
	mostScale = 1.25
	// mostTurn bounds the difference between covariances of trace 1.
	mostTurn = 0.08
	// A silhouette's mismatch may be this, or that many times the cohort's median.
	mostMismatch, mostMismatchRatio = 0.08, 2
)

// silhouetteSide is the number of samples along each axis of a silhouette.
const silhouetteSide = 20

// An outline is what is kept of a region, to compare it with others.
type outline struct {
	volume.Shape
	// silhouette samples the region whatever its place and size. It tells a head
	// from one that is upside down, which the covariance cannot.
	silhouette []bool
}

func newOutline(r *volume.Region) outline {
	o := outline{Shape: r.Shape()}
	if o.Volume > 0 {
		reach := 1.6 * o.radius()
		samples := volume.Grid{Size: [3]int{silhouetteSide, silhouetteSide, silhouetteSide}}
		for a, centre := range o.Centre {
			samples.Affine[a][a], samples.Affine[a][3] = 2*reach/(silhouetteSide-1), centre-reach
		}
		o.silhouette = volume.Resample(r.Inside, &r.Grid, &samples)
	}
	return o
}

// radius is that of gyration, about 60 mm for a brain.
func (o *outline) radius() float64 {
	return math.Sqrt(max(0, o.Covariance[0][0]+o.Covariance[1][1]+o.Covariance[2][2]))
}

// A consensus is the median of some outlines.
type consensus struct {
	outline
	usualMismatch float64
}

func newConsensus(scans []*scan, of func(*scan) *outline) *consensus {
	c := &consensus{}
	scans = slices.DeleteFunc(slices.Clone(scans), func(s *scan) bool { return of(s).Volume == 0 })
	if len(scans) == 0 {
		return c
	}
	shapes, mismatches := make([]volume.Shape, len(scans)), make([]float64, len(scans))
	votes := make([]int, len(of(scans[0]).silhouette))
	for n, s := range scans {
		shapes[n] = of(s).Shape
		for i, inside := range of(s).silhouette {
			if inside {
				votes[i]++
			}
		}
	}
	c.Shape = volume.MedianShape(shapes)
	for _, count := range votes {
		c.silhouette = append(c.silhouette, 2*count > len(scans))
	}
	for n, s := range scans {
		mismatches[n] = c.mismatch(of(s))
	}
	slices.Sort(mismatches)
	c.usualMismatch = mismatches[len(scans)/2]
	return c
}

// mismatch is one less the Dice overlap of the silhouettes.
func (c *consensus) mismatch(o *outline) float64 {
	var either, both float64
	for i, inside := range o.silhouette {
		if inside || c.silhouette[i] {
			either++
		}
		if inside && c.silhouette[i] {
			both++
		}
	}
	return (either - both) / max(1, either+both)
}

// misfit says how an outline plainly differs from the others, if it does.
func (c *consensus) misfit(o *outline) string {
	if o.Volume == 0 {
		return ""
	}
	radius, usual := o.radius(), c.radius()
	shift, turn := floats.Distance(o.Centre[:], c.Centre[:], 2), 0.0
	for i := range 9 {
		turn = math.Hypot(turn, o.Covariance[i/3][i%3]/(radius*radius)-c.Covariance[i/3][i%3]/(usual*usual))
	}
	switch {
	case shift > mostShift*usual:
		return fmt.Sprintf("its centre is %.0f mm from the cohort's", shift)
	case radius > mostScale*usual || usual > mostScale*radius:
		return fmt.Sprintf("it is %.2g times as wide as the others", radius/usual)
	case turn > mostTurn || c.mismatch(o) > max(mostMismatch, mostMismatchRatio*c.usualMismatch):
		return "it is turned, mirrored or stretched against the others"
	default:
		return ""
	}
}
