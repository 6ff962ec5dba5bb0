package insight

import (
	"fmt"
	"math/rand/v2"

	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// Rules that fewer than leastAllowed of ruleTrials random designs keep, as none keeps an equality, cannot be sampled by rejection.
const ruleTrials, leastAllowed = 400, 8

// brokenRule returns a function that gives the first rule that a point breaks, or "".
func brokenRule(spec *problems.Spec) func(problems.Point) string {
	if len(spec.Rules) > 0 {
		if formulas, err := sheet.New(*spec); err == nil { // They compiled when the run began.
			return formulas.Breaks
		}
	}
	return func(problems.Point) string { return "" }
}

// allowedBy returns a test of the rules, which lets everything pass if they cannot be sampled.
func allowedBy(s *space.Space) func(problems.Point) bool {
	broken, rng, unit := brokenRule(s.Spec), rand.New(rand.NewPCG(1, 3)), make([]float64, len(s.Dimensions))
	for trial, kept := 0, 0; trial < ruleTrials; trial++ {
		for i := range unit {
			unit[i] = rng.Float64()
		}
		if broken(pointAt(s, unit)) == "" {
			if kept++; kept == leastAllowed {
				return func(x problems.Point) bool { return broken(x) == "" }
			}
		}
	}
	return func(problems.Point) bool { return true }
}

// Misgivings says which of the points lie where the models have learned nothing.
func Misgivings(answer *result.Answer, points []problems.Point) []string {
	var notices []string
	report := func(test func(problems.Point) bool, format string) {
		count, first := 0, 0
		for i, point := range points {
			if test(point) {
				if count++; count == 1 {
					first = i + 1
				}
			}
		}
		if count > 0 {
			notices = append(notices, fmt.Sprintf(format, human.Count(count, "design"), first))
		}
	}
	broken := brokenRule(&answer.Spec)
	report(func(x problems.Point) bool { return broken(x) != "" },
		"a rule of the study is broken by %s, first by number %d; no such design was evaluated, so do not trust that prediction")
	report(answer.Learner().NearPenalty,
		"for %s, first for number %d, the nearest evaluation gave what looks like a penalty; the predictions leave penalties out")
	return notices
}
