package domain_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

func array(name string, count int, v problems.Variable) (variables []problems.Variable) {
	for i := range count {
		v.Name, v.Array = fmt.Sprintf("%s[%d]", name, i), name
		variables = append(variables, v)
	}
	return variables
}

func sum(x []float64, f func(float64) float64) (total float64) {
	for _, value := range x {
		total += f(value)
	}
	return total
}

func plain(x float64) float64 { return x }

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-13*max(1, math.Abs(b)) }

var (
	share = problems.Variable{Kind: problems.Real, Max: 1}
	whole = problems.Variable{Kind: problems.Integer, Max: 99}
	bore  = problems.Variable{Kind: problems.Real, Catalog: []float64{20, 25, 32, 40, 50, 65, 80, 100}}
)

// Each case states its rules again in Go.
var ruleCases = []struct {
	name      string
	variables []problems.Variable
	rules     []string
	holds     func(x []float64) bool
}{
	{"shares", array("x", 3, share), []string{"sum(x) == 1"}, func(x []float64) bool { return near(sum(x, plain), 1) }},
	{"many shares", array("x", 100, share), []string{"sum(x) == 1"}, func(x []float64) bool { return near(sum(x, plain), 1) }},
	{"corner", array("x", 10, share), []string{"sum(x) <= 1"}, func(x []float64) bool { return sum(x, plain) <= 1+1e-15 }},
	{"rising", array("x", 20, share), []string{"x[:-1] < x[1:]"}, func(x []float64) bool {
		return slices.IsSorted(x) && len(slices.Compact(slices.Clone(x))) == len(x)
	}},
	{"two equalities", array("x", 5, share), []string{"sum(x) == 1", "sum(x * [1, 2, 3, 4, 5]) == 2", "x[0] <= 0.5", "2 * sum(x) >= 2"},
		func(x []float64) bool {
			return near(sum(x, plain), 1) && near(x[0]+2*x[1]+3*x[2]+4*x[3]+5*x[4], 2) && x[0] <= 0.5
		}},
	{"tenths", array("x", 5, problems.Variable{Kind: problems.Real, Max: 1, Step: 0.1}), []string{"sum(x) == 1"},
		func(x []float64) bool { return near(sum(x, plain), 1) }},
	{"knapsack", array("x", 4, whole), []string{"sum(x * [3, 5, 7, 11]) == 500"}, func(x []float64) bool { return 3*x[0]+5*x[1]+7*x[2]+11*x[3] == 500 }},
	{"narrowing pipes", array("x", 8, bore), []string{"x[1:] <= x[:-1]", "sum(x^2) <= 20000"}, func(x []float64) bool {
		return slices.IsSortedFunc(x, func(a, b float64) int { return int(b - a) }) && sum(x, func(d float64) float64 { return d * d }) <= 20000
	}},
	{"switches", array("x", 30, problems.Variable{Kind: problems.Boolean}), []string{"sum(x) == 4", "not (x[0] and x[1])"},
		func(x []float64) bool { return sum(x, plain) == 4 && x[0]+x[1] < 2 }},
	{"few assets", array("x", 12, share), []string{"sum(x) == 1", "count(x > 0) <= 3"},
		func(x []float64) bool { return near(sum(x, plain), 1) && sum(x, math.Ceil) <= 3 }},
	{"small ball", array("x", 3, share), []string{"sum((x - 0.3)^2) <= 0.006^2"},
		func(x []float64) bool {
			return sum(x, func(v float64) float64 { return (v - 0.3) * (v - 0.3) }) <= 0.006*0.006
		}},
	{"circle", array("x", 2, share), []string{"hypot(x[0], x[1]) == 0.8"}, func(x []float64) bool { return math.Abs(math.Hypot(x[0], x[1])-0.8) < 1e-12 }},
	{"islands", array("x", 3, share), []string{"sin(40 * x) > 0.9995"},
		func(x []float64) bool { return min(math.Sin(40*x[0]), math.Sin(40*x[1]), math.Sin(40*x[2])) > 0.9995 }},
	{"either end", array("x", 2, share), []string{"x < 0.0005 or x > 0.9995"}, func(x []float64) bool { return min(math.Abs(x[0]-0.5), math.Abs(x[1]-0.5)) > 0.4995 }},
	{"all different", array("x", 8, problems.Variable{Kind: problems.Integer, Max: 7}), []string{"sum(2^x) == 255"},
		func(x []float64) bool {
			return slices.Equal(slices.Sorted(slices.Values(x)), []float64{0, 1, 2, 3, 4, 5, 6, 7})
		}},
	{"decades", array("x", 3, problems.Variable{Kind: problems.Real, Min: 1e-9, Max: 1e3, Log: true}), []string{"sum(x) <= 1e-6", "x[0] / x[1] >= 10"},
		func(x []float64) bool { return sum(x, plain) <= 1e-6 && x[0]/x[1] >= 10-1e-12 }},
	{"plants", append([]problems.Variable{{Name: "fuel", Kind: problems.Choice, Values: []string{"none", "gas", "wood"}}, {Name: "y", Kind: problems.Real, Max: 0.5}},
		array("x", 2, problems.Variable{Kind: problems.Real, Max: 1, When: []problems.Condition{{Values: []float64{1, 2}}}})...),
		[]string{"y + sum(x) == 1", `fuel != "gas" or x[0] <= 0.1`},
		func(x []float64) bool { return near(sum(x[1:], plain), 1) && x[0] != 0 && (x[0] != 1 || x[2] <= 0.1) }},
}

