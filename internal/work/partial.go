package work

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// Padded gives NaN for the objectives to an outcome that has a violated constraint and no objectives.
func Padded(spec *problems.Spec, outcome problems.Outcome) problems.Outcome {
	if len(outcome.Objectives) == 0 && len(outcome.Constraints) == len(spec.Constraints) && spec.Violation(outcome.Constraints) > 0 {
		outcome.Objectives = slices.Repeat([]float64{math.NaN()}, len(spec.Objectives))
	}
	return outcome
}
