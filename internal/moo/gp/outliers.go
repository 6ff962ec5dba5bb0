package gp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Outliers returns the rows that are far higher than the others predict, in the manner of relevance
// pursuit (Ament and others 2024). It leaves out the least likely row again and again, and keeps as many
// of those steps as gain most likelihood at a price for each, so that outliers cannot hide one another.
// Low rows always stay: a search that ignored them would ignore its discoveries.
//
//go:norace
func (m *Model) Outliers() []int {
	sorted := slices.Sorted(slices.Values(m.z))
	least := leastOutlier * (sorted[m.n*3/4] - sorted[m.n/4])
	precisions, weights := m.factor.precisions(), slices.Clone(m.weights)
	misfit, gain, most, count := m.variance*float64(m.n), 0.0, 0.0, 0
	var rows []int
	var columns [][]float64
	for len(rows) < int(mostOutliers*float64(m.n)) {
		worst, relief := -1, 0.0
		for i, weight := range weights {
			if precision := precisions[i]; weight > least*precision && weight*weight > relief*precision && precision > 0 {
				worst, relief = i, weight*weight/precision
			}
		}
		if worst < 0 {
			break
		}
		// Leaving a row out changes the inverse by a multiple of its column's square.
		column := m.factor.inverseColumn(worst)
		for k, earlier := range columns {
			floats.AddScaled(column, -earlier[worst]/earlier[rows[k]], earlier)
		}
		floats.AddScaled(weights, -weights[worst]/column[worst], column)
		for i, value := range column {
			precisions[i] -= value * value / column[worst]
		}
		rows, columns, precisions[worst] = append(rows, worst), append(columns, column), 0
		rest := max(misfit-relief, 1e-9*misfit)
		gain, misfit = gain+float64(m.n-len(rows))/2*math.Log(misfit/rest)-outlierCost, rest
		if gain > most {
			most, count = gain, len(rows)
		}
	}
	return rows[:count]
}
