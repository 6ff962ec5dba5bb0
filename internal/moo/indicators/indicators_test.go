package indicators

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/internal/moo/random"
)

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-11*max(1, math.Abs(want)) }

func TestMatchesPagmoAndPymoo(t *testing.T) {
	data, err := os.ReadFile("testdata/reference.json")
	if err != nil {
		t.Fatal(err)
	}
	var stored struct {
		Cases []struct {
			Name                 string
			Points               [][]float64
			Corner               []float64   `json:"ref_point"`
			Front                [][]float64 `json:"reference_set"`
			IGDPlus              float64     `json:"igd_plus"`
			Hypervolume, IGD, GD float64
		}
	}
	if err := json.Unmarshal(data, &stored); err != nil || len(stored.Cases) == 0 {
		t.Fatalf("no cases, %v", err)
	}
	for _, c := range stored.Cases {
		got := []float64{Hypervolume(c.Points, c.Corner).Value, IGD(c.Points, c.Front), IGDPlus(c.Points, c.Front), GD(c.Points, c.Front)}
		if want := []float64{c.Hypervolume, c.IGD, c.IGDPlus, c.GD}; !slices.EqualFunc(got, want, near) {
			t.Errorf("%s: got %v, want %v", c.Name, got, want)
		}
	}
}

func gridPoints(t *rapid.T, dimensions int) [][]float64 {
	coordinate := rapid.Map(rapid.IntRange(0, 4), func(i int) float64 { return float64(i) })
	return rapid.SliceOfN(rapid.SliceOfN(coordinate, dimensions, dimensions), 2, 25).Draw(t, "points")
}

func TestHypervolumeCountsCells(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dimensions := rapid.IntRange(1, 5).Draw(t, "dimensions")
		points, cell, want := gridPoints(t, dimensions), make([]float64, dimensions), 0.0
		for code := range 1 << (2 * dimensions) {
			for j := range cell {
				cell[j] = float64(code >> (2 * j) & 3)
			}
			if slices.ContainsFunc(points, func(p []float64) bool { return pareto.Covers(p, cell) }) {
				want++
			}
		}
		if got := Hypervolume(points, slices.Repeat([]float64{4}, dimensions)); got != (Volume{Value: want}) {
			t.Fatalf("got %v, want %g", got, want)
		}
	})
}

func TestDistancesMatchAllPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		dimensions := rapid.IntRange(1, 4).Draw(t, "dimensions")
		points, front := gridPoints(t, dimensions), gridPoints(t, dimensions)
		nearest := func(p []float64, others [][]float64, norm float64) float64 {
			least := math.Inf(1)
			for _, q := range others {
				least = min(least, floats.Distance(p, q, norm))
			}
			return least
		}
		var squares float64
		var gaps []float64
		for i, p := range points {
			squares += math.Pow(nearest(p, front, 2), 2)
			gaps = append(gaps, nearest(p, slices.Concat(points[:i], points[i+1:]), 1))
		}
		got := []float64{RootGD(points, front), Spacing(points)}
		if want := []float64{math.Sqrt(squares) / float64(len(points)), stat.StdDev(gaps, nil)}; !slices.EqualFunc(got, want, near) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

func onSphere(n, dimensions int) [][]float64 {
	generator, points := random.New(7), matrix(n, dimensions)
	for _, point := range points {
		for j := range point {
			point[j] = math.Abs(generator.NormFloat64())
		}
		floats.Scale(1/floats.Norm(point, 2), point)
	}
	return points
}

func TestLargeFrontApproachesTheSphere(t *testing.T) {
	got := Hypervolume(onSphere(20_000, 3), []float64{1, 1, 1})
	if gap := 1 - math.Pi/6 - got.Value; got.Estimated || gap < 0 || gap > 0.006 {
		t.Errorf("%v is %g below the volume outside the sphere", got, gap)
	}
}

func TestEstimateIsLabelledAndWithinItsError(t *testing.T) {
	// Each point is 0 in one objective and 1 in the rest, so the boxes share only the unit cube.
	const dimensions = 12
	points := matrix(dimensions, dimensions)
	for i, point := range points {
		floats.AddConst(1, point)
		point[i] = 0
	}
	got := estimate(points, slices.Repeat([]float64{2}, dimensions))
	if !got.Estimated || got.StandardError > 0.05 || math.Abs(got.Value-(dimensions+1)) > 4*got.StandardError {
		t.Errorf("got %v, want %d", got, dimensions+1)
	}
	exact := slicer{effort: 1000}
	if exact.volume(onSphere(100, 6), slices.Repeat([]float64{1}, 6)); exact.effort >= 0 {
		t.Error("the exact method did not run out of effort")
	}
}

func TestThinningKeepsASparseSet(t *testing.T) {
	points := [][]float64{{5, 5}}
	for i := range 1000 {
		points = slices.Insert(points, 0, []float64{float64(i) / 1000, 0})
	}
	if got := IGDX(points, [][]float64{{5, 5}, {0.5, 0}}); got > 0.002 || len(Thin(points, ThinnedSize)) != ThinnedSize {
		t.Errorf("IGDX is %g", got)
	}
}

func TestCounts(t *testing.T) {
	points := [][]float64{{0, 2}, {0, 2}, {1, 1}, {2, 2}}
	if n, ratio := ONVG(points), ONVGR(points, [][]float64{{0, 3}, {1, 2}, {2, 1}, {3, 0}}); n != 2 || ratio != 0.5 {
		t.Errorf("ONVG %d, ONVGR %g", n, ratio)
	}
}

func BenchmarkHypervolume(b *testing.B) {
	for _, size := range [][2]int{{100_000, 2}, {100_000, 3}, {2000, 4}, {500, 5}, {200, 6}, {100, 8}, {100, 10}, {10_000, 5}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			points, corner := onSphere(size[0], size[1]), slices.Repeat([]float64{1.1}, size[1])
			for b.Loop() {
				volume := Hypervolume(points, corner)
				b.ReportMetric(100*volume.StandardError/volume.Value, "%error")
			}
		})
	}
}
