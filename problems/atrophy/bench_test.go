package atrophy

import (
	"os"
	"runtime"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/mri/boxes/boxestest"
	"github.com/manyfront/manyfront/internal/mri/csf"
	"github.com/manyfront/manyfront/internal/mri/volume"
	"github.com/manyfront/manyfront/problems"
)

// BenchmarkCohort measures the cohort of T1 scans whose table ATROPHY_COHORT
// names, or else a new one of 200 phantoms at 1 mm. No subject is held out, so
// an evaluation counts them all.
func BenchmarkCohort(b *testing.B) {
	o := Defaults()
	o.Cohort, o.Kind, o.HeldOut = os.Getenv("ATROPHY_COHORT"), t1Scans, 0
	if o.Cohort == "" {
		o.Cohort = writePhantoms(b, 200, 1)
	}
	m, rng := open(b, o), random.New(1)
	draw := func() (x problems.Point) {
		for _, v := range m.spec.Variables {
			x = append(x, v.Min+rng.Float64()*(v.Max-v.Min))
		}
		return x
	}
	b.Run("evaluate", func(b *testing.B) {
		for b.Loop() {
			evaluate(b, m, draw())
		}
		runtime.GC()
		var memory runtime.MemStats
		runtime.ReadMemStats(&memory)
		b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-held")
		b.ReportMetric(float64(memory.Sys)/1e6, "MB-peak")
	})
	b.Run("plain count", func(b *testing.B) {
		grids, fluids := plainMaps(b, m)
		for b.Loop() {
			planes := place(draw(), m.cohort.Frame)
			for i := range fluids {
				boxestest.PlainCount(&grids[i], fluids[i], planes)
			}
		}
	})
}

func plainMaps(b *testing.B, m *model) (grids []volume.Grid, fluids [][]uint8) {
	for _, subject := range m.list.Subjects {
		image, err := volume.Read(subject.Image)
		if err != nil {
			b.Fatal(err)
		}
		fluid, err := csf.T1(image.Values, image.Above(0).Inside)
		if err != nil {
			b.Fatal(err)
		}
		grids, fluids = append(grids, image.Grid), append(fluids, fluid)
	}
	return grids, fluids
}
