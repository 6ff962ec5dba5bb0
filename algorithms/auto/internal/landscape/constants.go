package landscape

// Distances are in shares of the variables' ranges, and effects in shares of the objectives'.
const (
	// screeningMove is about the mean distance between two random values, and fits on one side of any.
	screeningMove = 0.4
	// A variable with this effect counts in full. It is a third of the lowest ridge between near fronts.
	fullEffect = 0.01
	// Below this weight a variable's whole range is within a niche's reach.
	idleWeight = 0.1
	// With this many axes a neighbourhood's ball has the radius of its box, and with more it grows as distances do.
	ballDimension = 5

	// Each transect gives seven fourth differences, of which a ridge between basins spoils up to four.
	transectPoints, longTransects, spoiledByRidge = 11, 3, 4
	// leastQuantile is where the least of seven values is expected.
	leastQuantile = 1.0 / 8
	// Fifth differences understate a ripple of ten points by up to this factor more than fourth ones.
	steadyMargin = 3
	// Pure noise seldom makes the long transects this many times as rough as the short one.
	noiseMargin = 4
	// Steps are up to twice these. The long ones show periods of up to a quarter of the range.
	// At 0.035, smooth basins of the development families passed for ripples.
	noiseSpacing, rippleSpacing = 1e-4, 0.022
)
