package push

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// The multipliers are corrected after each round of steps, and the penalty grows.
	rounds, stepsPerRound = 5, 20
	firstPenalty, growth  = 2.0, 2.5
	// softness rounds off the greatest of several terms.
	softness = 0.05
	// memory is the number of earlier values that a step may fail to improve on.
	memory     = 5
	backtracks = 8
	leastMove  = 1e-5
)

// A term is a smooth function of a place, of about unit size.
type term struct {
	// value also sets the gradient.
	value     func(place, gradient []float64) float64
	deviation func(place []float64) float64
	// A limit holds where its value is at most -margin.
	margin, multiplier float64
}

// A program is to minimise the greatest of some terms in a box, within limits.
type program struct {
	terms, limits []term
	low, high     []float64
	// obey moves a place to meet the rules.
	obey func(place []float64)
}

// descend moves a place to a local solution, or to a compromise between limits that cannot all be met. It is an augmented
// Lagrangian method, with spectral projected gradient steps (Birgin, Martínez and Raydan 2000).
func (p *program) descend(place []float64) {
	p.project(place)
	work, penalty := make([]float64, len(place)), firstPenalty
	for range rounds {
		p.minimize(place, penalty)
		change := 0.0
		for k := range p.limits {
			l := &p.limits[k]
			next := max(0, l.multiplier+penalty*(l.value(place, work)+l.margin))
			change, l.multiplier = max(change, math.Abs(next-l.multiplier)/penalty), next
		}
		if penalty *= growth; change < leastMargin/2 {
			return
		}
	}
}

func (p *program) project(place []float64) {
	clip := func() {
		for k := range place {
			place[k] = max(p.low[k], min(place[k], p.high[k]))
		}
	}
	clip()
	p.obey(place)
	clip()
}

func (p *program) minimize(place []float64, penalty float64) {
	vector := func() []float64 { return make([]float64, len(place)) }
	gradient, next, trial, step, work := vector(), vector(), vector(), vector(), vector()
	history := []float64{p.lagrangian(place, gradient, work, penalty)}
	rate := leastRadius / max(floats.Norm(gradient, 2), 1e-9)
	for range stepsPerRound {
		p.project(floats.AddScaledTo(trial, place, -rate, gradient))
		floats.SubTo(step, trial, place)
		if !(floats.Norm(step, 2) > leastMove) {
			return
		}
		worst := slices.Max(history[max(0, len(history)-memory):])
		var value float64
		for try := 0; ; try++ {
			if value = p.lagrangian(floats.AddTo(trial, place, step), next, work, penalty); value < worst {
				break
			} else if try == backtracks {
				return
			}
			floats.Scale(0.3, step)
		}
		if bend := floats.Dot(step, floats.SubTo(work, next, gradient)); bend > 0 {
			rate = floats.Dot(step, step) / bend
		} else {
			rate *= 4
		}
		copy(place, trial)
		copy(gradient, next)
		history = append(history, value)
	}
}

// lagrangian also sets the gradient.
func (p *program) lagrangian(place, gradient, work []float64, penalty float64) float64 {
	total := p.terms[0].value(place, gradient)
	for _, t := range p.terms[1:] {
		value := t.value(place, work)
		share := 1 / (1 + math.Exp((total-value)/softness))
		floats.Scale(1-share, gradient)
		floats.AddScaled(gradient, share, work)
		total = max(total, value) + softness*math.Log1p(math.Exp(-math.Abs(total-value)/softness))
	}
	for _, l := range p.limits {
		if pull := l.multiplier + penalty*(l.value(place, work)+l.margin); pull > 0 {
			total += pull * pull / (2 * penalty)
			floats.AddScaled(gradient, pull, work)
		}
	}
	for k := range gradient {
		if p.low[k] == p.high[k] {
			gradient[k] = 0
		}
	}
	return total
}

// judge returns the greatest term at a place, and the sum of what the limits are exceeded by.
func (p *program) judge(place []float64) (value, excess float64) {
	work := make([]float64, len(place))
	value = math.Inf(-1)
	for _, t := range p.terms {
		value = max(value, t.value(place, work))
	}
	for _, l := range p.limits {
		excess += max(0, l.value(place, work))
	}
	return value, excess
}
