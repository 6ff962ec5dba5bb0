package result

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

const (
	// leastGap is the narrowest gap that splits a region, as a share of the bounds.
	leastGap = 0.05
	// gapMargin makes a split of evenly scattered designs a chance of about e^-gapMargin.
	gapMargin = 5
	// lowerMean is the mean of the smaller three quarters of exponential spacings,
	// as a share of the mean of them all.
	lowerMean = 0.538
	// leastDesigns is the fewest designs whose spacing says anything.
	leastDesigns = 6
)

// A Region is a box in variable space.
type Region struct {
	algorithms.Region
	// Front is the number of the front that spans it, or 0 for an algorithm's own region.
	Front int
}

// Regions returns the algorithm's own regions where it has them, and otherwise
// the ranges of variables that each front spans, split at gaps.
func (a *Answer) Regions() []Region {
	if len(a.regions) > 0 || !a.Feasible {
		return a.regions
	}
	var regions []Region
	for _, front := range a.Fronts {
		for _, kind := range a.kinds(front) {
			for _, part := range a.splitAtGaps(kind) {
				region := Region{Front: front.Number}
				for _, r := range ranges(part) {
					region.Lower, region.Upper = append(region.Lower, r.Min), append(region.Upper, r.Max)
				}
				regions = append(regions, region)
			}
		}
	}
	return regions
}

// kinds groups a front's points by their choices, booleans and active variables,
// since no range can span those.
func (a *Answer) kinds(front *Front) [][]problems.Point {
	var groups [][]problems.Point
	indices := map[string]int{}
	for _, design := range front.Designs {
		var key []byte
		for i, active := range a.Spec.Active(design.Point) {
			if a.idle(i) {
				continue
			}
			if active && a.space.Dimensions[i].Kind == space.Categorical {
				key = append(key, a.Spec.Variables[i].Format(design.Point[i])...)
			} else if !active {
				key = append(key, 1)
			}
			key = append(key, 0)
		}
		index, known := indices[string(key)]
		if !known {
			index, indices[string(key)] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[index] = append(groups[index], design.Point)
	}
	return groups
}

// splitAtGaps cuts the points at their widest gap, and each part likewise.
func (a *Answer) splitAtGaps(points []problems.Point) [][]problems.Point {
	variable, widest, cut := -1, 0.0, 0.0
	values := make([]float64, len(points))
	for _, i := range a.telling() {
		for j, point := range points {
			values[j] = point[i]
		}
		if width, below := widestGap(&a.space.Dimensions[i], values); width > widest {
			variable, widest, cut = i, width, below
		}
	}
	if variable < 0 {
		return [][]problems.Point{points}
	}
	var lower, upper []problems.Point
	for _, point := range points {
		if point[variable] <= cut {
			lower = append(lower, point)
		} else {
			upper = append(upper, point)
		}
	}
	return append(a.splitAtGaps(lower), a.splitAtGaps(upper)...)
}

// widestGap returns the width of the widest gap in the values that chance does
// not explain, or 0, and the value below it. It reorders the values.
func widestGap(d *space.Dimension, values []float64) (width, below float64) {
	slices.Sort(values)
	if d.Kind == space.Continuous {
		// Children copy values from their parents, which says nothing about spacing.
		values = slices.Compact(values)
	}
	if len(values) < leastDesigns {
		return 0, 0
	}
	// A few strays at either end, as in a variable that has not converged, are no region.
	strays := max(1, int(trimmedShare*float64(len(values))))
	gaps := make([]float64, len(values)-1)
	for i := range gaps {
		gaps[i] = d.Encode(values[i+1]) - d.Encode(values[i])
		adjacent := d.Kind != space.Continuous && values[i+1]-values[i] <= 1
		if gaps[i] > width && !adjacent && i >= strays && i < len(gaps)-strays {
			width, below = gaps[i], values[i]
		}
	}
	if width < leastGap {
		return 0, 0
	}
	slices.Sort(gaps)
	smaller := gaps[:len(gaps)*3/4]
	spacing := sum(smaller) / float64(len(smaller)) / lowerMean
	if width < spacing*(math.Log(float64(len(gaps)))+gapMargin) {
		return 0, 0
	}
	return width, below
}
