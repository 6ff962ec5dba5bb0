package variation

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

const draws = 20_000

func unitLine() *space.Space {
	return space.New(problems.Spec{Variables: []problems.Variable{{Kind: problems.Real, Max: 1}}})
}

func checkShare(t *testing.T, what string, want float64, happens func() bool) {
	t.Helper()
	count := 0
	for range draws {
		if happens() {
			count++
		}
	}
	if got := float64(count) / draws; math.Abs(got-want) > 0.012 {
		t.Errorf("%s: share %.3f, want %.3f", what, got, want)
	}
}

// Far from the bounds, the spread factor is below β < 1 with probability β^(index+1)/2.
func TestSimulatedBinaryHasThePublishedSpread(t *testing.T) {
	s, rng := unitLine(), random.New(1)
	for _, index := range []float64{2.5, 15, 20} {
		checkShare(t, "contraction", math.Pow(0.95, index+1)/4, func() bool {
			a, b := problems.Point{0.49}, problems.Point{0.51}
			SimulatedBinary(rng, s, a, b, index)
			return math.Abs(a[0]-b[0]) < 0.95*0.02
		})
	}
}

// Far from the bounds, a step exceeds δ with probability (1-δ)^(index+1).
func TestMutationHasThePublishedSteps(t *testing.T) {
	s, rng := unitLine(), random.New(1)
	checkShare(t, "long steps", 0.3*math.Pow(0.95, 21), func() bool {
		x := problems.Point{0.5}
		Mutate(rng, s, x, s.Free, 0.3, 20)
		return math.Abs(x[0]-0.5) > 0.05
	})
}

func TestBlendIsUniformInTheCutBox(t *testing.T) {
	s, rng := unitLine(), random.New(1)
	checkShare(t, "below both parents", 0.1/0.7, func() bool {
		return Blend(rng, s, problems.Point{0.1}, problems.Point{0.5}, 0.5)[0] < 0.1
	})
}

func TestDiscreteChildrenDifferFromParentsAndReachEveryPoint(t *testing.T) {
	s := space.New(problems.Spec{Variables: []problems.Variable{
		{Kind: problems.Integer, Min: 1, Max: 4},
		{Kind: problems.Choice, Values: []string{"a", "b", "c"}},
		{Kind: problems.Boolean},
	}})
	breeder, rng := Breeder{s, Standard()}, random.New(1)
	seen := map[[3]float64]bool{}
	mother, father := problems.Point{1, 0, 0}, problems.Point{1, 0, 0}
	for range 1000 {
		first, second := breeder.Pair(rng, mother, father)
		for _, child := range []problems.Point{first, second} {
			if err := s.Spec.CheckPoint(child); err != nil || slices.Equal(child, mother) || slices.Equal(child, father) {
				t.Fatalf("%v and %v gave %v (%v)", mother, father, child, err)
			}
			seen[[3]float64(child)] = true
		}
		mother, father = first, second
	}
	if len(seen) != 24 {
		t.Errorf("%d of 24 points were reached", len(seen))
	}
}
