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

// Those of a rough part follow, if there is one.
const (
	weightAt = iota
	factorAt
	roughExtras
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
	roughBounds = [roughExtras]bound{
		weightAt: {first: -1.5, stride: 0.7, least: -12, most: 2},
		factorAt: {first: 1, stride: 0.25, least: 0, most: 2.3},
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
	// meanScatter is how far the mean log length strays from the data's spread.
	meanScatter = 2.5
	// Log lengths within leastScatter over their number of each other are as good as equal, since the more
	// there are the less is known of each. Each holds the rest together with a force of lengthPull.
	leastScatter, lengthPull = 2.0, 0.3
	// noiseCost is the price of each e-fold of noise.
	noiseCost = 0.1
	// trendCost is that of each e-fold of a trend's weight, which switches off the terms that explain nothing.
	trendCost = 0.025
	// warpCost is the evidence, in log likelihood a row, that a warp needs. With [MoreWarps] it needs less.
	warpCost, eagerWarpCost = 0.1, 0.06
	// Tuning starts afresh when the rows have grown by this factor.
	restartGrowth = 1.2
	// An outlier must gain outlierCost in log likelihood, which is a residual of 3.7 deviations, and exceed its
	// prediction by leastOutlier of the interquartile range. At most mostOutliers of the rows are.
	outlierCost, leastOutlier, mostOutliers = 7, 0.5, 0.15
)

// prior returns the negative log prior, and adds its gradient. The usual log length follows the data's
// spread, and so grows with the root of the inputs, as Hvarfner, Hellsten and Nardi (2024) advise.
// How far the others stray from it is itself unknown, which gives a multivariate Student distribution: lengths
// stay together where all inputs matter, and part freely once a few show that they differ.
func prior(logs, gradient []float64, d int, usual float64) float64 {
	mean := 0.0
	for _, value := range logs[:d] {
		mean += value / float64(d)
	}
	shift := (mean - usual) / meanScatter
	strays, pull := leastScatter*leastScatter/float64(d), lengthPull*float64(d)
	for _, value := range logs[:d] {
		strays += (value - mean) * (value - mean)
	}
	for k, value := range logs[:d] {
		gradient[k] += pull*(value-mean)/strays + shift/meanScatter/float64(d)
	}
	cost := (shift*shift + pull*math.Log(strays)) / 2
	for k, value := range logs[d : d+extras] {
		price := noiseCost
		if k >= trendAt {
			price = trendCost
		}
		cost += price * value
		gradient[d+k] += price
	}
	return cost
}
