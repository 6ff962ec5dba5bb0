package cohort

import (
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

func TestOnlyTheUpsideDownShapeMisfits(t *testing.T) {
	cone := func(size, up float64) *scan {
		r := &volume.Region{Grid: volume.Box{Min: volume.Point{-24, -24, -24}, Max: volume.Point{24, 24, 24}}.Grid(1)}
		for i := range r.Len() {
			p := r.Position(i%49, i/49%49, i/49/49)
			height := up*p[2] + size/4
			r.Inside = append(r.Inside, height >= 0 && height <= size && 2*(p[0]*p[0]+p[1]*p[1]) <= (size-height)*(size-height))
		}
		return &scan{cranium: newOutline(r)}
	}
	scans := []*scan{cone(28, -1), cone(26, 1), cone(28, 1), cone(30, 1), cone(28, 1)}
	usual := newConsensus(scans, func(s *scan) *outline { return &s.cranium })
	for i, s := range scans {
		if fault := usual.misfit(&s.cranium); strings.Contains(fault, "mirrored") != (i == 0) {
			t.Errorf("cone %d: %q", i, fault)
		}
	}
}
