package insight

import (
	"fmt"
	"math/rand/v2"

	"github.com/manyfront/manyfront/internal/formula/rules"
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

// An admission says which random points count as designs.
type admission struct {
	admit func(problems.Point) bool
	// projects says that admit moves a point onto the rules. That is slow, and not for concurrent use.
	projects bool
}

// admissionOf rejects points that break a rule, or where too few are left, projects them.
// If that fails too, it lets all pass.
func admissionOf(s *space.Space) admission {
	broken := brokenRule(s.Spec)
	if keeps := func(x problems.Point) bool { return broken(x) == "" }; admitsEnough(s, keeps) {
		return admission{admit: keeps}
	}
	if formulas, err := sheet.New(*s.Spec); err == nil {
		if solver, err := rules.New(formulas); err == nil && admitsEnough(s, solver.Project) {
			return admission{solver.Project, true}
		}
	}
	return admission{admit: func(problems.Point) bool { return true }}
}

func admitsEnough(s *space.Space, admit func(problems.Point) bool) bool {
	rng, unit, kept := rand.New(rand.NewPCG(1, 3)), make([]float64, len(s.Dimensions)), 0
	for trial := 0; trial < ruleTrials && kept < leastAllowed; trial++ {
		for i := range unit {
			unit[i] = rng.Float64()
		}
		if admit(pointAt(s, unit)) {
			kept++
		}
	}
	return kept == leastAllowed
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
