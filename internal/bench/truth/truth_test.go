package truth

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/internal/work"
)

func open(t testing.TB, name string) work.Model {
	t.Helper()
	entry, _ := catalog.Find(catalog.Problems(), name)
	problem, err := entry.Make(entry.Options())
	if err != nil {
		t.Fatal(err)
	}
	return work.FromProblem(problem)
}

type reference struct {
	Paths  map[string]Set
	Fronts map[string]struct {
		Ideal, Nadir []float64
		Hypervolume  float64
	}
}

func readReference(t *testing.T) (stored reference) {
	data, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &stored); err != nil || len(stored.Paths) == 0 || len(stored.Fronts) == 0 {
		t.Fatal("no reference", err)
	}
	return stored
}

func TestSetsMatchStoredPaths(t *testing.T) {
	for name, want := range readReference(t).Paths {
		sets := Sets(open(t, name).Spec())
		missed := floats.Max(indicators.Distances(slices.Concat(want...), Sample(sets, 10_000)))
		if paths := len(slices.Concat(sets...)); paths != len(want) || missed > 1e-3 {
			t.Errorf("%s: %d paths, which miss a stored point by %g", name, paths, missed)
		}
	}
}

func TestFrontsMatchStoredVolumes(t *testing.T) {
	fronts := readReference(t).Fronts
	for _, name := range []string{"zdt6", "dtlz7", "wfg4"} {
		want, front := fronts[name], Front(open(t, name))
		ideal, nadir := indicators.Bounds(front)
		volume := indicators.Hypervolume(indicators.Normalize(front, ideal, nadir), slices.Repeat([]float64{1.1}, len(ideal)))
		if !floats.EqualApprox(ideal, want.Ideal, 1e-5) || !floats.EqualApprox(nadir, want.Nadir, 1e-5) ||
			math.Abs(volume.Value-want.Hypervolume) > 0.004 {
			t.Errorf("%s: from %v to %v with volume %g, want %v", name, ideal, nadir, volume.Value, want)
		}
	}
}

func TestNoNeighbourDominatesALocalSet(t *testing.T) {
	for _, name := range []string{"sincos", "himmelblau", "camelback", "mmf10", "mmf11", "mmf12", "idmp-t1e", "idmp-t2e", "idmp-t3e", "idmp-t4e"} {
		model := open(t, name)
		spec := model.Spec()
		points := Sample(Sets(spec), 100)
		if len(points) < 4 {
			t.Errorf("%s has %d points", name, len(points))
		}
		for _, point := range points {
			here := Evaluate(model, point).Objectives
			for direction := range 16 {
				sin, cos := math.Sincos(float64(direction) * math.Pi / 8)
				moved := floats.AddScaledTo(make([]float64, len(point)), point, 1e-3, []float64{cos, sin}[:len(point)])
				there := Evaluate(model, moved).Objectives
				if floats.AddConst(1e-12, there); spec.CheckPoint(moved) == nil && pareto.Dominates(there, here) {
					t.Errorf("%s: %v dominates %v", name, moved, point)
				}
			}
		}
	}
}

func TestLatticeFindsAKnownFront(t *testing.T) {
	model := open(t, "mop6")
	found, known := searchLattice(model, 12, 1500), Front(model)
	if gd, igd := indicators.GD(found, known), indicators.IGD(found, known); gd > 2e-5 || igd > 1e-3 {
		t.Errorf("GD %g, IGD %g", gd, igd)
	}
}

func BenchmarkFront(b *testing.B) {
	for _, name := range []string{"mop3", "mop4", "mop4-printed", "mop5", "mop7", "bnh", "srn", "tnk", "sph4", "dtlz7"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(len(Front(open(b, name)))), "points")
			}
		})
	}
}
