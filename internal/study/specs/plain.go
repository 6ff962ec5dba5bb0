package specs

import (
	"slices"

	"github.com/manyfront/manyfront/problems"
)

// Plain reports whether a problem has no grids, orders, arrays, formulas, rules,
// outputs or limits on objectives. Its model then sees it as it is.
func Plain(spec *problems.Spec) bool {
	return len(spec.Derived)+len(spec.Rules)+len(spec.Outputs) == 0 &&
		!slices.ContainsFunc(spec.Variables, func(v problems.Variable) bool {
			return v.Step != 0 || len(v.Catalog) > 0 || v.Ordered || v.Array != ""
		}) &&
		!slices.ContainsFunc(spec.Objectives, func(o problems.Objective) bool { return o.Formula != "" || o.Min != nil || o.Max != nil }) &&
		!slices.ContainsFunc(spec.Constraints, func(c problems.Constraint) bool { return c.Formula != "" })
}
