package csf_test

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/mri/csf"
)

var nan = float32(math.NaN())

func TestMapsAreReadInsideTheCranium(t *testing.T) {
	cranium := []bool{true, true, true, true, false}
	if got, err := csf.Probability(1)([]float32{1.02, 0.2, -0.01, nan, 9}, cranium); !slices.Equal(got, []uint8{255, 51, 0, 0, 0}) {
		t.Errorf("probabilities: %v, %v", got, err)
	}
	if got, err := csf.Labels([]int{0, 4})([]float32{0, 3.999, 1, nan, 0}, cranium); !slices.Equal(got, []uint8{255, 255, 0, 0, 0}) {
		t.Errorf("labels: %v, %v", got, err)
	}
	if _, err := csf.Labels([]int{1})([]float32{0.5}, cranium); err == nil {
		t.Error("0.5 was taken for a label")
	}
}

func TestT1FindsTheFluidAtAnyGain(t *testing.T) {
	const voxels = 20_000
	for _, gain := range []float64{0.001, 1, 300} {
		rng := random.New(1)
		values := []float32{nan, float32(1e4 * gain), float32(math.Inf(1))}
		for i := range voxels {
			tissue := []float64{30, 90, 90, 90, 90, 90, 130, 130, 130, 130}[i%10]
			values = append(values, float32(gain*(tissue+6*rng.NormFloat64())))
		}
		shares, err := csf.T1(values, slices.Repeat([]bool{true}, len(values)))
		total := 0.0
		for _, share := range shares {
			total += float64(share) / csf.Full
		}
		if err != nil || math.Abs(total/voxels-0.1) > 0.002 {
			t.Errorf("gain %g: %g is fluid, and a tenth was planted; %v", gain, total/voxels, err)
		}
	}
}
