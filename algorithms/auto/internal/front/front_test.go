package front

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/indicators"
)

// scatter returns points near a plane, on a grid so that values tie.
func scatter(rng *rand.Rand, count, objectives int) (points [][]float64) {
	for range count {
		point := []float64{1.2}
		for range objectives - 1 {
			value := float64(rng.IntN(25)) / 20
			point[0] -= value / float64(objectives-1)
			point = append(point, value)
		}
		point[0] += float64(rng.IntN(4)) / 20
		points = append(points, point)
	}
	return points
}

func TestMembersAreTheNonDominated(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for objectives := 1; objectives <= 5; objectives++ {
		points, ones := scatter(rng, 200, objectives), slices.Repeat([]float64{1}, objectives)
		var plain, roomy, tight Front
		roomy.Limit(200, ones)
		tight.Limit(8, ones)
		for _, f := range []*Front{&plain, &roomy, &tight} {
			f.Add(&Design{Objectives: make([]float64, objectives), Violation: 1})
			var got [][]float64
			for _, point := range points {
				f.Add(&Design{Objectives: point})
			}
			for _, d := range f.Members {
				got = append(got, d.Objectives)
			}
			slices.SortFunc(got, slices.Compare)
			want := indicators.Front(points)
			if f == &tight {
				want = indicators.Front(got)
			}
			if !slices.EqualFunc(got, want, slices.Equal) || len(tight.Members) > 8 {
				t.Errorf("%d objectives, limit %d: the members are %v, want %v", objectives, f.limit, got, want)
			}
		}
	}
}

func TestFrameLeavesOutHopelessExtremes(t *testing.T) {
	for _, points := range [][][]float64{
		{{0, 40}, {1e-6, 1}, {0.5, 0.5}, {1, 0}},
		{{0, 0, 40}, {1e-6, 1e-6, 1}, {0, 1, 0}, {1, 0, 0}, {0.3, 0.3, 0.3}},
	} {
		var designs []*Design
		for _, point := range points {
			designs = append(designs, &Design{Objectives: point})
		}
		frame := FrameOf(designs, slices.Repeat([]float64{7}, len(points[0])))
		if slices.Min(frame.Span) < 0.99 || slices.Max(frame.Span) > 1 {
			t.Errorf("the spans of %v are %v, want 1", points, frame.Span)
		}
	}
}
