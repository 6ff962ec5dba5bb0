package auto

// The constants of the search for alternatives. Distances are in shares of the variables' ranges, and
// heights in shares of the objectives'. "Tuned (T)" means on table T of benchmarks/auto, with seeds and,
// for `basins`, families that the manual does not report.

// Shares of the points.
const (
	// The search for niches gets these shares until the decay sets in, where basins are found
	// by sampling and by descents. Tuned (found, three, basins).
	mostSamplingShare, mostDescentShare = 0.78, 0.8
	// The share rises from 0 to that between these numbers of results a variable, since
	// the global front needs about that many before its gains slow.
	rampStart, rampEnd = 12, 24
	// After a warm start it also waits for about this many points of the global search, which gain most.
	headStart = 50
	// The share halves after this many points without a discovery, where basins are found by sampling. Tuned (found).
	samplingPatience = 700
	// Where they are found by descents, it halves after about this many iterations. Tuned (basins).
	descentPatience = 18
	// It also halves after this many descents without a discovery, and one more for each niche. Tuned (basins).
	fruitlessDescents = 3
	// And it halves at this noise, which hides any ridge under a sixth of the range.
	blindingNoise = 0.07
	// Among many variables it halves at these ripples, which hide as much and trap a descent. Tuned on functions like COCO's.
	blindingRipples = 0.04
	// iterationOverhead is the points that an iteration takes beside its stencil: a line search and a test.
	iterationOverhead = 4
	// Up to this many variables, samples fall into most basins. Beyond, that chance falls as a power. Tuned (three, basins).
	sampledDimension, sampledDecay = 5, 4
	// Urgent tasks may run ahead of the share by this many iterations.
	mostDebt = 8
	// A survey is repeated when the results have grown by this factor, so all but the first cost under 3% of them.
	surveyGrowth = 8
	// sampleShare of the search goes to samples, where they find the basins. Tuned (found).
	sampleShare = 0.5
	// Niches get at most mostNicheShare of the other points, less beyond sampledDimension
	// variables, down to these. Tuned (igdx, modular, basins).
	mostNicheShare, leastNicheShare, leastConfigurationShare = 0.85, 0.5, 0.12
)

// Bounds on time and memory.
const (
	mostTasks, mostNiches, mostConfigurations = 24, 32, 6
	// Nearest-better clustering takes the square of its designs, so it sees about this many.
	mostClustered = 1000
	// Starts for descents are chosen among the latest samples, and kept away from the latest bottoms.
	mostSamples, mostBottoms = 200, 100
	// A front is stood in for by this many members, which are then nearer each other than the reach.
	frontSample = 24
)

// Niches.
const (
	// reach is how far a niche extends around its members. Designs closer than that are never
	// alternatives to each other. It is just under half of the least gap between two sets of IDMP.
	reach = 0.11
	// An integer counts as a real if its steps are finer than this, which is two to a reach.
	fineStep = 0.05
	// Designs this close in every objective offer the same trade-off. Tuned (single, found).
	sameTrade = 0.1
	// steepestClimb is how much higher than its neighbour a new member may be: a little over the least ridge.
	steepestClimb = 0.04
	// A niche grows by steps of this share of its distance from the other side of its ridge. Tuned (found).
	stepShare, shortStep = 0.15, 0.03
	// unconverged allows for a front that is still a little behind where it will end.
	unconverged = 0.01
	// A niche is founded within the first of these multiples of the tolerance, and dropped beyond
	// the second. The gap keeps one on the edge from coming and going.
	foundingTolerance, keepingTolerance = 1.2, 1.3
)

// Hill-valley tests.
const (
	// leastRidge parts two fronts. It rises with each variable, since the small ripples of many add up. Tuned (found, single).
	leastRidge, ridgePerVariable = 0.03, 0.007
	// A descent on finite differences ends only where the slope vanishes, which is evidence in itself,
	// so among many variables a ridge of a few times its tolerance will do.
	lowestRidge = 0.005
	// Ripples with a deviation of 1 in a sum of n variables are √(8n) from trough to crest.
	// The deviation is doubled, since transects understate long ripples.
	rippleAllowance = 2
	// smoothRipples is what the curves of a smooth basin are measured as. Tuned (basins).
	smoothRipples = 5e-4
	// With few variables every ripple is a basin that can be searched, so the allowance
	// is at most this for each variable. Tuned (three, basins).
	mostRipplePerVariable = 0.04
	// Noise below this, a tenth of the least ridge, needs no averaging.
	negligibleNoise = 0.003
	// Above it, the ridge and both ends are each evaluated this often, and the ridge must stand by this many standard errors.
	replicates, standardErrors = 6, 3
)

// Descents on finite differences.
const (
	// A sample is the furthest from the known fronts of this many random points. Tuned (basins).
	sampleCandidates = 10
	// mostIterations is twice what the development families need. A front's end is traced in fewer.
	mostIterations, mostTracingIterations = 30, 4
	// An iteration has stalled if it gains less than this share of what it lacks to be kept, plus leastDescentGain. Tuned (basins).
	descentStallShare, leastDescentGain = 0.05, 0.005
	// A descent is tested for heading to a known front once this share of its height, or the root of it of its distance, is left.
	approachShare = 0.1
	// Halfway to the bottom of its own quadratic basin, a quarter of the height is left. More is left on the way to another's.
	halfwayHeight = 0.28
	// An end of a front is traced until an iteration gains less than this.
	tracingTolerance = 0.005
	// The aim lies this far beyond the end, since its smoothing draws a descent towards the middle.
	tracingOvershoot = 0.2
	// Correctors give way to the search until this many descents in a row have found nothing. Tuned (basins).
	patientTracing = 2
	// mostTracedEnds bounds the cost with many objectives.
	mostTracedEnds = 3
)

// Descents on Gaussian processes, all tuned (found, three).
const (
	leastTrustRadius, mostTrustRadius = 3e-4, 0.15
	mostRounds                        = 40
	// A round that gains less than this share of what is left to gain, plus leastGain, has stalled.
	stallShare, leastGain = 0.03, 0.003
	// Below this radius a descent also tries its last two steps again, this many times as long.
	creepingRadius, patternLength = 0.02, 3
)
