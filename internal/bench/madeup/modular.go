package madeup

import (
	"fmt"
	"math"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// Modular is a supply system of optional parts, each with a size and a setting
// that count only if it is built. The objectives are cost and waste, and the
// constraint is a shortage, which is 0 wherever the supply is enough.
func Modular(parts int) problems.Problem {
	type part struct{ fixedCost, unitCost, waste, bestSetting float64 }
	rng := random.New(uint64(parts))
	var catalogue []part
	var variables []problems.Variable
	for i := range parts {
		clean := rng.Float64()
		catalogue = append(catalogue, part{0.05 + 0.2*rng.Float64(), 0.5 + clean*clean + 0.4*rng.Float64(), 1.1 - clean, rng.Float64()})
		built := []problems.Condition{{Variable: len(variables), Values: []float64{1}}}
		variables = append(variables,
			problems.Variable{Name: fmt.Sprint("built", i+1), Kind: problems.Boolean},
			problems.Variable{Name: fmt.Sprint("size", i+1), Kind: problems.Real, Min: 0.05, Max: 1, When: built},
			problems.Variable{Name: fmt.Sprint("setting", i+1), Kind: problems.Real, Max: 1, When: built})
	}
	return define(fmt.Sprint("parts-", parts), 0, 2, 1, func(x []float64) []float64 {
		cost, waste, supply := 0.0, 0.0, 1e-9
		for i, p := range catalogue {
			size, mistuning := x[3*i]*x[3*i+1], x[3*i+2]-p.bestSetting
			yield := size * (1 - 0.6*mistuning*mistuning)
			cost += x[3*i]*p.fixedCost + p.unitCost*math.Pow(size, 0.8)
			waste, supply = waste+p.waste*yield*(1+size), supply+yield
		}
		shortage := max(0, 2-supply)
		return []float64{cost, waste / supply, shortage*shortage - 1e-3}
	}, variables...)
}
