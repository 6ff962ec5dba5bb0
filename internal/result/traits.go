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
	// mostRivals bounds the fronts, from the best on, that each is compared with.
	mostRivals = 24
)

// A Trait is a variable that sets a front apart.
type Trait struct {
	// Variable is its index in the Spec.
	Variable int
	// Words reads like "heat_pump", "alloy = steel" or "width = 0.2 to 0.35".
	Words string
}

func (a *Answer) describe() {
	profiles := make([][]profile, len(a.Fronts))
	for i, front := range a.Fronts {
		profiles[i] = newProfiles(a.space, front)
	}
	configured := configuration(&a.Spec)
	for i, front := range a.Fronts {
		own := profiles[i]
		var rivals [][]profile
		for j, rival := range profiles[:min(len(profiles), mostRivals)] {
			if j != i {
				rivals = append(rivals, rival)
			}
		}
		variables := traitVariables(own, rivals, configured)
		for _, variable := range variables {
			front.Traits = append(front.Traits, Trait{variable, own[variable].words()})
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

// traitVariables starts with the configuration, less what is not built. It then
// adds the fewest variables it can until every rival is told apart.
func traitVariables(own []profile, rivals [][]profile, configured []int) []int {
	var chosen []int
	settle := func(variable int) {
		rivals = slices.DeleteFunc(rivals, func(rival []profile) bool {
			return own[variable].separation(&rival[variable]) >= clearSeparation
		})
	}
	// With nothing built there would be no words, so absences must then be spelt out.
	if built := slices.DeleteFunc(slices.Clone(configured), func(v int) bool { return own[v].absent() }); len(built) > 0 {
		chosen = built
		for _, variable := range configured {
			settle(variable)
		}
	}
	for range mostTraits {
		variable := bestSeparator(own, rivals)
		if variable < 0 {
			break
		}
		chosen = append(chosen, variable)
		settle(variable)
	}
	return chosen
}

// bestSeparator returns the variable that tells most rivals apart, or -1 if none does.
func bestSeparator(own []profile, rivals [][]profile) int {
	best, bestScore := -1, 0.0
	for variable := range own {
		score := 0.0
		for _, rival := range rivals {
			if separation := own[variable].separation(&rival[variable]); separation >= clearSeparation {
				score += separation
			}
		}
		if score > bestScore {
			best, bestScore = variable, score
		}
	}
	return best
}
