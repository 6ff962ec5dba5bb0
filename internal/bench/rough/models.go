package rough

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// between returns n numbers from low to high.
func between(rng *random.Generator, n int, low, high float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = low + (high-low)*rng.Float64()
	}
	return x
}

// inner returns a point that is off the bounds, and on average as far from the centre as a random one nearly is.
func inner(rng *random.Generator, n int) []float64 { return between(rng, n, 0.15, 0.85) }

// mixer returns a linear map from n numbers to that many terms, each of unit length.
// The first n terms lean on one variable each, so that all variables matter.
func mixer(rng *random.Generator, n, terms int) func(x, centre []float64) []float64 {
	rows := make([][]float64, terms)
	for i := range rows {
		if rows[i] = between(rng, n, -1, 1); i < n {
			rows[i][i] += math.Sqrt(float64(n))
		}
		floats.Scale(1/floats.Norm(rows[i], 2), rows[i])
	}
	return func(x, centre []float64) []float64 {
		gap, mixed := floats.SubTo(make([]float64, n), x[:n], centre), make([]float64, terms)
		for i, row := range rows {
			mixed[i] = floats.Dot(row, gap)
		}
		return mixed
	}
}

// A size is convex, even, and 0 at 0, unless it has ripples.
type size struct {
	name string
	of   func(terms []float64) float64
}

var (
	squares  = size{"squares", func(terms []float64) float64 { return floats.Dot(terms, terms) }}
	largest  = size{"largest", func(terms []float64) float64 { return floats.Norm(terms, math.Inf(1)) }}
	softened = size{"softened", func(terms []float64) float64 { return math.Sqrt(0.2+floats.Dot(terms, terms)) - math.Sqrt(0.2) }}
)

// withRipples multiplies a size by 1 to 1.2. Troughs are dense, so the smooth front is all but reached.
func withRipples(s size) size {
	return size{s.name + "-rippled", func(terms []float64) float64 {
		ripple := math.Sin(40*terms[0]) * math.Sin(37*terms[1]+20*terms[2])
		return s.of(terms) * (1 + 0.2*ripple*ripple)
	}}
}

// twins measures the distance from two points, so the optimal designs lie on the line between them.
func twins(n int, seed uint64, s size) model {
	rng := random.New(seed)
	mix, a, b := mixer(rng, n, n), inner(rng, n), inner(rng, n)
	unit := s.of(mix(a, b))
	return model{
		name: fmt.Sprint("twins-", s.name, "-", n), reals: n,
		truth: func(x []float64) []float64 { return []float64{s.of(mix(x, a)) / unit, s.of(mix(x, b)) / unit} },
		optimum: func(t float64) []float64 {
			return floats.AddScaledTo(make([]float64, n), a, t, floats.SubTo(make([]float64, n), b, a))
		},
	}
}

// lifted has a convex front along the first variable, and a lift of both objectives that is 0 at the centre.
func lifted(name string, centre []float64, lift func(rest []float64) float64) model {
	return model{
		name: fmt.Sprint(name, "-", len(centre)+1), reals: len(centre) + 1,
		truth: func(x []float64) []float64 {
			g := lift(x[1:])
			return []float64{x[0] + g, 1 - math.Sqrt(x[0]) + g}
		},
		optimum: func(t float64) []float64 { return append([]float64{t}, centre...) },
	}
}

// ridge is lifted by a quadratic, with a weight for each variable.
func ridge(n int, seed uint64) model {
	rng := random.New(seed)
	centre, weights := inner(rng, n-1), between(rng, n-1, 4, 16)
	return lifted("ridge", centre, func(x []float64) (g float64) {
		for i, value := range x {
			g += weights[i] * (value - centre[i]) * (value - centre[i]) / float64(n-1)
		}
		return g
	})
}

// funnel is not quadratic: its lift is lopsided, couples neighbours, and multiplies one objective.
func funnel(n int, seed uint64) model {
	rng := random.New(seed)
	centre, leans := inner(rng, n-1), between(rng, n-1, -2, 2)
	m := lifted("funnel", centre, nil)
	m.truth = func(x []float64) []float64 {
		g, before := 0.0, 0.0
		for i, value := range x[1:] {
			gap := value - centre[i]
			u := leans[i] * (gap + 0.4*before)
			g, before = g+16*(math.Expm1(u)-u)/(leans[i]*leans[i])/float64(n-1), gap
		}
		return []float64{x[0] + g/2, (1 + g) * (1 - 0.8*x[0]*(2-x[0])) / 0.8}
	}
	return m
}

