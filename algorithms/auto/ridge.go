package auto

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// mostlyBarred reports whether most results are infeasible or failed, which makes a ridge too.
func mostlyBarred(results []*front.Design) bool {
	return 2*len(slices.DeleteFunc(slices.Clone(results), (*front.Design).Feasible)) > len(results)
}

// betweenBottoms reports whether the task tests a design that is known to be at the bottom of its basin.
func (t *task) betweenBottoms() bool { return t.descent != nil || t.stage == retesting }

// leastRidgeFor returns how high a ridge between the task's designs must be, noise aside.
func (s *search) leastRidgeFor(t *task) float64 {
	if t.stage == vetting {
		return 0
	}
	variables := s.metric.Dimension()
	least := max(leastRidge, ridgePerVariable*variables)
	if t.betweenBottoms() {
		least = max(least*s.bySampling(), lowestRidge)
	}
	ripples := rippleAllowance * math.Sqrt(8*variables) * (s.ripples() - smoothRipples)
	return max(least, min(ripples, mostRipplePerVariable*variables))
}

// rise returns how high a ridge d makes between the task's designs, whose values are those of best and
// other. A ridge is worse than both ends in some objective, and further from the global front.
func (s *search) rise(t *task, d, best, other *front.Design) float64 {
	global, worst := s.global.front.Members, slices.Clone(best.Objectives)
	for j, value := range other.Objectives {
		worst[j] = max(worst[j], value)
	}
	setback := s.frame.Excess(d.Objectives, worst)
	rise := min(setback, s.frame.Height(d, global)-max(s.frame.Height(best, global), s.frame.Height(other, global)))
	// Height hardly rises beside a front that has few members yet, as one has that a descent has just found.
	if t.betweenBottoms() && s.bySampling() < 1 {
		rise = max(rise, min(setback, s.above(d, best), s.above(d, other)))
	}
	// On the way to a design that is better in everything, a large setback is a ridge whatever its height.
	if t.stage != parting && pareto.Dominates(other.Objectives, best.Objectives) {
		return max(rise, setback/3)
	}
	return rise
}

func (s *search) noise() float64 { return landscape.Greatest(s.roughness.Noise, s.frame.Span) }

// ripples is the like for ripples.
func (s *search) ripples() float64 { return landscape.Greatest(s.roughness.Ripples, s.frame.Span) }

// highestRidge returns the result of a test that makes the highest ridge, or nil if none is high enough.
func (s *search) highestRidge(t *task) (ridge *front.Design) {
	highest := s.leastRidgeFor(t)
	if t.stage != vetting {
		// A lower one would not stand its replicates.
		highest += standardErrors * s.noise() * math.Sqrt(2.0/replicates)
	}
	for _, d := range t.received() {
		if !d.Feasible() {
			continue
		}
		if rise := s.rise(t, d, t.best, t.other); rise > highest {
			ridge, highest = d, rise
		}
	}
	return ridge
}

// layReplicates evaluates a ridge again, since it may be a freak result. Under noise the
// ends are evaluated again too: they were picked for their good values, so those are lucky.
func (s *search) layReplicates(t *task, ridge *front.Design) {
	designs := []*front.Design{ridge}
	if s.noise() > negligibleNoise {
		designs = slices.Repeat([]*front.Design{ridge, t.best, t.other}, replicates)
	}
	var points []problems.Point
	for _, d := range designs {
		points = append(points, landscape.Replicate(s.geometry, s.rng, d))
	}
	t.ridge = ridge
	t.lay(points)
}

// ridgeStands judges a ridge by its replicates alone. One that has none stands.
func (s *search) ridgeStands(t *task) bool {
	designs := []*front.Design{t.ridge, t.best, t.other}
	results := t.measured()
	variance := make([]float64, len(s.usual))
	for k := range min(len(designs), len(t.results)) {
		var own []*front.Design
		for i := k; i < len(t.results); i += len(designs) {
			own = append(own, results[i])
		}
		if mean, squaredErrors := landscape.Average(own); mean != nil {
			designs[k] = &front.Design{Objectives: mean}
			// A rise is a difference of two means, and the three are taken to be equally uncertain.
			floats.AddScaled(variance, 2.0/3, squaredErrors)
		}
	}
	uncertainty := 0.0
	for j, span := range s.frame.Span {
		uncertainty = max(uncertainty, math.Sqrt(variance[j])/span)
	}
	return s.rise(t, designs[0], designs[1], designs[2]) > s.leastRidgeFor(t)+standardErrors*uncertainty
}
