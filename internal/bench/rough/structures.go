package rough

import (
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// wing trades mass against drag through its span. The other variables are the thicknesses of panels,
// whose stresses are aggregated in groups, and twists, which must give enough lift.
// Every constraint is active all along the front.
func wing(n, groups int, seed uint64) model {
	const power, thinnest, lift = 8.0, 0.15, 0.05
	rng := random.New(seed)
	panels := n / 2
	loads, twists := between(rng, panels, 0.15, 0.4), inner(rng, n-1-panels)
	span := func(t float64) float64 { return 1 + 0.3*t }
	return model{
		name: fmt.Sprint("wing-", n), reals: n, constraints: groups + 1,
		truth: func(x []float64) []float64 {
			s, values := span(x[0]), make([]float64, 3+groups)
			for i, load := range loads {
				thickness := thinnest + x[1+i]
				values[0] += s * thickness / float64(panels)
				values[2+i%groups] += math.Pow(load*s*s/thickness, power)
			}
			for k := range groups {
				values[2+k] = math.Pow(values[2+k], 1/power) - 1
			}
			values[1], values[2+groups] = 1/(s*s), lift
			for i, best := range twists {
				gap := x[1+panels+i] - best
				values[1] += 2 * gap * gap / float64(len(twists))
				values[2+groups] -= gap / float64(len(twists))
			}
			return values
		},
		optimum: func(t float64) []float64 {
			s, x, sums := span(t), []float64{t}, make([]float64, groups)
			for i, load := range loads {
				sums[i%groups] += math.Pow(load*s*s, power/(power+1))
			}
			for i, load := range loads {
				x = append(x, math.Pow(load*s*s, power/(power+1))*math.Pow(sums[i%groups], 1/power)-thinnest+1e-9)
			}
			for _, best := range twists {
				x = append(x, best+lift+1e-9)
			}
			return x
		},
	}
}

// mast trades mass against the load at its tip. Each segment has a depth, and a limit on its bending
// stress, to which the segments beyond it add. The front is that of fully stressed designs.
func mast(n int, seed uint64) model {
	segments := n - 1
	strengths := between(random.New(seed), segments, 2, 4)
	// walk visits the segments from the tip, with the depth that each needs, and takes the depth that it has.
	walk := func(t float64, visit func(i int, needed float64) float64) (mass float64) {
		moment, force := 0.2, 0.6+0.6*t
		for i, strength := range strengths {
			moment += force / float64(segments)
			depth := visit(i, math.Sqrt(moment/strength))
			mass, force = mass+depth/float64(segments), force+0.5*depth/float64(segments)
		}
		return mass
	}
	const shallowest = 0.2
	return model{
		name: fmt.Sprint("mast-", n), reals: n, constraints: segments,
		truth: func(x []float64) []float64 {
			values := []float64{0, -x[0]}
			mass := walk(x[0], func(i int, needed float64) float64 {
				depth := shallowest + x[1+i]
				values = append(values, needed*needed/(depth*depth)-1)
				return depth
			})
			values[0] = mass
			return values
		},
		optimum: func(t float64) []float64 {
			x := []float64{t}
			walk(t, func(_ int, needed float64) float64 {
				x = append(x, needed-shallowest+1e-9)
				return needed + 1e-9
			})
			return x
		},
	}
}

// pond is feasible only where every variable is near one bound, and its constraint is flat far from there.
func pond(n int, upper bool) model {
	const brim = 0.2
	return model{
		name: fmt.Sprint("pond-", n), reals: n, constraints: 1,
		truth: func(x []float64) []float64 {
			level, peak, gain, spilled := 0.0, 0.0, 0.0, 0.0
			for _, inflow := range x {
				if upper {
					inflow = 1 - inflow
				}
				level = 0.5*level + 0.5*inflow
				peak, gain = max(peak, level), gain+inflow/float64(n)
				if spilled > 0 || level > brim {
					spilled += 1 / float64(n)
				}
			}
			return []float64{peak, -gain, spilled}
		},
		optimum: func(t float64) []float64 {
			level := t * (brim - 1e-9)
			x := append([]float64{2 * level}, slices.Repeat([]float64{level}, n-1)...)
			for i := range x {
				if upper {
					x[i] = 1 - x[i]
				}
			}
			return x
		},
	}
}
