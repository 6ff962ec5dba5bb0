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
	// A unit of b's multiplier lowers a's forecast by responses[a][b]. A constraint needs only its own.
	responses := make([][]float64, len(values))
	for a, slopes := range d.slopes {
		responses[a] = make([]float64, a+1)
		for b := range responses[a] {
			if a < terms || b == a {
				responses[a][b] = floats.Dot(slopes, directions[b])
			}
		}
	}
	raise(floats.MaxIdx(values[:terms]), 1)
	for range sweeps {
		// The terms' multipliers sum to 1, so they move in pairs.
		for a := range terms {
			for b := range a {
				bend := responses[a][a] - 2*responses[a][b] + responses[b][b] + 2*smoothing
				amount := min(max((forecast(a)-forecast(b)-smoothing*(multipliers[a]-multipliers[b]))/bend, -multipliers[a]), multipliers[b])
				raise(a, amount)
				raise(b, -amount)
			}
		}
		for k := terms; k < len(values); k++ {
			if bend := responses[k][k]; bend > 1e-200 {
				most := mostPull * pull / floats.Norm(d.slopes[k], 2)
				raise(k, min(max(forecast(k)/bend, -multipliers[k]), most-multipliers[k]))
			}
		}
	}
	return step, multipliers
}