// winding has a concave front, and optimal values that change along it.
func winding(n int, seed uint64) model {
	phases := between(random.New(seed), n, 0, 2*math.Pi)
	optimum := func(t float64) []float64 {
		x := []float64{t}
		for _, phase := range phases[1:] {
			x = append(x, 0.5+0.25*math.Sin(1.5*t+phase))
		}
		return x
	}
	return model{name: fmt.Sprint("winding-", n), reals: n, optimum: optimum, truth: func(x []float64) []float64 {
		g := 6 * math.Pow(floats.Distance(x, optimum(x[0]), 2), 2) / float64(n-1)
		return []float64{x[0] + g, 1 - x[0]*x[0] + g}
	}}
}

// families has a choice of six values, each with an optimum of its own. Either one is best
// throughout, or they tilt, and several share the front.
func families(n int, seed uint64, tilted bool) model {
	const values = 6
	rng := random.New(seed)
	var centres [][]float64
	for range values {
		centres = append(centres, inner(rng, n-1))
	}
	lifts, tilts, steepness := between(rng, values, 0.08, 0.4), make([]float64, values), between(rng, values, 8, 16)
	lifts[rng.IntN(values)] = 0
	name := "families"
	if tilted {
		name, tilts = "tilted-families", between(rng, values, -0.6, 0.6)
	}
	lift := func(k int, t float64) float64 { return lifts[k] + tilts[k]*(t-0.5) }
	return model{
		name: fmt.Sprint(name, "-", n), reals: n, choices: values,
		truth: func(x []float64) []float64 {
			k := int(x[n])
			g := steepness[k] * math.Pow(floats.Distance(x[1:n], centres[k], 2), 2) / float64(n-1)
			return []float64{x[0] + g, 1 - math.Sqrt(x[0]) + g + lift(k, x[0])}
		},
		optimum: func(t float64) []float64 {
			best := slices.MinFunc([]int{0, 1, 2, 3, 4, 5}, func(a, b int) int { return int(math.Copysign(1, lift(a, t)-lift(b, t))) })
			return slices.Concat([]float64{t}, centres[best], []float64{float64(best)})
		},
	}
}

// pieces is Deb's (1999) disconnected problem with that many waves. A seed other than 0 moves its optimum off the bounds.
func pieces(n int, waves float64, seed uint64) model {
	centre := make([]float64, n-1)
	if seed != 0 {
		centre = inner(random.New(seed), n-1)
	}
	m := lifted(fmt.Sprint("waves-", waves), centre, nil)
	m.truth = func(x []float64) []float64 {
		g := 1 + 10*math.Pow(floats.Distance(x[1:], centre, 2), float64(min(seed+1, 2)))
		r := x[0] / g
		return []float64{x[0], g * (1 - r*r - r*math.Sin(2*math.Pi*waves*x[0]))}
	}
	return m
}

// steep raises a model's objectives exponentially, as a stress rises near zero thickness.
func steep(m model) model {
	truth := m.truth
	m.name, m.truth = "steep-"+m.name, func(x []float64) []float64 {
		f := truth(x)
		return []float64{math.Exp(3 * f[0]), math.Exp(3 * f[1])}
	}
	return m
}

// shortage has a cost that falls with the supply, and a constraint that is 0 wherever the supply is enough.
func shortage(n int, seed uint64) model {
	centre := inner(random.New(seed), n-1)
	m := lifted("shortage", centre, nil)
	m.constraints, m.truth = 1, func(x []float64) []float64 {
		surplus := floats.Sum(x[1:]) - floats.Sum(centre)
		g, lack := math.Pow(floats.Distance(x[1:], centre, 2), 2)+0.3*surplus, max(0, -surplus)
		return []float64{x[0] + g, 1 - math.Sqrt(x[0]) + g, lack*lack - 1e-12}
	}
	return m
}

// bottomed has a first objective that cannot fall below 0, as a loss or an emission cannot.
func bottomed(m model) model {
	truth, optimum := m.truth, m.optimum
	// Before the middle the first objective gains nothing more.
	m.optimum = func(t float64) []float64 { return optimum(0.5 + t/2) }
	m.name, m.truth = "bottomed-"+m.name, func(x []float64) []float64 {
		f := truth(x)
		return []float64{max(0, f[0]-0.5), f[1]}
	}
	return m
}

// padded adds variables that have no effect, up to n.
func padded(m model, n int) model {
	truth, optimum, reals := m.truth, m.optimum, m.reals
	m.name, m.reals = fmt.Sprint(m.name, "-of-", n), n
	m.truth = func(x []float64) []float64 { return truth(x[:reals]) }
	m.optimum = func(t float64) []float64 { return append(optimum(t), make([]float64, n-reals)...) }
	return m
}
