package rules

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/testing/testkit"
	"github.com/manyfront/manyfront/problems"
)

// over prepares rules over x, y and z, which are all like the variable.
func over(like problems.Variable, rules ...string) (*Rules, error) {
	spec := problems.Spec{Rules: rules}
	for _, name := range []string{"x", "y", "z"} {
		like.Name = name
		spec.Variables = append(spec.Variables, like)
	}
	return New(testkit.Must(sheet.New(spec)))
}

var (
	share = problems.Variable{Kind: problems.Real, Max: 1}
	digit = problems.Variable{Kind: problems.Integer, Max: 9}
)

func TestProjectionFindsTheNearestDesign(t *testing.T) {
	for _, c := range []struct {
		rules      []string
		from, want problems.Point
	}{
		{[]string{"x + y <= 1"}, problems.Point{0.2, 0.3, 0.9}, problems.Point{0.2, 0.3, 0.9}},
		{[]string{"x + y + z == 1"}, problems.Point{0.6, 0.5, 0.5}, problems.Point{0.4, 0.3, 0.3}},
		// The plane alone would give z = -0.2.
		{[]string{"x + y + z == 1"}, problems.Point{0.9, 0.7, 0}, problems.Point{0.6, 0.4, 0}},
		// The excess of 1 is taken along (1, 2) / 5.
		{[]string{"x + 2 * y <= 1"}, problems.Point{0.6, 0.7, 0.5}, problems.Point{0.4, 0.3, 0.5}},
		// Rising values are an isotonic regression, which pools those that are out of order.
		{[]string{"x <= y", "y <= z"}, problems.Point{0.9, 0.2, 0.4}, problems.Point{0.5, 0.5, 0.5}},
		{[]string{"hypot(x, y) == 0.5"}, problems.Point{0.6, 0.8, 0.1}, problems.Point{0.3, 0.4, 0.1}},
	} {
		r, x := testkit.Must(over(share, c.rules...)), slices.Clone(c.from)
		if !r.Project(x) || !r.Hold(x) || !floats.EqualApprox(x, c.want, 1e-8) {
			t.Errorf("%q moved %v to %v, want %v", c.rules, c.from, x, c.want)
		}
	}
}

func TestEveryWholeDesignIsJudgedAndRepaired(t *testing.T) {
	r := testkit.Must(over(digit, "3 * x + 5 * y == 38", "z != x"))
	holds := func(p problems.Point) bool { return (p[0] == 1 && p[1] == 7 || p[0] == 6 && p[1] == 4) && p[2] != p[0] }
	for i := range 1000 {
		from := problems.Point{float64(i / 100), float64(i / 10 % 10), float64(i % 10)}
		if r.Hold(from) != holds(from) {
			t.Fatalf("%v is judged wrongly", from)
		}
		if i%7 != 0 && !holds(from) {
			continue
		}
		x := slices.Clone(from)
		if r.Repair(x); !holds(x) || x[2] != math.Round(x[2]) || holds(from) && !slices.Equal(x, from) {
			t.Fatalf("%v became %v", from, x)
		}
	}
}

func TestRulesThatOnlyFractionsMeetAreRefused(t *testing.T) {
	rules := []string{"z >= 1", "x + y == 1", "x == y"}
	if _, err := over(share, rules...); err != nil {
		t.Errorf("two halves meet them, but got %v", err)
	}
	if _, err := over(digit, rules...); err == nil {
		t.Error("no whole numbers meet them, but they were taken")
	} else {
		testkit.Contains(t, err.Error(), `the rules "x + y == 1" and "x == y" together`)
	}
}
