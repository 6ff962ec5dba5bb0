package sheet

import (
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// anyValue bounds a derived value. The distance between two such bounds is finite.
const anyValue = 1e300

// ModelSpec returns the problem as its model sees it. The derived values are
// further variables. There are no rules, and no objectives or constraints that
// a formula computes, so there may be no objective at all.
func ModelSpec(spec problems.Spec) problems.Spec {
	spec.Variables = slices.Clone(spec.Variables)
	for i := range spec.Variables {
		if v := &spec.Variables[i]; len(v.Catalog) > 0 {
			v.Min, v.Max = v.Bounds() // for a plug-in that knows no catalogs
		}
	}
	for _, d := range spec.Derived {
		spec.Variables = append(spec.Variables, problems.Variable{Name: d.Name, Kind: problems.Real, Min: -anyValue, Max: anyValue, Unit: d.Unit})
	}
	spec.Derived, spec.Rules = nil, nil
	spec.Objectives = slices.DeleteFunc(slices.Clone(spec.Objectives), func(o problems.Objective) bool { return o.Formula != "" })
	spec.Constraints = slices.DeleteFunc(slices.Clone(spec.Constraints), func(c problems.Constraint) bool { return c.Formula != "" })
	return spec
}

// ModelPoint returns x followed by the derived values. The error wraps [work.ErrFinal].
func (s *Sheet) ModelPoint(x problems.Point) (problems.Point, error) {
	state := s.at(x)
	defer s.states.Put(state)
	point := append(make(problems.Point, 0, len(x)+len(s.derived)), x...)
	for _, e := range s.derived {
		point = append(point, state.Value(e.node))
	}
	return point, failure(state, s.derived)
}
