package formula_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/formula"
)

// sample declares some inputs, and returns a function that computes a node from their values.
func sample() (*formula.Program, func(formula.Node) *formula.State) {
	p, values := formula.NewProgram(), map[formula.Node]float64{}
	for _, input := range []struct {
		name  string
		value float64
	}{{"a", 3}, {"b", 4}, {"zero", 0}, {"x[0]", 1}, {"x[1]", 2}, {"x[2]", 6}, {"wing.x[0]", 7}, {"flow-rate", 5}, {"größe", 9}, {"count", 2}} {
		values[p.Number(input.name)] = input.value
	}
	values[p.Boolean("on")] = 1
	values[p.Choice("grade", []string{"low", "mid", "high"}, true)] = 1
	values[p.Choice("fuel", []string{"gas", "wood"}, false)] = 1
	p.Withhold("cost", "comes later")
	return p, func(node formula.Node) *formula.State {
		state, plan := p.NewState(), p.Plan(node)
		for input, value := range values {
			state.Set(input, value)
		}
		state.Run(&plan)
		return state
	}
}

var values = map[string]float64{
	"a + 2 * b - 1": 10, "7 / 2": 3.5, "-a^2": -9, "2 ** 3 ** 2": 512, "-7 % 3": 2, "hypot(a, b)": 5, "1e3 + .5": 1000.5,
	"sqrt(größe) + `flow-rate`": 8, "`größe` + `a`": 12, "wing.x[0] + `wing.x[0]`": 14, "count * 2": 4, "cos(pi)": -1,
	"sum(x)": 9, "mean(x)": 3, "prod(x)": 12, "min(x)": 1, "max(x, 8, a)": 8, "len(x)": 3, "x[-1]": 6, "x[len(x) - 2]": 2,
	"sum(x * [1, 10, 100])": 621, "sum(x[1:] - x[:-1])": 5, "sum(abs(x - 2))": 5, "count(x > 1)": 2, "sum(a, b, x)": 16,
	"if(a < b, 1, 2)": 1, "a > b ? 1 : 2": 2, "if a > b { 1 } else { 2 }": 2, "if(zero == 0, 5, 1 / zero)": 5,
	"zero != 0 and a / zero > 1": 0, "zero == 0 or a / zero > 1": 1, "1 < a < b": 1, "not (a < b)": 0, "on * 3": 3, "on == true": 1,
	`grade >= "mid"`: 1, `grade > 'mid'`: 0, `fuel in ["wood"]`: 1, `fuel not in ["gas", "wood"]`: 0, "a in [1, 3]": 1,
	"0.1 + 0.2 <= 0.3": 1, "a / 10 > 0.1 + 0.2": 0, "a / 10 == 0.1 + 0.2": 1, "a <= 3 - 1e-11": 0, "all(x > 0) and any(x > 5)": 1,
	"(a + 1000.3) - 1003.2 >= 0.1": 1, "abs(1003.2 - (a + 1000.3)) >= 0.1": 1, "abs(a / 10 - 0.1 - 0.2) == 0": 1,
}

