package executable

import (
	"math"

	"github.com/manyfront/manyfront/problems"
)

// givenValues returns a group's number for each name, or NaN where it has none. A list
// goes by position. It reports false for a list that is not empty and not of that length.
func givenValues(group any, names []string) ([]float64, bool) {
	list, _ := group.([]any)
	named, _ := group.(map[string]any)
	values := make([]float64, len(names))
	for i, name := range names {
		item := named[name]
		if i < len(list) {
			item = list[i]
		}
		values[i] = math.NaN()
		if value, ok := jsonNumber(item); ok && !math.IsInf(value, 0) {
			values[i] = value
		}
	}
	return values, len(list) == 0 || len(list) == len(names)
}

// infeasibleOutcome reads an answer that has a violated constraint, and so need have nothing else.
func infeasibleOutcome(spec *problems.Spec, answer map[string]any, names []string) (problems.Outcome, bool) {
	split := len(spec.Objectives)
	objectives, fitObjectives := givenValues(answer["objectives"], names[:split])
	constraints, fitConstraints := givenValues(answer["constraints"], names[split:split+len(spec.Constraints)])
	return problems.Outcome{Objectives: objectives, Constraints: constraints}, fitObjectives && fitConstraints && spec.Violation(constraints) > 0
}
