// Package tuned gathers the constants of auto's global search, each with its origin. "Developed" means
// chosen on the development problems of internal/bench/rough and internal/bench/madeup, and on random
// instances of COCO's functions; "heating" chosen on district heating; and "cost" a bound on time that is not meant to bind quality.
// The priors of the Gaussian process are in internal/moo/gp/priors.go.
package tuned

// The opening.
const (
	// The first model waits for two more results than variables, within these bounds. Developed.
	LeastStartup, MostStartup = 8, 22
	// Beyond this many axes the opening draws in towards the centre, by the root of their number, since
	// uniform points are then all far from any optimum (Meunier and others 2020). Developed.
	FullSpreadAxes = 8.0
	// DiagonalShare of the points go to the diagonal while none is feasible, up to MostDiagonal. Developed.
	DiagonalShare, MostDiagonal = 0.5, 17
)

// The models.
const (
	// A model learns from RowsPerVariable results for each variable, up to UsualRows. Developed.
	RowsPerVariable, UsualRows = 40, 280
	// ModularRows takes the place of UsualRows for systems of parts (heating), and under noise (developed).
	ModularRows = 400
	// The front of one configuration has no choices to learn, and makes do with ConfigurationRows. Cost.
	ConfigurationRows = 200
	// A slope and a curvature for each column take two rows, so many columns raise the rows, to MostRows. Cost.
	RowsPerColumn, MostRows = 2.6, 800
	// Rows times columns stay below MostCells, so a model of very many variables is a small one. Cost.
	MostCells = 320_000
	// A front keeps Capacity members, or CurveCapacity with two objectives, where they are cheap to keep in order. Cost.
	Capacity, CurveCapacity = 300, 600
	// Under noise a front keeps few enough members for one model to estimate them all. Cost.
	NoisyCapacity = 150
	// With more results than rows, FocusMembers of the rows are neighbours on the front. The rest come from
	// FocusPool times as many results around them. Developed.
	FocusMembers, FocusPool = 0.35, 12.0
	// Tuning costs the cube of its rows, so it sees this share of the rows, within these bounds, unless the columns need more. Cost.
	TuningShare, LeastTuningRows, MostTuningRows = 0.7, 100, 210
	// TuningSteps are taken whenever the points served have grown by TuningGrowth. Cost.
	TuningSteps, TuningGrowth = 8, 0.25
	// Constraints beyond this number share models, each of the worst in its group. Cost.
	MostConstraintModels = 128
	// A value is a penalty if it lies HugeGap times the spread of the lower values above them,
	// or ClearGap times and is repeated exactly. Developed.
	HugeGap, ClearGap = 1e4, 3.0
	// AddedRisk is how much likelier to fail than those that succeeded a new point may be. Developed.
	AddedRisk = 0.1
	// A descent keeps this many standard deviations from a constraint, a clipped one (heating), and failure. Developed.
	Caution, ClippedCaution, FailureCaution = 1.0, 2.0, 0.3
)

// The descents on the models.
const (
	// Augmentation is the weight of every objective beside the worst, which rules out weak optima
	// (Steuer and Choo 1983, who advise 0.0001 to 0.01).
	Augmentation = 0.01
	// A descent takes at most DescentSteps, ends at one shorter than LeastStep, and solves for each in DualSweeps. Cost.
	DescentSteps, LeastStep, DualSweeps = 14, 1e-5, 40
)

// The acquisition.
const (
	// Reference is the hypervolume's reference point, where the front spans 0 to 1. A little beyond
	// the customary 1.1, which keeps the ends growing. Developed.
	Reference = 1.15
	// BoldShare of the searches take a forecast to be BoldOptimism standard deviations too bad, as a
	// confidence bound of about 95% does. The rest keep to what is nearly sure, and nearby. Developed.
	BoldShare, BoldOptimism        = 0.35, 2.0
	CarefulRadius, CarefulOptimism = 0.1, -0.25
	// With two objectives a search stretches the front's spans by this much, to look beyond its ends. Developed.
	CarefulStretch, BoldStretch = 1.175, 1.525
)

// The search of the models.
const (
	// The trust region grows after a success and shrinks after a miss, so it holds still where
	// about a third succeed. Developed.
	LeastRadius, FirstRadius, Growth, Shrinkage = 0.01, 0.3, 1.1, 0.95
	// One search gives a point for every ServedPerPoint so far, or for every PendingPerPoint that are out,
	// from 2 to MostBatch, and heeds the latest MostBelieved that are out. Cost.
	ServedPerPoint, PendingPerPoint, MostBatch, MostBelieved = 30, 4, 32, 300
	// Large models make a search dear, so it also gives a point for so many constraints or columns, up to half of MostBatch. Cost.
	ConstraintsPerPoint, ColumnsPerPoint = 3, 16
	// A brood has so many children for each point wanted, and for each variable up to 30. Developed.
	BroodPerPoint, BroodPerVariable = 10, 4
	// A shortlist has so many candidates, and more for each point wanted. Cost.
	Shortlist, ShortlistPerPoint = 12, 6
	// AimScatter is how far a descent's target strays along the front, in spans. Developed.
	AimScatter = 0.3
	// VentureShare of the points switch a choice, to the best of Variants ways to complete the switch. Heating.
	VentureShare, Variants = 0.3, 20
	// Among few combinations ValueShare of the points try the rarest value, and half that after ValuePoints.
	// They end once each value has VenturesPerAxis results for each axis. Developed.
	ValueShare, ValuePoints, VenturesPerAxis = 0.6, 400.0, 2.0
	// VentureScatter moves a venture at random, so that it tells the models of every direction. Developed.
	VentureScatter = 0.05
	// ScanShare of the points fill gaps along an axis. The share halves after ScanPoints, and falls beyond ScanAxes. Developed.
	ScanShare, ScanPoints, ScanAxes = 0.25, 100.0, 3.0
	// Under noise up to ProbeShare of the points sample around the front, by ProbeScatter along each axis,
	// and half as many where the noise is TellingNoise of the front's extent. Developed.
	ProbeShare, ProbeScatter, TellingNoise = 0.55, 0.33, 0.015
	// VentureRadius bounds the descent of a venture. Developed.
	VentureRadius = 0.3
	// Designs are alike, to a scan, if they differ by about this along each other axis. Developed.
	Alike = 0.05
	// RepeatShare of the points under noise evaluate a design again. Developed.
	RepeatShare = 0.04
)

// The hand-over to evolution, in multiples of a model's rows: models choose every point up to LaterAge,
// and then a share that falls from LaterShare to nothing at LastAge. Cost.
const LaterShare, LaterAge, LastAge = 0.75, 4.0, 15.0
