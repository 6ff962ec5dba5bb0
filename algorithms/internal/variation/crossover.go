// Package variation makes children from parents, for every kind of variable.
//
// The operators work on points, so an inherited value stays exactly what it was.
// They treat inactive variables like any other: pass parents through
// [space.Space.Complete] first, and canonicalise the children last. A [Breeder] does both.
package variation

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// SimulatedBinary turns a and b into their two children, in place, by bounded
// simulated binary crossover (Deb and Agrawal 1995). Each variable takes part with
// probability 1/2; a choice or a boolean that does is exchanged. A greater index
// keeps the children nearer to the parents.
func SimulatedBinary(rng *random.Generator, s *space.Space, a, b problems.Point, index float64) {
	var coins uint64
	for n, i := range s.Free {
		if n%32 == 0 {
			coins = rng.Uint64()
		}
		takesPart, exchange := coins&1 == 1, coins&2 == 2
		coins >>= 2
		if !takesPart || a[i] == b[i] {
			continue
		}
		d := &s.Dimensions[i]
		if d.Kind == space.Categorical {
			a[i], b[i] = b[i], a[i]
			continue
		}
		low, high := d.Encode(min(a[i], b[i])), d.Encode(max(a[i], b[i]))
		if high-low < 1e-14 {
			continue
		}
		u, middle, half := rng.Float64(), (low+high)/2, (high-low)/2
		a[i] = d.Decode(middle - half*spread(u, half/middle, index+1))
		b[i] = d.Decode(middle + half*spread(u, half/(1-middle), index+1))
		if exchange {
			a[i], b[i] = b[i], a[i]
		}
	}
}

// spread returns the quantile u of the spread factor, whose distribution is cut
// at the bound; tightness is the reciprocal of the factor that would reach it.
func spread(u, tightness, exponent float64) float64 {
	u *= 2 - power(tightness, exponent)
	if u > 1 {
		u = 1 / (2 - u)
	}
	return root(u, exponent)
}

// power is math.Pow, which is slow, by multiplication where the exponent is whole.
func power(base, exponent float64) float64 {
	whole := int(exponent)
	if float64(whole) != exponent {
		return math.Pow(base, exponent)
	}
	// Smaller factors change no sum with 1, and products near underflow are slow.
	if base < 1e-9 && whole > 1 {
		return 0
	}
	result := 1.0
	for ; whole > 1; whole >>= 1 {
		if whole&1 == 1 {
			result *= base
		}
		base *= base
	}
	return result * base
}

func root(value, degree float64) float64 {
	if degree == 16 {
		return math.Sqrt(math.Sqrt(math.Sqrt(math.Sqrt(value))))
	}
	return math.Exp(math.Log(value) / degree)
}

// Blend returns a child by BLX-α (Eshelman and Schaffer 1993): it is drawn
// uniformly from the box that the parents span, widened on each side by alpha times
// its width and cut to the bounds. A choice or a boolean comes from either parent.
func Blend(rng *random.Generator, s *space.Space, a, b problems.Point, alpha float64) problems.Point {
	child := slices.Clone(a)
	for _, i := range s.Free {
		d := &s.Dimensions[i]
		switch {
		case a[i] == b[i]:
		case d.Kind == space.Categorical:
			if rng.Uint64()&1 == 1 {
				child[i] = b[i]
			}
		default:
			low, high := d.Encode(min(a[i], b[i])), d.Encode(max(a[i], b[i]))
			margin := alpha * (high - low)
			low, high = max(0, low-margin), min(1, high+margin)
			child[i] = d.Decode(low + rng.Float64()*(high-low))
		}
	}
	return child
}

// Between returns the point at that share of the way from a to b, in unit
// coordinates. A choice or a boolean comes from the nearer end.
func Between(s *space.Space, a, b problems.Point, share float64) problems.Point {
	x := slices.Clone(a)
	for _, i := range s.Free {
		d := &s.Dimensions[i]
		if a[i] != b[i] && d.Kind != space.Categorical {
			x[i] = d.Decode((1-share)*d.Encode(a[i]) + share*d.Encode(b[i]))
		} else if share > 0.5 {
			x[i] = b[i]
		}
	}
	return x
}
