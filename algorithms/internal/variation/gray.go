package variation

import (
	"math"
	"math/bits"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// MaxBits is the longest code of a real that survives the way through a float64.
const MaxBits = 48

// A GrayBreeder treats a point as a Gray-coded bit string, with uniform crossover
// and bit-wise mutation. The string is read from the point whenever it is needed,
// so individuals carry no genome. It never changes once made.
//
// A real has a given number of bits, and an integer as many as its range needs.
// A choice or a boolean is one position of the string, whatever its values.
type GrayBreeder struct {
	space     *space.Space
	genes     []gene
	crossover float64
	// rate is the probability that a position mutates.
	rate   float64
	length int
}

// A gene codes one variable as a level from 0 to top.
type gene struct {
	*space.Dimension
	variable, bits int
	top            uint64
}

// NewGrayBreeder returns a breeder that gives each real so many bits, crosses a pair
// with that probability, and flips on average so many bits of a child, up to half of them.
func NewGrayBreeder(s *space.Space, realBits int, crossover, flips float64) *GrayBreeder {
	b := &GrayBreeder{space: s, crossover: crossover}
	for _, i := range s.Free {
		g := gene{Dimension: &s.Dimensions[i], variable: i, bits: 1}
		switch g.Kind {
		case space.Continuous:
			g.bits, g.top = realBits, 1<<realBits-1
		case space.Ordinal:
			g.top = uint64(g.Upper - g.Lower)
			g.bits = bits.Len64(g.top)
		}
		b.genes = append(b.genes, g)
		b.length += g.bits
	}
	b.rate = min(0.5, flips/float64(max(1, b.length)))
	return b
}

// Sample returns a random canonical point that a string can stand for.
func (b *GrayBreeder) Sample(rng *random.Generator) problems.Point {
	x := slices.Clone(b.space.Complete(rng, b.space.Sample(rng), nil))
	for _, g := range b.genes {
		if g.Kind == space.Continuous {
			x[g.variable] = g.value(rng.Uint64() & g.top)
		}
	}
	b.space.Canonicalize(x)
	return x
}

// Pair returns two new canonical children. Where the space allows, neither is a copy of a parent.
func (b *GrayBreeder) Pair(rng *random.Generator, mother, father problems.Point) (first, second problems.Point) {
	first = slices.Clone(b.space.Complete(rng, mother, father))
	second = slices.Clone(b.space.Complete(rng, father, mother))
	if rng.Float64() < b.crossover {
		for i := range b.genes {
			g := &b.genes[i]
			first[g.variable], second[g.variable] = g.cross(rng, first[g.variable], second[g.variable])
		}
	}
	b.mutate(rng, first, mother, father)
	b.mutate(rng, second, mother, father)
	return first, second
}

// Mutant returns a new canonical point that differs from the parent, where the space allows.
func (b *GrayBreeder) Mutant(rng *random.Generator, parent problems.Point) problems.Point {
	child := slices.Clone(b.space.Complete(rng, parent, nil))
	b.mutate(rng, child, parent)
	return child
}

// mutate also canonicalises x, and flips further bits while it equals a parent.
func (b *GrayBreeder) mutate(rng *random.Generator, x problems.Point, parents ...problems.Point) {
	if b.rate > 0 {
		// The gaps between flips are geometric, which spares a random number for each bit.
		scale := -1 / math.Log1p(-b.rate)
		gap := func() float64 { return math.Floor(scale * rng.ExpFloat64()) }
		for position := gap(); position < float64(b.length); position += 1 + gap() {
			b.flip(rng, x, int(position))
		}
	}
	nudge(rng, b.space, x, parents, func() { b.flip(rng, x, rng.IntN(b.length)) })
}

func (b *GrayBreeder) flip(rng *random.Generator, x problems.Point, position int) {
	g := b.genes
	for ; position >= g[0].bits; g = g[1:] {
		position -= g[0].bits
	}
	if value := &x[g[0].variable]; g[0].Kind == space.Categorical {
		*value = Perturb(rng, g[0].Dimension, *value, 0)
	} else {
		*value = g[0].value(g[0].code(*value) ^ 1<<position)
	}
}

// cross exchanges each bit with probability 1/2. A value that is inherited whole stays exact.
func (g *gene) cross(rng *random.Generator, a, b float64) (float64, float64) {
	if a == b {
		return a, b
	}
	codeA, codeB := uint64(0), uint64(1)
	if g.Kind != space.Categorical {
		codeA, codeB = g.code(a), g.code(b)
	}
	switch exchanged := (codeA ^ codeB) & rng.Uint64(); exchanged {
	case 0:
		return a, b
	case codeA ^ codeB:
		return b, a
	default:
		return g.value(codeA ^ exchanged), g.value(codeB ^ exchanged)
	}
}

func (g *gene) code(value float64) uint64 {
	steps := value - g.Lower
	if g.Kind == space.Continuous {
		steps = math.Round(max(0, g.Encode(value)) * float64(g.top))
	}
	level := min(uint64(steps), g.top)
	return level ^ level>>1
}

func (g *gene) value(code uint64) float64 {
	level := code
	for shift := 1; shift < g.bits; shift *= 2 {
		level ^= level >> shift
	}
	if g.Kind == space.Continuous {
		return g.Decode(float64(level) / float64(g.top))
	}
	// A level beyond the range is mirrored, which in Gray code clears the highest bit.
	if level > g.top {
		level = 1<<g.bits - 1 - level
	}
	return min(g.Lower+float64(level), g.Upper)
}
