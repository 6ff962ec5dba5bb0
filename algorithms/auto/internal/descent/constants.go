package descent

// Distances are in shares of the variables' ranges. "Tuned" means on the development
// families of benchmarks/auto's table `basins`.
const (
	// augmentation is the weight of every objective beside the worst, which rules out
	// weak optima. Steuer and Choo (1983) suggest up to 0.01.
	augmentation = 0.01
	// smoothing is half of the most that still has a minimum in the middle of a front that is a quarter circle.
	smoothing = 0.5

	// finestSpacing leaves a difference three digits of a model that prints six.
	finestSpacing = 1e-3
	// smoothRoughness is what the curves of a smooth landscape can be measured as. Tuned.
	smoothRoughness = 0.004
	// widestSpacing keeps a two-sided stencil within a basin a third of the range wide.
	widestSpacing = 0.15
	// Above this spacing the bias of a forward difference, half the spacing, costs more than a second side.
	widestForwardSpacing = 0.04

	// firstStride is the first step along a typical axis. A start lies one to two times as far from its optimum.
	firstStride = 0.16
	// A line search goes on by these factors, for at most mostAttempts points: three rounds.
	lengthening, shortening = 2.0, 0.25
	mostAttempts            = 7
	// A parabola's vertex is tried if it promises this share of the gain, which pays for the wait. Tuned.
	vertexShare = 0.2

	// The first step along a front leaves alone the axes that trade less than this share of the most. Tuned.
	leastTrade = 0.25

	// memory is the number of steps whose curvature is kept. Nocedal and Wright (2006, 7.2) find 3 to 20 enough.
	memory = 12
	// mostStalls allows for one slow iteration, which often teaches BFGS the way along a valley.
	mostStalls = 2

	// A constraint's multiplier may pull this many times as hard as the objectives, which keeps every program solvable.
	mostPull = 100
	// A program takes at most this many sweeps of its multipliers, for each of this many guesses at the active bounds.
	sweeps, boundGuesses = 40, 4
)
