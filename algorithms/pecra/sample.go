package pecra

import (
	"cmp"
	"slices"
	"sort"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// A sample is an evaluation, at its place in the unit interval.
type sample struct {
	population.Individual
	place  float64
	failed bool
}

func (a *sample) feasible() bool { return !a.failed && a.Violation == 0 }

// compare is negative if a dominates b, and positive if b dominates a. Feasibility
// comes first, and a failure loses to everything.
func compare(a, b *sample) int {
	switch {
	case a.failed:
		return 1
	case b.failed:
		return -1
	}
	return pareto.Compare(a.Objectives, a.Violation, b.Objectives, b.Violation)
}

// precedence is a total order of successes that agrees with dominance.
func precedence(a, b *sample) int {
	return cmp.Or(cmp.Compare(a.Violation, b.Violation), slices.Compare(a.Objectives, b.Objectives))
}

func successes(samples []sample) []population.Individual {
	var individuals []population.Individual
	for i := range samples {
		if !samples[i].failed {
			individuals = append(individuals, samples[i].Individual)
		}
	}
	return individuals
}

// A judge decides ε-dominance against a set of objective vectors.
type judge struct {
	// front holds their non-dominated ones, in lexicographic order.
	front [][]float64
	// margins holds ε for each objective.
	margins []float64
}

// newJudge takes at least one vector, and ε as a share of the front's ranges.
func newJudge(vectors [][]float64, epsilon float64) *judge {
	var j judge
	for _, i := range pareto.NonDominated(vectors) {
		j.front = append(j.front, vectors[i])
	}
	slices.SortFunc(j.front, slices.Compare)
	for k := range vectors[0] {
		least, most := j.front[0][k], j.front[0][k]
		for _, vector := range j.front {
			least, most = min(least, vector[k]), max(most, vector[k])
		}
		j.margins = append(j.margins, epsilon*most-epsilon*least)
	}
	return &j
}

// rejects reports whether some vector is nowhere worse than f, and somewhere better by more than ε.
func (j *judge) rejects(f []float64) bool {
	end := sort.Search(len(j.front), func(i int) bool { return j.front[i][0] > f[0] })
	for _, rival := range slices.Backward(j.front[:end]) {
		switch {
		case pareto.Dominates(rival, f):
			if j.differ(rival, f) {
				return true
			}
		case slices.Equal(rival, f), len(f) == 2:
			// Either f is on the front, or the second objective only gets worse from here.
			return false
		}
	}
	return false
}

// differ reports whether two vectors are more than ε apart in some objective.
func (j *judge) differ(a, b []float64) bool {
	for k, margin := range j.margins {
		if max(a[k]-b[k], b[k]-a[k]) > margin {
			return true
		}
	}
	return false
}
