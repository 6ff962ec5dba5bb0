package acquisition

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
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

func TestGainIsTheAddedHypervolume(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 40 {
		objectives := 2 + trial%2
		points, reference := scatter(rng, 30, objectives), slices.Repeat([]float64{corner}, objectives)
		var set Improvement
		before := 0.0
		for i, point := range points {
			after := indicators.Hypervolume(points[:i+1], reference).Value
			if got := set.Gain(point); math.Abs(got-(after-before)) > 1e-12 {
				t.Fatalf("%v adds %v to %v, want %v", point, got, points[:i], after-before)
			}
			set.Add(point)
			before = after
		}
	}
}

type normal struct{ mean, deviation float64 }

func (n normal) Quantile(z float64) float64 { return n.mean + z*n.deviation }

func predicted(f1, f2, deviation, logFeasibility float64) Prediction {
	return Prediction{[]Marginal{normal{f1, deviation}, normal{f2, deviation}}, logFeasibility}
}

func newBound(optimism float64) *ConfidenceBound {
	known := []*front.Design{{Objectives: []float64{0, 1}}, {Objectives: []float64{1, 0}}, {Objectives: []float64{0, 0}, Violation: 1}}
	return NewConfidenceBound(front.Frame{Low: []float64{0, 0}, Span: []float64{1, 1}}, known, optimism)
}

func TestConfidenceBoundWeighsOptimismAndFeasibility(t *testing.T) {
	p := predicted(0.7, 0.6, 0.1, math.Log(0.5))
	for optimism, want := range map[float64]float64{0: 0.5 * 0.3 * 0.4, 2: 0.5 * 0.5 * 0.6, -4: 0} {
		if got := math.Exp(newBound(optimism).LogValue(p)); math.Abs(got-want) > 1e-12 {
			t.Errorf("with optimism %v the value is %v, want %v", optimism, got, want)
		}
	}
}

func TestSelectSpreadsABatchAndRanksTheHopeless(t *testing.T) {
	predictions := []Prediction{
		predicted(0.51, 0.5, 0, 0), predicted(0.5, 0.5, 0, 0), predicted(0.2, 0.8, 0, 0), predicted(2, 2, 0, 0),
		predicted(0.1, 0.1, 0, LogNormalCDF(-90)), predicted(0.2, 0.2, 0, LogNormalCDF(-60)),
	}
	if got, want := Select(newBound(0), predictions, 6), []int{1, 2, 5, 4}; !slices.Equal(got, want) {
		t.Errorf("the choice is %v, want %v", got, want)
	}
}

// The values are SciPy's log_ndtr.
func TestLogNormalCDF(t *testing.T) {
	for z, want := range map[float64]float64{1: -0.172754, -5: -15.064998, -29: -424.787420, -40: -804.608442, -300: -45006.622732} {
		if got := LogNormalCDF(z); math.Abs(got-want) > 1e-5 {
			t.Errorf("at %v it is %v, want %v", z, got, want)
		}
	}
}