func TestValues(t *testing.T) {
	for text, want := range values {
		p, at := sample()
		node, err := p.Define("y", text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := at(node).Value(node); got != want {
			t.Errorf("%s = %v, want %v", text, got, want)
		}
	}
}

func TestAFailureIsExplained(t *testing.T) {
	for text, want := range map[string]string{
		"1 / (a / zero)": "division by zero", "min(1, a / zero)": "division by zero", "if(1 / zero > 0, 1, 2)": "division by zero",
		"1 / 0": "division by zero", "sqrt(-a) ^ 0": "sqrt(-3) is not", "log(zero)": "log(0) is not", "a * 1e308": "too large",
	} {
		p, at := sample()
		node, err := p.Define("y", text)
		if err != nil {
			t.Fatal(err)
		}
		if state := at(node); !math.IsNaN(state.Value(node)) || !strings.Contains(state.Explain(node), want) {
			t.Errorf("%s = %v because %q, want %q", text, state.Value(node), state.Explain(node), want)
		}
	}
}

var mistakes = []struct {
	text   string
	offset int
	want   string
}{
	{"a + grad", 4, `did you mean "grade"`}, {"größe + wing.y[0]", 8, `did you mean "wing.x[0]"`}, {"flow-rate", 0, "`flow-rate`"},
	{"1 + sqr(a)", 4, `did you mean "sqrt"`}, {"a = 1", 2, "write =="}, {"(a + b", 5, "ends too soon"}, {"a // 2", 2, "floor(a / b)"},
	{"x[3]", 2, "elements 0 to 2"}, {"x[a]", 2, "fixed whole number"}, {"x + 1", 0, "3 values"}, {"sum(x + [1, 2])", 6, "equally long"},
	{`fuel < "gas"`, 5, "no order"}, {`fuel == "wod"`, 5, `did you mean "wood"`}, {"fuel + 1", 5, "not a number"}, {`"a" + 1`, 4, "backquotes"},
	{"a and b", 2, "needs a condition"}, {"2 * cost", 4, "comes later"}, {"", 0, "empty"}, {"sqrt(a, b)", 0, "takes 1 value"},
	{"1..1000000000", 1, "no operator"}, {"now()", 0, "no function"}, {"let y = 1; y", 4, "no meaning"},
	{strings.Repeat("a+", 40_000), 0, "more than 65536 bytes"},
}

func TestMistakes(t *testing.T) {
	for _, m := range mistakes {
		p, _ := sample()
		_, err := p.Define("y", m.text)
		if fault, ok := errors.AsType[*formula.Error](err); !ok || fault.Offset != m.offset || !strings.Contains(err.Error(), m.want) {
			t.Errorf("%.40s: got %v, want %q after %d characters", m.text, err, m.want, m.offset)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	// Each level of a chained comparison holds the one inside it twice.
	text := strings.Repeat("0 < (", 40) + "a" + strings.Repeat(") < 2", 40)
	p, _ := sample()
	if _, err := p.Conditions(text); err == nil || !strings.Contains(err.Error(), "1,000,000 parts") {
		t.Errorf("got %v", err)
	}
}

func TestGradient(t *testing.T) {
	p, at := sample()
	node, err := p.Define("y", "a^2 * b + a / b - sqrt(b) + max(a, 1) + if(on, b, 0)")
	if err != nil {
		t.Fatal(err)
	}
	plan := p.Plan(node)
	got := at(node).Gradient(nil, node, &plan)
	for i, want := range []float64{24 + 0.25 + 1, 9 - 3.0/16 - 0.25 + 1, 0} {
		if math.Abs(got[i]-want) > 1e-6 {
			t.Errorf("slope %d is %v, want %v", i, got[i], want)
		}
	}
}

func FuzzFormula(f *testing.F) {
	for text := range values {
		f.Add(text)
	}
	for _, m := range mistakes {
		f.Add(m.text[:min(len(m.text), 100)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, at := sample()
		nodes, err := p.Conditions(text)
		for _, node := range nodes {
			state, plan := at(node), p.Plan(node)
			for _, demand := range state.Demands(nil, node, func(int) int { return -1 }) {
				state.Gradient(nil, demand.Node, &plan)
			}
		}
		if err != nil {
			var node formula.Node
			node, err = p.Define("y", text)
			nodes = []formula.Node{node}
		}
		if err != nil {
			if fault, ok := errors.AsType[*formula.Error](err); !ok || fault.Offset > len(text) || fault.Error() == "" {
				t.Fatalf("the error has no place in the text: %v", err)
			}
			return
		}
		for _, node := range nodes {
			state := at(node)
			if value := state.Value(node); math.IsInf(value, 0) || math.IsNaN(value) && state.Explain(node) == "" {
				t.Fatalf("the value is %v, for no reason", value)
			}
		}
	})
}
