package space

import (
	"math"
	"slices"
	"testing"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

func example() *Space {
	return New(problems.Spec{Variables: []problems.Variable{
		{Name: "log", Kind: problems.Real, Min: 0.01, Max: 100, Log: true},
		{Name: "integer", Kind: problems.Integer, Min: -2, Max: 2},
		{Name: "choice", Kind: problems.Choice, Values: []string{"a", "b", "c"}},
		{Name: "built", Kind: problems.Boolean},
		{Name: "size", Kind: problems.Real, Min: 10, Max: 20, When: []problems.Condition{{Variable: 3, Values: []float64{1}}}},
		{Name: "constant", Kind: problems.Real, Min: 7, Max: 7},
	}})
}

func TestDecode(t *testing.T) {
	for _, c := range [][2][]float64{
		{{-1, -1, -1, -1, -1, -1}, {0.01, -2, 0, 0, 10, 7}},
		{{1, 1, 1, 1, 1, 1}, {100, 2, 2, 1, 20, 7}},
		{{0.75, 0.41, 0.34, 0.49, 0.9, 0.5}, {10, 0, 1, 0, 10, 7}},
	} {
		got := example().Decode(c[0])
		if !slices.EqualFunc(got, c[1], func(a, b float64) bool { return math.Abs(a-b) < 1e-12 && math.Signbit(a) == math.Signbit(b) }) {
			t.Errorf("%v decodes to %v, want %v", c[0], got, c[1])
		}
	}
}

func TestSamplesAreUniformAndSurviveCoding(t *testing.T) {
	s, rng := example(), random.New(1)
	counts := map[float64]int{}
	for range 5000 {
		x := s.Sample(rng)
		if err := s.Spec.CheckPoint(x); err != nil {
			t.Fatal(err)
		}
		if back := s.Decode(s.Encode(nil, x)); s.Distance(x, back) > 1e-12 {
			t.Fatalf("%v came back as %v", x, back)
		}
		counts[x[1]]++
	}
	for value := -2.0; value <= 2; value++ {
		if counts[value] < 900 || counts[value] > 1100 {
			t.Errorf("%g was drawn %d times, want about 1000", value, counts[value])
		}
	}
}

func TestDistance(t *testing.T) {
	s, from := example(), problems.Point{1, -2, 0, 1, 20, 7}
	for want, to := range map[float64]problems.Point{
		0.5:        {100, -2, 0, 1, 20, 7},
		0.75:       {1, 1, 0, 1, 20, 7},
		math.Sqrt2: {1, -2, 2, 1, 10, 7},
		1:          {1, -2, 0, 0, 10, 7}, // The size of what is not built adds nothing.
	} {
		if got := s.Distance(from, to); math.Abs(got-want) > 1e-12 {
			t.Errorf("distance to %v is %g, want %g", to, got, want)
		}
		embedded := math.Sqrt(clustering.SquaredDistance(s.Embed(nil, from, s.Free), s.Embed(nil, to, s.Free)))
		if to[3] == 1 && math.Abs(embedded-want) > 1e-12 {
			t.Errorf("embedded distance to %v is %g, want %g", to, embedded, want)
		}
	}
}

func TestComplete(t *testing.T) {
	s, rng, off := example(), random.New(1), problems.Point{1, 0, 0, 0, 10, 7}
	if got := s.Complete(rng, off, problems.Point{2, 1, 1, 1, 17, 7}); !slices.Equal(got, problems.Point{1, 0, 0, 0, 17, 7}) {
		t.Errorf("with a donor: %v", got)
	}
	if got := s.Complete(rng, off, off); got[4] == 10 || off[4] != 10 {
		t.Errorf("without a donor: %v from %v", got, off)
	}
}
