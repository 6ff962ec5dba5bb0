package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// A distance is measured from this many designs of a front, to this many of the global one.
const (
	distanceSample = 101
	globalSample   = 5000
)

// newFront makes a front of those designs that no other of them dominates.
func newFront(spec *problems.Spec, designs []*Design) *Front {
	costs := make([][]float64, len(designs))
	for i, design := range designs {
		costs[i] = minimized(spec, &design.Evaluation)
	}
	order := pareto.NonDominated(costs)
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(slices.Compare(costs[i], costs[j]), cmp.Compare(designs[i].ID, designs[j].ID))
	})
	f := &Front{Designs: choose(designs, order), costs: choose(costs, order)}
	objectives := make([][]float64, len(f.Designs))
	for i, design := range f.Designs {
		objectives[i] = design.Outcome.Objectives
		if design.Global {
			f.Global++
		}
	}
	f.Objectives, f.Knee = ranges(objectives), f.Designs[knee(normalized(f.costs))]
	return f
}

// ranges returns the range of each column of at least one row.
func ranges[Row ~[]float64](rows []Row) []Range {
	all := make([]Range, len(rows[0]))
	for j := range all {
		all[j] = Range{rows[0][j], rows[0][j]}
	}
	for _, row := range rows {
		for j, value := range row {
			all[j] = Range{min(all[j].Min, value), max(all[j].Max, value)}
		}
	}
	return all
}

func measureDistances(fronts []*Front) {
	var global, everything [][]float64
	for _, front := range fronts {
		everything = append(everything, front.costs...)
		for i, design := range front.Designs {
			if design.Global {
				global = append(global, front.costs[i])
			}
		}
	}
	if len(global) == 0 {
		return
	}
	scales := objectiveScales(ranges(global), ranges(everything))
	slices.SortFunc(global, slices.Compare)
	global = pareto.Thin(global, globalSample)
	for _, front := range fronts {
		var distances []float64
		for _, cost := range pareto.Thin(front.costs, distanceSample) {
			distances = append(distances, shortfall(cost, global, scales))
		}
		slices.Sort(distances)
		front.Distance = distances[len(distances)/2]
	}
}

// objectiveScales returns each objective's range on the global front. Where that
// is a single value, as with one objective, the size of the value stands in, or
// the range over all fronts if that is more.
func objectiveScales(global, everything []Range) []float64 {
	scales := make([]float64, len(global))
	for j, r := range global {
		scales[j] = cmp.Or(r.Max-r.Min, max(math.Abs(r.Min), everything[j].Max-everything[j].Min), 1)
	}
	return scales
}

// shortfall returns how much cost must fall, in every objective, before no point
// of the global front dominates it.
func shortfall(cost []float64, global [][]float64, scales []float64) float64 {
	worst := 0.0
	for _, other := range global {
		lead := math.Inf(1)
		for j := range cost {
			lead = min(lead, (cost[j]-other[j])/scales[j])
		}
		if lead > worst {
			worst = lead
		}
	}
	return worst
}
