package gp

import (
	"math"
)

// The places in [Settings.Logs] of what follows the lengths.
const (
	noiseAt = iota
	trendAt
	extras = trendAt + terms
)

// A bound says where a logarithm starts, how far its first step goes, and where it must stay.
type bound struct{ first, stride, least, most float64 }

var (
	lengthBound = bound{stride: 0.25, least: -9, most: 6}
	trendBound  = bound{first: -2, stride: 1, least: -12, most: 10}
	// Noise starts high, since far below the truth the likelihood is flat and shows no way up.
	bounds = [extras]bound{
		noiseAt: {first: -3.5, stride: 1.5, least: -25, most: 4},
		trendBound, trendBound, trendBound, trendBound, trendBound,
	}
)

const (
	// resolution is the least noise, as a share of the prior variance, that rounding leaves room for.
	resolution = 1e-14
	// mostJitter ends the search for a noise that gives a factor.
	mostJitter = 1e6
)

// These were chosen on the development problems in internal/bench.
const (
	// How far the log lengths stray from their mean, and that from the data's spread.
	lengthScatter, meanScatter = 0.8, 1.5
	// lengthFreedom is the degrees of freedom of those strays.
	lengthFreedom = 4.0
	// noiseCost is the price of each e-fold of noise.
	noiseCost = 0.1
	// trendCost is that of each e-fold of a trend's weight, which switches off the terms that explain nothing.
	trendCost = 0.05
	// warpCost is the evidence, in log likelihood a row, that a warp needs.
	warpCost = 0.1
	// Tuning starts afresh when the rows have grown by this factor.
	restartGrowth = 1.7
	// An outlier must gain outlierCost in log likelihood, which is a residual of 3.7 deviations, and exceed its
	// prediction by leastOutlier of the interquartile range. At most mostOutliers of the rows are.
	outlierCost, leastOutlier, mostOutliers = 7, 0.5, 0.15
)

// prior returns the negative log prior, and adds its gradient. The usual log length follows the data's
// spread, and so grows with the root of the inputs, as Hvarfner, Hellsten and Nardi (2024) advise.
// The strays have Student's tails, so that a few inputs can differ widely from the rest.
func prior(logs, gradient []float64, usual float64) float64 {
	d := len(logs) - extras
	mean := 0.0
	for _, value := range logs[:d] {
		mean += value / float64(d)
	}
	shift := (mean - usual) / meanScatter
	cost, common := shift*shift/2, shift/meanScatter
	for k, value := range logs[:d] {
		stray := (value - mean) / lengthScatter
		cost += (lengthFreedom + 1) / 2 * math.Log1p(stray*stray/lengthFreedom)
		slope := (lengthFreedom + 1) * stray / (lengthFreedom + stray*stray) / lengthScatter
		gradient[k] += slope
		common -= slope
	}
	for k := range d {
		gradient[k] += common / float64(d)
	}
	for k, value := range logs[d:] {
		price := noiseCost
		if k >= trendAt {
			price = trendCost
		}
		cost += price * value
		gradient[d+k] += price
	}
	return cost
}
