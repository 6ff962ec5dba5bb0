package catalog

import (
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/atrophy"
	"github.com/manyfront/manyfront/problems/classic"
	"github.com/manyfront/manyfront/problems/constrained"
	"github.com/manyfront/manyfront/problems/districtheating"
	"github.com/manyfront/manyfront/problems/dtlz"
	"github.com/manyfront/manyfront/problems/multimodal"
	"github.com/manyfront/manyfront/problems/tsp"
	"github.com/manyfront/manyfront/problems/wfg"
	"github.com/manyfront/manyfront/problems/zdt"
)

// Problems lists every built-in problem.
func Problems() []Problem {
	return []Problem{
		entry("atrophy", "Planes through MRI scans that tell dementias apart by their CSF: an error rate for each", atrophy.Defaults, atrophy.New),
		entry("district-heating", "The plants of a heat network over an hourly year: cost against CO2", districtheating.Defaults, districtheating.New),
		scalable(zdt.ZDT1, "Two objectives, a convex front"),
		scalable(zdt.ZDT2, "Two objectives, a concave front"),
		scalable(zdt.ZDT3, "Two objectives, a front in five pieces"),
		scalable(zdt.ZDT4, "Two objectives, many local fronts"),
		scalable(zdt.ZDT5, "Two objectives, deceptive, on bits"),
		scalable(zdt.ZDT6, "Two objectives, an unevenly covered front"),
		scalable(dtlz.DTLZ1, "Any number of objectives, a plane behind many local fronts"),
		scalable(dtlz.DTLZ2, "Any number of objectives, a sphere"),
		scalable(dtlz.DTLZ3, "Any number of objectives, a sphere behind many local fronts"),
		scalable(dtlz.DTLZ4, "Any number of objectives, an unevenly covered sphere"),
		scalable(dtlz.DTLZ5, "Any number of objectives, a curve"),
		scalable(dtlz.DTLZ6, "Any number of objectives, a curve that is hard to reach"),
		scalable(dtlz.DTLZ7, "Any number of objectives, separate patches"),
		scalable(wfg.WFG1, "Any number of objectives, biased, with flat regions"),
		scalable(wfg.WFG2, "Any number of objectives, a front in pieces"),
		scalable(wfg.WFG3, "Any number of objectives, a linear front"),
		scalable(wfg.WFG4, "Any number of objectives, many local fronts"),
		scalable(wfg.WFG5, "Any number of objectives, deceptive"),
		scalable(wfg.WFG6, "Any number of objectives, not separable"),
		scalable(wfg.WFG7, "Any number of objectives, position biased by distance"),
		scalable(wfg.WFG8, "Any number of objectives, distance biased by position"),
		scalable(wfg.WFG9, "Any number of objectives, biased, deceptive and not separable"),
		fixed(classic.Schaffer, "Two parabolas in one variable"),
		fixed(classic.MOP1, "The two parabolas of schaffer, on a wider range"),
		scalable(classic.MOP2, "Fonseca and Fleming's concave front"),
		fixed(classic.MOP3, "Poloni's front in two pieces"),
		scalable(classic.MOP4, "Kursawe's point and three curves"),
		scalable(classic.MOP4Printed, "As mop4, with the cube outside the sine"),
		fixed(classic.MOP5, "Viennet's three objectives, a winding front"),
		fixed(classic.MOP6, "Deb's front in four pieces"),
		fixed(classic.MOP7, "Viennet's three quadratic objectives"),
		scalable(classic.Kursawe, "The same as mop4"),
		scalable(classic.KUR, "As mop4-printed, with 20 variables on a wide range"),
		scalable(classic.QV, "Two Rastrigin functions, a strongly concave front"),
		scalable(classic.SPH2, "Two spheres on a wide range"),
		scalable(classic.SPH3, "Three spheres on a wide range"),
		scalable(classic.SPH4, "Four spheres on a wide range"),
		fixed(constrained.BNH, "Two objectives, two constraints, a convex front"),
		fixed(constrained.OSY, "Two objectives, six constraints, a front in five stretches"),
		fixed(constrained.SRN, "Two objectives, two constraints, a nearly straight front"),
		fixed(constrained.TNK, "Two objectives, a front in pieces along a wavy constraint"),
		fixed(constrained.WeldedBeam, "A welded beam: cost against deflection, four constraints"),
		fixed(constrained.CarSide, "A car in a side impact: three objectives, ten constraints"),
		fixed(multimodal.SinCos, "Three local fronts on a spiral"),
		fixed(multimodal.Himmelblau, "Four local fronts in two variables"),
		fixed(multimodal.Camelback, "One objective, six minima"),
		fixed(multimodal.PECRA, "Four intervals and four points; a reconstruction of the PECRA paper's problem"),
		fixed(multimodal.MMF10, "A narrow global Pareto set and a wide local one"),
		fixed(multimodal.MMF11, "A global and a local Pareto set"),
		fixed(multimodal.MMF12, "A global and a local Pareto set, each in pieces"),
		fixed(multimodal.IDMPT1e, "Two Pareto sets, the local one steeper"),
		fixed(multimodal.IDMPT2e, "Two Pareto sets, the local one narrower"),
		fixed(multimodal.IDMPT3e, "Two global Pareto sets and a slanted local one"),
		fixed(multimodal.IDMPT4e, "Seven Pareto sets on three levels"),
		entry("tsp", "A travelling salesman on two maps of synthetic cities, coded by random keys", tsp.Defaults, tsp.New),
	}
}

// scalable lists a member of a family whose constants are the names.
func scalable[O any, F interface {
	~string
	Defaults() O
	New(O) (problems.Problem, error)
}](function F, summary string) Problem {
	return entry(string(function), summary, function.Defaults, function.New)
}

// fixed is scalable for a family without options.
func fixed[F interface {
	~string
	New() (problems.Problem, error)
}](function F, summary string) Problem {
	return entry(string(function), summary,
		func() struct{} { return struct{}{} },
		func(struct{}) (problems.Problem, error) { return function.New() })
}
