package result

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/problems"
)

// leastBulge is how far below its ends a normalised front must reach to have a knee.
const leastBulge = 0.05

// A Preference holds a weight for each objective. Nil prefers the knee.
type Preference []float64

// ParsePreference reads "knee", or weights such as "cost=0.7,co2=0.3". An
// objective that is left out weighs nothing.
func ParsePreference(spec *problems.Spec, text string) (Preference, error) {
	if strings.EqualFold(strings.TrimSpace(text), "knee") {
		return nil, nil
	}
	names := make([]string, len(spec.Objectives))
	for i, objective := range spec.Objectives {
		names[i] = objective.Name
	}
	weights, given := make(Preference, len(names)), map[int]bool{}
	for rest := text; strings.TrimSpace(rest) != ""; {
		index, after := cutObjective(names, rest)
		if index < 0 {
			return nil, fmt.Errorf("%q does not start with an objective and '='; "+
				"give knee, or weights such as %q for the objectives %q", rest, names[0]+"=1", names)
		}
		var number string
		number, rest, _ = strings.Cut(after, ",")
		weight, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		switch {
		case err != nil, weight < 0, math.IsNaN(weight), math.IsInf(weight, 0):
			return nil, fmt.Errorf("the weight of %q is %q; give a number of 0 or more", names[index], number)
		case given[index]:
			return nil, fmt.Errorf("%q has two weights; remove one", names[index])
		}
		weights[index], given[index] = weight, true
	}
	if slices.Max(weights) == 0 {
		return nil, fmt.Errorf("%q has no weight above 0; give one, or knee", text)
	}
	return weights, nil
}

// cutObjective finds the longest name that starts text and is followed by '=',
// since a name may itself hold ',' or '='. It returns -1 if there is none.
func cutObjective(names []string, text string) (index int, after string) {
	index = -1
	for i, name := range names {
		rest, named := strings.CutPrefix(strings.TrimLeft(text, " "), strings.TrimLeft(name, " "))
		rest, assigned := strings.CutPrefix(strings.TrimLeft(rest, " "), "=")
		if named && assigned && (index < 0 || len(name) > len(names[index])) {
			index, after = i, rest
		}
	}
	return index, after
}

// Pick returns the design with the least weighted sum of objectives, each scaled
// to its range on this front.
func (f *Front) Pick(weights Preference) *Design {
	if weights == nil {
		return f.Knee
	}
	if f.usual != nil {
		return f.usual.Pick(weights)
	}
	heaviest := slices.Max(weights)
	return f.Designs[least(normalized(f.costs), func(cost []float64) float64 {
		total := 0.0
		for j, weight := range weights {
			total += weight / heaviest * cost[j]
		}
		return total
	})]
}

// normalized scales each column to run from 0 to 1.
func normalized(costs [][]float64) [][]float64 {
	ideal, nadir := indicators.Bounds(costs)
	return indicators.Normalize(costs, ideal, nadir)
}

// knee returns the point that bulges furthest towards the ideal. A straight or
// concave front has none, and gives the point whose worst objective is best.
func knee(scaled [][]float64) int {
	ends := math.Inf(1)
	for j := range scaled[0] {
		ends = min(ends, sum(scaled[least(scaled, func(cost []float64) float64 { return -cost[j] })]))
	}
	if best := least(scaled, sum); sum(scaled[best]) < ends-leastBulge {
		return best
	}
	return least(scaled, slices.Max)
}

// least returns the index of the row with the least score. Ties go to the least sum.
func least(rows [][]float64, score func([]float64) float64) int {
	best, bestScore := 0, score(rows[0])
	for i, row := range rows {
		if s := score(row); s < bestScore || s == bestScore && sum(row) < sum(rows[best]) {
			best, bestScore = i, s
		}
	}
	return best
}

func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}
