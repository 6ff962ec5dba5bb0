package result

import (
	"maps"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// Estimates are what is known of a design in a noisy run.
type Estimates struct {
	// Means holds those of the objectives, then those of the constraints.
	Means []surrogate.Estimate
	// First is the id that stands for the design, and Repeats counts its evaluations.
	First   uint64
	Repeats int
}

// Learner returns the models of the run's evaluations.
func (a *Answer) Learner() *surrogate.Learner { return a.learner() }

// learn readies the models. Those of a large run also get the recommended designs.
func (a *Answer) learn(sample *surrogate.Sample, memory *surrogate.Memory) *surrogate.Learner {
	for _, front := range a.Fronts {
		sample.Include(&front.Knee.Evaluation)
	}
	return surrogate.Learn(sample, a.Noisy, memory)
}

// estimate puts each design through the sieve once, with its estimated means for an outcome.
// A member of the archive gives way to the first evaluation of its design.
func (a *Answer) estimate(best *sieve, members map[uint64]*Design, labels map[uint64]int) {
	learner := a.Learner()
	a.estimates, a.raw = map[uint64]*Estimates{}, map[uint64]problems.Outcome{}
	firsts := map[uint64]record.Evaluation{}
	for i, means := range learner.Means() {
		all := learner.Designs[i].Evaluations
		estimates := &Estimates{Means: means, First: all[0].ID, Repeats: len(all)}
		for _, e := range all {
			a.estimates[e.ID], a.raw[e.ID] = estimates, e.Outcome
		}
		firsts[all[0].ID] = all[0]
		best.add(a.Place(all[0]).Evaluation)
	}
	for _, id := range slices.Sorted(maps.Keys(members)) {
		if estimates := a.estimates[id]; estimates != nil {
			delete(members, id)
			if first := estimates.First; members[first] == nil {
				members[first], labels[first] = new(a.Place(firsts[first])), labels[id]
			}
		}
	}
}

// estimated returns an evaluation as a design that is judged by its estimates, if it has any.
func (a *Answer) estimated(e record.Evaluation) Design {
	design := Design{Evaluation: e, Raw: e.Outcome, Estimates: a.estimates[e.ID]}
	if design.Estimates == nil {
		return design
	}
	values := make([]float64, len(design.Estimates.Means))
	for j, mean := range design.Estimates.Means {
		values[j] = mean.Value
	}
	// A design that lacks some values stays as infeasible as the model said.
	if design.Raw = a.raw[e.ID]; slices.ContainsFunc(values, math.IsNaN) {
		return design
	}
	split := len(a.Spec.Objectives)
	design.Outcome.Objectives, design.Outcome.Constraints = values[:split:split], values[split:]
	return design
}
