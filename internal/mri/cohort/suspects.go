package cohort

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

func nearest(scans []*scan, typical *volume.Shape) *scan {
	distance := func(s *scan) float64 {
		b := &s.cranium.Bounds
		return floats.Distance(b.Min[:], typical.Bounds.Min[:], 1) + floats.Distance(b.Max[:], typical.Bounds.Max[:], 1)
	}
	return slices.MinFunc(scans, func(a, b *scan) int { return cmp.Compare(distance(a), distance(b)) })
}

func suspects(scans []*scan) (remarks []string) {
	content := newConsensus(scans, func(s *scan) *outline { return &s.content })
	cranium := newConsensus(scans, func(s *scan) *outline { return &s.cranium })
	seen := map[[sha256.Size]byte]*scan{}
	var unoriented []string
	for _, s := range scans {
		if fault := cmp.Or(cranium.misfit(&s.cranium), content.misfit(&s.content), s.offMask()); fault != "" {
			remarks = append(remarks, fmt.Sprintf("%s looks misaligned: %s; register it, or remove its row", s.Image, fault))
		}
		if twin := seen[s.digest]; s.dry {
			remarks = append(remarks, s.Image+" has no CSF in its cranium; check kind, csf_labels and the mask")
		} else if twin != nil && (twin.Person != s.Person || twin.Image == s.Image) {
			remarks = append(remarks, fmt.Sprintf("%s is the same scan as %s, which flatters the accuracy; remove one", s.Image, twin.Image))
		}
		if seen[s.digest] = s; !s.oriented {
			unoriented = append(unoriented, s.Image)
		}
	}
	if remark := lookalikes(scans); remark != "" {
		remarks = append(remarks, remark)
	}
	if len(unoriented) > 0 {
		remarks = append(remarks, fmt.Sprintf("%d of the images, such as %s, store no orientation; their axes are taken to run left, forwards and up",
			len(unoriented), unoriented[0]))
	}
	return remarks
}

// offMask catches a mask that fits none of the images. It allows more than
// misfit does, as fluid does not lie evenly in the cranium.
func (s *scan) offMask() string {
	shift := floats.Distance(s.content.Centre[:], s.cranium.Centre[:], 2)
	if s.content.Volume > 0 && shift > 2*mostShift*s.cranium.radius() {
		return fmt.Sprintf("its centre is %.0f mm from that of its mask", shift)
	}
	return ""
}
