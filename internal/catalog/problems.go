package catalog

import (
	"github.com/manyfront/manyfront/problems/districtheating"
	"github.com/manyfront/manyfront/problems/zdt"
)

// Problems lists every built-in problem.
func Problems() []Problem {
	return []Problem{
		entry("district-heating", "The plants of a heat network over an hourly year: cost against CO2", districtheating.Defaults, districtheating.New),
		entry("zdt1", "Two objectives, a convex front", zdt.ZDT1.Defaults, zdt.ZDT1.New),
		entry("zdt2", "Two objectives, a concave front", zdt.ZDT2.Defaults, zdt.ZDT2.New),
		entry("zdt3", "Two objectives, a front in five pieces", zdt.ZDT3.Defaults, zdt.ZDT3.New),
		entry("zdt4", "Two objectives, many local fronts", zdt.ZDT4.Defaults, zdt.ZDT4.New),
		entry("zdt5", "Two objectives, deceptive, on bits", zdt.ZDT5.Defaults, zdt.ZDT5.New),
		entry("zdt6", "Two objectives, an unevenly covered front", zdt.ZDT6.Defaults, zdt.ZDT6.New),
	}
}
