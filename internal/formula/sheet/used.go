package sheet

import (
	"slices"

	"github.com/manyfront/manyfront/internal/formula"
	"github.com/manyfront/manyfront/problems"
)

// UsedByFormulas names the variables and derived values that serve a purpose even if the
// model ignores them. A rule alone gives none to a variable, which then changes no result.
func UsedByFormulas(spec problems.Spec) map[string]bool {
	s, err := New(spec)
	if err != nil {
		return nil // the study reports its own mistakes
	}
	used := map[string]bool{}
	var computed []formula.Node
	for _, e := range slices.Concat(s.derived, s.results) {
		if e.formula != "" {
			computed = append(computed, e.node)
		}
	}
	inputs := s.Program.Plan(computed...).Inputs
	for i, node := range s.Variables {
		_, used[spec.Variables[i].Name] = slices.BinarySearch(inputs, node)
	}
	for _, e := range s.derived {
		used[e.name] = s.Program.Mentions(e.name)
	}
	return used
}
