package push

// The share of the points. The values are round ones, tried on the problems of benchmarks/options.
const (
	// Pushing begins after so many results for each variable, and has its full share after so many.
	openingPerVariable, rampPerVariable = 4.0, 30.0
	// A front of several objectives needs more of the points than one optimum does.
	mostShareOfOne, mostShareOfSeveral = 0.75, 0.55
	// The share has halved after this many pushes for each aim.
	pushesPerAim                          = 100
	mostCountedVariables, mostCountedAims = 20, 60
	// An aim is half as eager after this many misses in a row.
	patience = 10.0
	// leastEagerness keeps an eye on aims that are met, since a better front can undo them.
	leastEagerness = 0.02
	// optionalWeight is the weight of the aim to do without a number, beside 1 for the others.
	optionalWeight = 0.3
	// optimumShare is the weight of the aim to improve a single objective, as a share of all the others.
	optimumShare = 0.25
	// optimumTries is the number of its results without gain that make one miss.
	optimumTries = 3
)

// What counts as a gain: a share of a quantity's near-optimal range or of the slack, or of a gap of at least one slack.
const leastRangeGain, leastGapGain = 0.003, 0.02

// The designs that are kept and looked at.
const (
	// A pool that reaches poolLimit keeps up to poolPart each of the front, the near-optimal and the latest designs.
	poolLimit, poolPart = 2000, 400
	mostAnchors         = 200
	// innerLandmarks is the number of places between the front's ends at which a value is judged.
	innerLandmarks = 3
)

// The models.
const (
	// The rows are enough for a quadratic in up to 23 variables. With far more, they are held to mostCells values.
	rowsPerColumn, leastRows, mostRows, mostCells = 14, 60, 300, 9000
	// Beyond this many constraints, only the greatest excess is modelled.
	mostConstraintModels = 8
	// A model is tuned by that many steps at every so many uses.
	tuningSteps, tuningInterval = 6, 16
	// A design that is so many slacks behind counts a quarter when rows are picked.
	farGap = 3.0
	// The set's shape is taken from enough designs for each column, and no direction is much thinner than a twentieth of the longest.
	mostShapedColumns, nearPerColumn, leastVariance = 30, 4, 0.002
	// huge bounds the values that are modelled, so that their squares stay finite.
	huge = 1e30
)

// The steps. Lengths are shares of a variable's range.
const (
	// The trust region shrinks with each miss, and a step takes it or one that is smaller by up to radiusSpread.
	mostRadius, leastRadius, shrinkage, radiusSpread = 0.6, 0.04, 0.85, 6
	// restartShare is the share of the steps that start from another design than the best.
	restartShare = 0.25
	// graftShare is the share of the steps for a value that put it into a design of the front, and plainShare that of those which change no more.
	graftShare, plainShare = 0.4, 0.5
	// blendShare is the share of the steps for the optimum that start from a blend of designs.
	blendShare = 0.5
	// variants is the number of descents for one step, where anchors or choices can vary.
	variants = 4
	// A limit is aimed at from inside, by up to one deviation of its model, within these shares of its unit.
	leastMargin, mostMargin = 0.003, 0.5
	// stage is the share of an objective's span that a step asks for, for each unit of its radius.
	stage = 0.3
	// tightUnit is the share of its spread that stands for the slack of an objective without any, or of a constraint.
	tightUnit = 0.05
)