func TestEveryDesignMeetsTheRules(t *testing.T) {
	for _, c := range ruleCases {
		t.Run(c.name, func(t *testing.T) {
			spec := problems.Spec{Variables: c.variables, Rules: c.rules}
			d, err := domain.New(spec)
			if err != nil {
				t.Fatal(err)
			}
			const count = 30
			cube, rng, distinct := space.New(d.Searched), random.New(1), map[string]bool{}
			for range count {
				x := cube.Sample(rng)
				again := slices.Clone(x)
				d.Design(x)
				d.Design(again)
				if err := spec.CheckPoint(x); err != nil || !c.holds(x) || !slices.Equal(x, again) {
					t.Fatalf("got %v, then %v: %v", x, again, err)
				}
				distinct[fmt.Sprintf("%.6g", x)] = true
			}
			if len(distinct) < count*2/3 {
				t.Errorf("only %d of %d designs differ", len(distinct), count)
			}
		})
	}
}

func BenchmarkDesign(b *testing.B) {
	for _, c := range ruleCases {
		b.Run(c.name, func(b *testing.B) {
			d, err := domain.New(problems.Spec{Variables: c.variables, Rules: c.rules})
			if err != nil {
				b.Fatal(err)
			}
			cube, rng, distinct := space.New(d.Searched), random.New(1), map[string]bool{}
			for b.Loop() {
				x := cube.Sample(rng)
				if d.Design(x); !c.holds(x) {
					b.Fatalf("%v breaks a rule", x)
				}
				distinct[fmt.Sprint(x)] = true
			}
			b.ReportMetric(float64(len(distinct))/float64(b.N), "distinct")
		})
	}
}

func TestRepairsDoNotPileUpOnTheEdge(t *testing.T) {
	d, err := domain.New(problems.Spec{Variables: array("x", 6, share), Rules: []string{"sum(x) <= 1"}})
	if err != nil {
		t.Fatal(err)
	}
	cube, rng, inside := space.New(d.Searched), random.New(1), 0
	for range 100 {
		x := cube.Sample(rng)
		if d.Design(x); sum(x, plain) < 0.999 {
			inside++
		}
	}
	if inside < 30 || inside > 90 {
		t.Errorf("%d of 100 designs lie inside the face, want some of each kind", inside)
	}
}

func TestAConflictNamesItsRules(t *testing.T) {
	for want, rules := range map[string][]string{
		`the rules "x[0] + x[1] >= 150" and "x[1] <= 40" together`: {"x[2] <= x[0]", "x[0] + x[1] >= 150", "x[1] <= 40"},
		`the rule "2 * x[0] == 7"`:                                 {"x[1] > 5", "2 * x[0] == 7"},
		`the rule "1 > 2"`:                                         {"1 > 2"},
	} {
		if _, err := domain.New(problems.Spec{Variables: array("x", 3, whole), Rules: rules}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
