package rough

import (
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// peaks is lifted by the greatest of many linear terms.
func peaks(n int, seed uint64) model {
	rng := random.New(seed)
	centre, mix := inner(rng, n-1), mixer(rng, n-1, 2*n)
	return lifted("peaks", centre, func(x []float64) float64 { return largest.of(mix(x, centre)) })
}

// worstLoad is lifted by the greatest of several bowls, which all are 0 at one point and slope there.
func worstLoad(n int, seed uint64) model {
	rng := random.New(seed)
	centre, mix := inner(rng, n-1), mixer(rng, n-1, n-1)
	return lifted("worst-load", centre, func(x []float64) (g float64) {
		for i, value := range mix(x, centre) {
			g = max(g, 0.5*math.Abs(value)+2*(x[i]-centre[i])*(x[i]-centre[i]))
		}
		return g
	})
}

// widest is lifted by the greatest gap of any variable, to a power.
func widest(n int, seed uint64, power float64) model {
	rng := random.New(seed)
	centre, weights := inner(rng, n-1), between(rng, n-1, 0.7, 2)
	return lifted(fmt.Sprint("widest-", power), centre, func(x []float64) (g float64) {
		for i, value := range x {
			g = max(g, power*math.Pow(weights[i]*math.Abs(value-centre[i]), power))
		}
		return g
	})
}

// worstFit is lifted by the greatest error of a cosine series at 40 places, as in the design of a filter.
func worstFit(n int, seed uint64) model {
	centre := inner(random.New(seed), n-1)
	return lifted("worst-fit", centre, func(x []float64) (g float64) {
		for place := range 40 {
			sum := 0.0
			for k, value := range x {
				sum += (value - centre[k]) * math.Cos(float64(k*place)*math.Pi/39)
			}
			g = max(g, math.Abs(sum)/2)
		}
		return g
	})
}

// sizing sets the mass of some parts against the greatest stress, which falls with that power of a part's thickness.
// At an optimum every part has that stress, or is as thin as it may be.
func sizing(n int, seed uint64, power float64) model {
	const thinnest = 0.1
	rng := random.New(seed)
	loads, lengths := between(rng, n, 0.3, 1), between(rng, n, 0.5, 1.5)
	return model{
		name: fmt.Sprint("sizing-", power, "-", n), reals: n,
		truth: func(x []float64) []float64 {
			mass, stress := 0.0, 0.0
			for i, value := range x {
				thickness := thinnest + (1-thinnest)*value
				mass, stress = mass+lengths[i]*thickness, max(stress, loads[i]/math.Pow(thickness, power))
			}
			return []float64{mass, stress}
		},
		optimum: func(t float64) []float64 {
			x := make([]float64, n)
			for i := range x {
				thickness := math.Pow(thinnest, t) * math.Pow(loads[i]/slices.Max(loads), 1/power)
				x[i] = max(0, (thickness-thinnest)/(1-thinnest))
			}
			return x
		},
	}
}
