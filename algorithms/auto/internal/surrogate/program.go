package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
)

// dearest is the most that a unit of a limit may cost, so that limits which
// cannot all be met give a compromise.
const dearest = 1e3

// A program finds the step from low to high that minimises the greatest of some
// linear objectives, plus |step|²/(2·rate), subject to linear limits. It works by
// coordinate ascent on the dual, starting from its last solution.
type program struct {
	objectives      int
	rate, ceiling   float64
	low, high, step []float64
	// prices are the multipliers; those of the objectives sum to 1.
	prices []float64
	// penalties price the limits in the merit of a point.
	penalties []float64
	// pull is the gradient of the Lagrangian.
	pull, direction []float64
}

func newProgram(objectives, rows, axes int) *program {
	vector := func() []float64 { return make([]float64, axes) }
	p := &program{
		objectives: objectives, ceiling: dearest, prices: make([]float64, rows), penalties: make([]float64, rows),
		low: vector(), high: vector(), step: vector(), pull: vector(), direction: vector(),
	}
	for j := range objectives {
		p.prices[j] = 1 / float64(objectives)
	}
	return p
}

func (p *program) lagrangian(dst []float64, slopes [][]float64) {
	clear(dst)
	for row, price := range p.prices {
		if row < p.objectives {
			price += tuned.Augmentation
		}
		floats.AddScaled(dst, price, slopes[row])
	}
}

//go:norace
func (p *program) solve(values []float64, slopes [][]float64) {
	p.lagrangian(p.pull, slopes)
	p.shift(0, p.pull)
	linear := func(row int) float64 { return values[row] + floats.Dot(slopes[row], p.step) }
	for range tuned.DualSweeps {
		// Price moves from the objective that is best off to the one that is worst off.
		worst, best, most, least := 0, 0, math.Inf(-1), math.Inf(1)
		for j := range p.objectives {
			value := linear(j)
			if value > most {
				worst, most = j, value
			}
			if value < least && p.prices[j] > 0 {
				best, least = j, value
			}
		}
		unrest := most - least
		if unrest > 0 {
			floats.SubTo(p.direction, slopes[worst], slopes[best])
			change := min(p.prices[best], unrest/p.curvature(p.direction))
			p.prices[worst] += change
			p.prices[best] -= change
			p.shift(change, p.direction)
		}
		for k := p.objectives; k < len(values); k++ {
			if value := linear(k); value > 0 || p.prices[k] > 0 {
				change := min(max(value/p.curvature(slopes[k]), -p.prices[k]), p.ceiling-p.prices[k])
				p.prices[k] += change
				p.shift(change, slopes[k])
				unrest += math.Abs(value)
			}
		}
		if unrest < 1e-7 {
			break
		}
	}
	for k := p.objectives; k < len(values); k++ {
		p.penalties[k] = max(1.5*p.prices[k], (p.penalties[k]+p.prices[k])/2, 0.1)
	}
}

// curvature is that of the dual along a direction. Axes that are held at a bound
// hardly count.
//
//go:norace
func (p *program) curvature(direction []float64) float64 {
	sum := 1e-100
	for i, value := range direction {
		if p.step[i] > p.low[i] && p.step[i] < p.high[i] {
			sum += value * value
		} else {
			sum += 0.3 * value * value
		}
	}
	return p.rate * sum
}

// shift adds to the pull, and sets the step that follows from it.
//
//go:norace
func (p *program) shift(amount float64, direction []float64) {
	for i, value := range direction {
		p.pull[i] += amount * value
		step := -p.rate * p.pull[i]
		if step > p.high[i] {
			step = p.high[i]
		} else if !(step > p.low[i]) {
			step = p.low[i]
		}
		p.step[i] = step
	}
}

func (p *program) merit(values []float64) float64 {
	merit := slices.Max(values[:p.objectives])
	for row, value := range values {
		if row < p.objectives {
			merit += tuned.Augmentation * value
		} else {
			merit += p.penalties[row] * max(0, value)
		}
	}
	return merit
}

// adapt sets the rate from the curvature met along the last step (Barzilai and Borwein 1988).
func (p *program) adapt(before, after [][]float64) {
	p.lagrangian(p.pull, before)
	p.lagrangian(p.direction, after)
	floats.Sub(p.direction, p.pull)
	rate := 5 * p.rate
	if bend := floats.Dot(p.direction, p.step); bend > 0 {
		rate = min(rate, floats.Dot(p.step, p.step)/bend)
	}
	p.rate = max(rate, p.rate/5)
}

// restore makes the next step the shortest one that meets the limits.
func (p *program) restore() {
	p.rate, p.ceiling = p.rate/1e3, p.ceiling*1e3
}
