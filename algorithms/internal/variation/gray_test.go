package variation

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

func spaceOf(variables ...problems.Variable) *space.Space {
	return space.New(problems.Spec{Variables: variables})
}

func TestGrayCodeOfThreeBits(t *testing.T) {
	g := NewGrayBreeder(spaceOf(problems.Variable{Kind: problems.Real, Min: 1, Max: 8}), 3, 0, 0).genes[0]
	for level, code := range []uint64{0b000, 0b001, 0b011, 0b010, 0b110, 0b111, 0b101, 0b100} {
		if value := float64(level + 1); g.code(value) != code || g.value(code) != value {
			t.Errorf("%v has the code %03b, and %03b the value %v", value, g.code(value), code, g.value(code))
		}
	}
}

func TestTheLongestCodeSurvivesDecoding(t *testing.T) {
	rng := random.New(1)
	for _, v := range []problems.Variable{{Min: -1000, Max: 1000}, {Min: 1e-6, Max: 50, Log: true}} {
		v.Kind = problems.Real
		g := NewGrayBreeder(spaceOf(v), MaxBits, 0, 0).genes[0]
		for range 1000 {
			if code := rng.Uint64() & g.top; g.code(g.value(code)) != code {
				t.Fatalf("%b came back as %b", code, g.code(g.value(code)))
			}
		}
	}
}

func TestBitsFlipAtTheGivenRate(t *testing.T) {
	unit := problems.Variable{Kind: problems.Real, Max: 1}
	b, rng := NewGrayBreeder(spaceOf(unit, unit), 20, 0, 8), random.New(1)
	for variable, bit := range []int{0, 19} {
		checkShare(t, "flips of one bit in 40", 0.2, func() bool {
			return b.genes[variable].code(b.Mutant(rng, problems.Point{0, 0})[variable])>>bit&1 == 1
		})
	}
}

func TestUniformCrossoverSharesOutTheBits(t *testing.T) {
	b, rng := NewGrayBreeder(unitLine(), 30, 0.7, 0), random.New(1)
	g := b.genes[0]
	zeros, ones := problems.Point{0}, problems.Point{g.value(g.top)}
	checkShare(t, "crossed pairs", 0.7, func() bool {
		first, second := b.Pair(rng, zeros, ones)
		x, y := g.code(first[0]), g.code(second[0])
		// An uncrossed child is a copy, and so gets one flip.
		crossed := bits.OnesCount64(x) > 1
		if crossed && x^y != g.top {
			t.Fatalf("the children %b and %b do not complement each other", x, y)
		}
		return crossed
	})
}

func TestGrayMutantsReachEveryDiscretePointAndNoOther(t *testing.T) {
	s := spaceOf(
		problems.Variable{Kind: problems.Integer, Min: -2, Max: 8},
		problems.Variable{Kind: problems.Choice, Values: []string{"a", "b", "c"}},
		problems.Variable{Kind: problems.Boolean},
	)
	b, rng := NewGrayBreeder(s, 20, 0, 1), random.New(1)
	seen := map[[3]float64]bool{}
	for x, i := b.Sample(rng), 0; i < 3000; i++ {
		mutant := b.Mutant(rng, x)
		if err := s.Spec.CheckPoint(mutant); err != nil || slices.Equal(mutant, x) {
			t.Fatalf("%v became %v: %v", x, mutant, err)
		}
		x, seen[[3]float64(mutant)] = mutant, true
	}
	if len(seen) != 11*3*2 {
		t.Errorf("%d points were reached, want 66", len(seen))
	}
}
