package pecra

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// A survey is what the evaluations so far say about the Pareto set.
type survey struct {
	// samples and regions are in order of place.
	samples []sample
	regions []region
	radius  float64
}

// A region lists, in order, the indices of its samples, none of which dominates another.
type region []int

func (r region) first() int { return r[0] }
func (r region) last() int  { return r[len(r)-1] }

func (s *search) survey() *survey {
	v := &survey{samples: slices.Clone(s.samples), radius: s.options.Radius}
	slices.SortFunc(v.samples, func(a, b sample) int {
		if order := cmp.Compare(a.place, b.place); order != 0 {
			return order
		}
		return cmp.Compare(a.ID, b.ID)
	})
	var feasible [][]float64
	for i := range v.samples {
		if v.samples[i].feasible() {
			feasible = append(feasible, v.samples[i].Objectives)
		}
	}
	if len(feasible) == 0 {
		return v
	}
	j := newJudge(feasible, s.options.Epsilon)
	for _, run := range v.runs(j) {
		v.add(v.core(run, j))
	}
	return v
}

// runs returns the unbroken sequences of samples that are not ε-dominated. Failures
// break one only over more than the radius, since a stray one says nothing of its place.
func (v *survey) runs(j *judge) []region {
	var runs []region
	// previous is the latest success, if it survived.
	previous := -1
	for i := range v.samples {
		switch one := &v.samples[i]; {
		case one.failed:
		case !one.feasible() || j.rejects(one.Objectives):
			previous = -1
		default:
			if previous < 0 || previous < i-1 && v.span(previous, i) > v.radius {
				runs = append(runs, nil)
			}
			runs[len(runs)-1], previous = append(runs[len(runs)-1], i), i
		}
	}
	return runs
}

// core strips a run of the halo that ε leaves around what is optimal. What remains
// is one point if it is shorter than the radius and holds no trade-off beyond ε.
func (v *survey) core(run region, j *judge) region {
	vectors := make([][]float64, len(run))
	for n, i := range run {
		vectors[n] = v.samples[i].Objectives
	}
	var core region
	for _, n := range pareto.NonDominated(vectors) {
		core = append(core, run[n])
	}
	best := slices.MinFunc(core, func(a, b int) int { return precedence(&v.samples[a], &v.samples[b]) })
	differs := func(i int) bool { return j.differ(v.samples[i].Objectives, v.samples[best].Objectives) }
	if v.span(core.first(), core.last()) < v.radius && !slices.ContainsFunc(core, differs) {
		return region{best}
	}
	return core
}

// add appends a region, but of two points nearer than the radius keeps only the better.
func (v *survey) add(r region) {
	if n := len(v.regions); n > 0 {
		before := v.regions[n-1]
		if len(before) == 1 && len(r) == 1 && v.span(before[0], r[0]) < v.radius {
			if precedence(&v.samples[r[0]], &v.samples[before[0]]) < 0 {
				v.regions[n-1] = r
			}
			return
		}
	}
	v.regions = append(v.regions, r)
}

func (v *survey) span(from, to int) float64 { return v.samples[to].place - v.samples[from].place }
