package variation

import (
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// Mutate applies [Perturb] to each listed variable of x with that probability.
func Mutate(rng *random.Generator, s *space.Space, x problems.Point, variables []int, probability, index float64) {
	if probability <= 0 {
		return
	}
	// One number decides how many variables are passed over, in place of one each.
	u, spared := rng.Float64(), 1.0
	for _, i := range variables {
		if spared *= 1 - probability; u >= spared {
			x[i] = Perturb(rng, &s.Dimensions[i], x[i], index)
			u, spared = rng.Float64(), 1
		}
	}
}

// Perturb returns a value near the given one. A real moves by bounded polynomial
// mutation (Deb and Goyal 1996), the less far the greater the index; an integer does
// too, but by at least 1; a choice or a boolean takes any other value.
func Perturb(rng *random.Generator, d *space.Dimension, value, index float64) float64 {
	switch d.Kind {
	case space.Constant:
		return value
	case space.Categorical:
		levels := int(d.Upper) + 1
		return float64((int(value) + 1 + rng.IntN(levels-1)) % levels)
	}
	place, u, exponent := d.Encode(value), 2*rng.Float64(), index+1
	direction, behind := -1.0, 1-place
	if u >= 1 {
		direction, behind, u = 1, place, 2-u
	}
	moved := d.Decode(place + direction*(1-root(u+(1-u)*power(behind, exponent), exponent)))
	if d.Kind == space.Continuous || moved != value {
		return moved
	}
	if value+direction < d.Lower || value+direction > d.Upper {
		return value - direction
	}
	return value + direction
}
