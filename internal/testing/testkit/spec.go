package testkit

import "github.com/manyfront/manyfront/problems"

// MixedSpec returns a description that uses every kind of variable, conditions and units, but no grids or formulas.
func MixedSpec() problems.Spec {
	return problems.Spec{
		Name: "beam",
		Variables: []problems.Variable{
			{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", "titanium"}},
			{Name: "coated", Kind: problems.Boolean},
			{Name: "ribs", Kind: problems.Integer, Max: 8},
			{Name: "width", Kind: problems.Real, Min: 0.1, Max: 2, Log: true, Unit: "mm", When: []problems.Condition{
				{Variable: 0, Values: []float64{1}}, {Variable: 2, Min: new(0.0), Max: new(4.0)},
			}},
		},
		Objectives:    []problems.Objective{{Name: "cost"}, {Name: "life", Maximize: true, Unit: "h"}},
		Constraints:   []problems.Constraint{{Name: "stress", Max: new(0.0), Unit: "MPa"}},
		Configuration: []string{"alloy"},
		Identity:      map[string]string{"mesh": "fine"},
	}
}
