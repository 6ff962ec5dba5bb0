package specs

import (
	"fmt"
	"math"

	"github.com/manyfront/manyfront/problems"
)

// Warnings lists what in a valid problem will probably waste a run.
func Warnings(spec *problems.Spec) []string {
	var warnings []string
	exact := func(role, name string, least, most *float64) {
		if least == nil || most == nil || *least != *most {
			return
		}
		// A whole number may be a count, a flag or a MOEA Framework problem's violation, which can be met.
		verdict := "a real output of a model is never exactly that, so no design will be feasible"
		if *least == math.Trunc(*least) {
			verdict = "unless it is a count, a flag or the size of a violation, it is never met exactly, and no design will be feasible"
		}
		warnings = append(warnings, fmt.Sprintf("%s %q has min = max = %g: %s; give it a band, or if it follows from the variables, "+
			"write it under rules, as in a + b == 1", role, name, *least, verdict))
	}
	for _, c := range spec.Constraints {
		exact("constraint", c.Name, c.Min, c.Max)
	}
	for _, o := range spec.Objectives {
		exact("objective", o.Name, o.Min, o.Max)
	}
	const most = 5
	if more := len(warnings) - most; more > 0 {
		return append(warnings[:most], fmt.Sprintf("and so have %d more", more))
	}
	return warnings
}
