// Package csf finds the cerebrospinal fluid in an image.
package csf

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

// Full is the share of a voxel that holds only fluid.
const Full = 255

// A Finder returns each voxel's share of fluid, from 0 to [Full]. That is 0
// outside the cranium and where the value is NaN.
type Finder func(values []float32, cranium []bool) ([]uint8, error)

// Probability reads maps in which full means pure fluid.
func Probability(full float64) Finder {
	// Interpolation overshoots a little.
	const least, most = -0.25, 1.25
	return func(values []float32, cranium []bool) ([]uint8, error) {
		shares := make([]uint8, len(values))
		for i, value := range values {
			share := float64(value) / full
			if !cranium[i] || math.IsNaN(share) {
				continue
			}
			if share < least || share > most {
				return nil, fmt.Errorf("it holds the value %g, so it is no probability map from 0 to %g; check kind and probability_max", value, full)
			}
			shares[i] = quantize(share)
		}
		return shares, nil
	}
}

// Labels reads maps in which those labels mean fluid.
func Labels(labels []int) Finder {
	// A header's scaling can leave a label slightly off.
	const slack = 0.01
	return func(values []float32, cranium []bool) ([]uint8, error) {
		shares := make([]uint8, len(values))
		for i, value := range values {
			label := math.Round(float64(value))
			if !cranium[i] || math.IsNaN(label) {
				continue
			}
			if math.Abs(float64(value)-label) > slack || math.Abs(label) > math.MaxInt32 {
				return nil, fmt.Errorf("it holds the value %g, which is no label; check kind, and resample label maps by nearest neighbour", value)
			}
			if slices.Contains(labels, int(label)) {
				shares[i] = Full
			}
		}
		return shares, nil
	}
}

// T1 is the Finder for skull-stripped T1 scans. A voxel's share falls from all
// to none over the middle half of the way from the fluid's intensity to that of
// grey matter, which allows for partial volumes but not for noise.
func T1(values []float32, cranium []bool) ([]uint8, error) {
	fluid, grey, err := Intensities(values, cranium)
	if err != nil {
		return nil, err
	}
	width := (grey - fluid) / 2
	none := grey - width/2
	shares := make([]uint8, len(values))
	for i, value := range values {
		if cranium[i] && float64(value) < none {
			shares[i] = quantize((none - float64(value)) / width)
		}
	}
	return shares, nil
}

func quantize(share float64) uint8 { return uint8(math.Round(Full * min(1, max(0, share)))) }

const bins = 256

// Intensities returns the means of the two darker classes, when the positive
// values in the cranium are cut into the three classes of least variance (Otsu's method).
func Intensities(values []float32, cranium []bool) (fluid, grey float64, err error) {
	scale := (bins - 1) / float64(volume.Bright(values))
	// These hold the count and sum of the bins below each index.
	var count, sum [bins + 1]float64
	for i, value := range values {
		if cranium[i] && value > 0 {
			count[1+int(min(bins-1, math.Round(float64(value)*scale)))]++
		}
	}
	used := 0
	for bin := range bins {
		if count[bin+1] > 0 {
			used++
		}
		sum[bin+1] = sum[bin] + count[bin+1]*float64(bin)
		count[bin+1] += count[bin]
	}
	if used < 3 {
		return 0, 0, errors.New("it has fewer than three intensities, so it is no T1 scan; check kind")
	}
	mean := func(from, to int) float64 { return (sum[to] - sum[from]) / (count[to] - count[from]) }
	gain := func(from, to int) float64 { return float64(mean(from, to) * (sum[to] - sum[from])) }
	best := 0.0
	for low := 1; low < bins; low++ {
		for high := low + 1; high < bins; high++ {
			// An empty class makes this NaN, which is never the best.
			if total := gain(0, low) + gain(low, high) + gain(high, bins); total > best {
				best, fluid, grey = total, mean(0, low)/scale, mean(low, high)/scale
			}
		}
	}
	return fluid, grey, nil
}
