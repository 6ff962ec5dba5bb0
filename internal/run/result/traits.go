package result

import (
	"slices"
	"strings"
)

const (
	// clearSeparation is the least separation at which a variable tells two fronts apart.
	clearSeparation = 0.6
	// mostTraits bounds the traits beyond the configuration.
	mostTraits = 4
	// fewVariables is the most free variables that are all stated.
	fewVariables = 3
	// mostRivals bounds the fronts, from the best on, that each is compared with.
	mostRivals = 24
)

func (a *Answer) describe() {
	profiles := make([][]profile, len(a.Fronts))
	for i, front := range a.Fronts {
		profiles[i] = newProfiles(a.space, front, a.idle)
	}
	configured, telling := configuration(&a.Spec), a.telling()
	for i, front := range a.Fronts {
		own := profiles[i]
		var variables []int
		if len(telling) <= fewVariables {
			variables = allVariables(own, telling, configured)
		} else {
			variables = traitVariables(own, contrasts(profiles, i), configured)
		}
		front.Description = description(own, variables)
	}
}

// description puts what the designs share first, and what only some have after it.
func description(own []profile, variables []int) string {
	var shared, occasional, parts []string
	for _, variable := range variables {
		if p := &own[variable]; p.occasional() {
			occasional = append(occasional, p.variable.Name)
		} else {
			shared = append(shared, p.words())
		}
	}
	if len(shared) > 0 {
		parts = append(parts, strings.Join(shared, ", "))
	}
	if len(occasional) > 0 {
		parts = append(parts, "some with "+strings.Join(occasional, ", "))
	}
	return strings.Join(parts, "; ")
}

// builtVariables returns the configuration, less what is not built.
func builtVariables(own []profile, configured []int) []int {
	return slices.DeleteFunc(slices.Clone(configured), func(v int) bool { return own[v].absent() })
}

// allVariables starts with what is built, and adds every other free variable that matters.
func allVariables(own []profile, free, configured []int) []int {
	chosen := builtVariables(own, configured)
	for _, variable := range free {
		if own[variable].matters() && !slices.Contains(chosen, variable) {
			chosen = append(chosen, variable)
		}
	}
	return chosen
}

// A contrast holds, for each variable, how well it tells a front from one rival:
// its separation, or 0 if that is not enough.
type contrast []float64

// contrasts compares one of the fronts with each of its rivals.
func contrasts(profiles [][]profile, front int) []contrast {
	var rivals []contrast
	for i, rival := range profiles[:min(len(profiles), mostRivals)] {
		if i != front {
			rivals = append(rivals, newContrast(profiles[front], rival))
		}
	}
	return rivals
}

// newContrast accepts ranges that overlap only if no variable excludes the rival.
func newContrast(own, rival []profile) contrast {
	excluding, overlapping := make(contrast, len(own)), make(contrast, len(own))
	for v := range own {
		switch separation := own[v].separation(&rival[v]); {
		case separation < clearSeparation:
		case own[v].overlaps(&rival[v]):
			overlapping[v] = separation
		default:
			excluding[v] = separation
		}
	}
	if slices.Max(excluding) > 0 {
		return excluding
	}
	return overlapping
}

// traitVariables starts with what is built. It then adds the fewest variables it
// can until every rival is told apart.
func traitVariables(own []profile, rivals []contrast, configured []int) []int {
	settle := func(variable int) {
		rivals = slices.DeleteFunc(rivals, func(rival contrast) bool { return rival[variable] > 0 })
	}
	chosen := builtVariables(own, configured)
	// With nothing built there would be no words, so absences must then be spelt out.
	if len(chosen) > 0 {
		for _, variable := range configured {
			settle(variable)
		}
	}
	for range mostTraits {
		variable := bestSeparator(len(own), rivals)
		if variable < 0 {
			break
		}
		chosen = append(chosen, variable)
		settle(variable)
	}
	return chosen
}

// bestSeparator returns the variable that tells most rivals apart, or -1 if none does.
func bestSeparator(variables int, rivals []contrast) int {
	best, bestScore := -1, 0.0
	for variable := range variables {
		score := 0.0
		for _, rival := range rivals {
			score += rival[variable]
		}
		if score > bestScore {
			best, bestScore = variable, score
		}
	}
	return best
}
