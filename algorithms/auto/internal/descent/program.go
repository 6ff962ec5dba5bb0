package descent

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
)

// solve returns the step that minimises the greatest of the aim's linearised terms plus the
// curvature over length, within the linearised constraints and the bounds, and its multipliers.
func (d *Descent) solve(g *breed.Geometry, length float64) (step, multipliers []float64) {
	fixed, fixedStep := slices.Clone(d.frozen), make([]float64, len(g.Axes))
	for range boundGuesses {
		step, multipliers = d.solveFree(fixed, fixedStep, length)
		inside := true
		for i, axis := range g.Axes {
			here := d.centre.Place[axis.Column]
			if bounded := min(max(step[i], -here), 1-here); bounded != step[i] {
				step[i], fixed[i], fixedStep[i], inside = bounded, true, bounded, false
			}
		}
		if inside {
			break
		}
	}
	return step, multipliers
}

// solveFree solves the program's dual by coordinate ascent (Hildreth 1957), with some axes' steps given.
func (d *Descent) solveFree(fixed []bool, fixedStep []float64, length float64) (step, multipliers []float64) {
	values, terms := d.outputs(d.centre), len(d.Aim.Target)
	// A unit of an output's multiplier takes its direction from the step.
	directions, pull := make([][]float64, len(values)), 0.0
	free := func(v []float64) []float64 {
		for i := range v {
			if fixed[i] {
				v[i] = 0
			}
		}
		return v
	}
	for k, slopes := range d.slopes {
		directions[k] = free(d.curvature.times(free(slices.Clone(slopes))))
		floats.Scale(length, directions[k])
		if k < terms {
			pull = max(pull, floats.Norm(slopes, 2))
		} else {
			values[k] += d.margin(k - terms)
		}
	}
	step, multipliers = slices.Clone(fixedStep), make([]float64, len(values))
	raise := func(k int, amount float64) {
		multipliers[k] += amount
		floats.AddScaled(step, -amount, directions[k])
	}
	forecast := func(k int) float64 { return values[k] + floats.Dot(d.slopes[k], step) }
	// response is how far a unit of b's multiplier lowers a's forecast. Every sweep needs each output's to its own.
	response := func(a, b int) float64 { return floats.Dot(d.slopes[a], directions[b]) }
	own := make([]float64, len(values))
	for k := range own {
		own[k] = response(k, k)
	}
	raise(floats.MaxIdx(values[:terms]), 1)
	for range sweeps {
		// The terms' multipliers sum to 1, so they move in pairs.
		for a := range terms {
			for b := range a {
				bend := own[a] - 2*response(a, b) + own[b] + 2*smoothing
				amount := min(max((forecast(a)-forecast(b)-smoothing*(multipliers[a]-multipliers[b]))/bend, -multipliers[a]), multipliers[b])
				raise(a, amount)
				raise(b, -amount)
			}
		}
		for k := terms; k < len(values); k++ {
			if own[k] > 1e-200 {
				most := mostPull * pull / floats.Norm(d.slopes[k], 2)
				raise(k, min(max(forecast(k)/own[k], -multipliers[k]), most-multipliers[k]))
			}
		}
	}
	return step, multipliers
}
