package cohort

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

// Beyond these, a scan is plainly not aligned with the others.
const (
	// mostShift is in units of the typical radius of gyration, about 60 mm for a brain.
	mostShift = 0.25
	mostScale = 1.25
	// mostTurn bounds the difference between covariances of trace 1.
	mostTurn = 0.08
)

func medianShape(scans []*scan, of func(*scan) volume.Shape) volume.Shape {
	var shapes []volume.Shape
	for _, s := range scans {
		if shape := of(s); shape.Volume > 0 {
			shapes = append(shapes, shape)
		}
	}
	if len(shapes) == 0 {
		return volume.Shape{}
	}
	return volume.MedianShape(shapes)
}

func nearest(scans []*scan, typical *volume.Shape) *scan {
	distance := func(s *scan) float64 {
		b := &s.cranium.Bounds
		return floats.Distance(b.Min[:], typical.Bounds.Min[:], 1) + floats.Distance(b.Max[:], typical.Bounds.Max[:], 1)
	}
	return slices.MinFunc(scans, func(a, b *scan) int { return cmp.Compare(distance(a), distance(b)) })
}

func suspects(scans []*scan) (remarks []string) {
	content := medianShape(scans, func(s *scan) volume.Shape { return s.content })
	cranium := medianShape(scans, func(s *scan) volume.Shape { return s.cranium })
	seen := map[[sha256.Size]byte]*scan{}
	var unoriented []string
	for _, s := range scans {
		if fault := cmp.Or(misfit(&s.cranium, &cranium), misfit(&s.content, &content), s.offMask()); fault != "" {
			remarks = append(remarks, fmt.Sprintf("%s looks misaligned: %s; register it, or remove its row", s.Image, fault))
		}
		if twin := seen[s.digest]; s.dry {
			remarks = append(remarks, s.Image+" has no CSF in its cranium; check kind, csf_labels and the mask")
		} else if twin != nil {
			remarks = append(remarks, fmt.Sprintf("%s is the same scan as %s, which flatters the accuracy; remove one", s.Image, twin.Image))
		}
		if seen[s.digest] = s; !s.oriented {
			unoriented = append(unoriented, s.Image)
		}
	}
	if len(unoriented) > 0 {
		remarks = append(remarks, fmt.Sprintf("%d of the images, such as %s, store no orientation; their axes are taken to run left, forwards and up",
			len(unoriented), unoriented[0]))
	}
	return remarks
}

func spread(s *volume.Shape) float64 {
	return s.Covariance[0][0] + s.Covariance[1][1] + s.Covariance[2][2]
}

// misfit says how a shape plainly differs from the typical one, if it does.
func misfit(s, typical *volume.Shape) string {
	if s.Volume == 0 {
		return ""
	}
	shift, scale, turn := floats.Distance(s.Centre[:], typical.Centre[:], 2), math.Sqrt(spread(s)/spread(typical)), 0.0
	for i := range 9 {
		turn = math.Hypot(turn, s.Covariance[i/3][i%3]/spread(s)-typical.Covariance[i/3][i%3]/spread(typical))
	}
	switch {
	case shift > mostShift*math.Sqrt(spread(typical)):
		return fmt.Sprintf("its centre is %.0f mm from the cohort's", shift)
	case scale > mostScale || scale < 1/mostScale:
		return fmt.Sprintf("it is %.2g times as wide as the others", scale)
	case turn > mostTurn:
		return "it is turned or stretched against the others"
	default:
		return ""
	}
}

// offMask catches a mask that fits none of the images. It allows more than
// misfit does, as fluid does not lie evenly in the cranium.
func (s *scan) offMask() string {
	shift := floats.Distance(s.content.Centre[:], s.cranium.Centre[:], 2)
	if s.content.Volume > 0 && shift > 2*mostShift*math.Sqrt(spread(&s.cranium)) {
		return fmt.Sprintf("its centre is %.0f mm from that of its mask", shift)
	}
	return ""
}
