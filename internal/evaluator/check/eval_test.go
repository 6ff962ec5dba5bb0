package check

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

var spec = problems.Spec{
	Variables: []problems.Variable{
		{Name: "x", Kind: problems.Real, Min: -1, Max: 1},
		{Name: "alloy", Kind: problems.Choice, Values: []string{"steel", `cast, "grey" iron`}},
		{Name: "coated", Kind: problems.Boolean},
	},
	Objectives:  []problems.Objective{{Name: "f", Maximize: true}},
	Constraints: []problems.Constraint{{Name: "g", Max: new(5.0)}},
}

func TestRun(t *testing.T) {
	model := work.FromProblem(problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		if x[0] == 1 {
			return problems.Outcome{}, errors.New("diverged")
		}
		return problems.Outcome{Objectives: []float64{x[0]}, Constraints: []float64{10*x[1] + x[2]}}, nil
	}))
	for _, c := range []struct {
		in, out, fault string
		input          bool
	}{
		{in: "\ufeff0.25 steel true\r\n\n# note\n-1e-3, \"cast, \"\"grey\"\" iron\",0\n", out: "0.25 1\n-0.001 10\n"},
		{in: "0 steel 0\n2 steel 0\n", out: "0 0\n", fault: `line 2: variable "x" is 2; it must be from -1 to 1`, input: true},
		{in: "0,5 steel 0", fault: "line 1: there are 4 values", input: true},
		{in: "#0 steel 0\n#TODO more\n#N/A,steel,0", fault: `line 3: variable "x" is "#N/A"`, input: true},
		{in: "#DIV/0! steel 0", fault: "which is not a number", input: true},
		{in: "0,,steel,0", fault: "a value is missing", input: true},
		{in: "0 tin 0", fault: `no value "tin"`, input: true},
		{in: strings.Repeat("1", maxLineBytes+1), fault: "line 1: it is longer", input: true},
		{in: "1 steel 0", fault: "line 1 failed: diverged"},
	} {
		var out strings.Builder
		err := Eval(model, 0, strings.NewReader(c.in), &out)
		if out.String() != c.out || (err == nil) != (c.fault == "") || errors.Is(err, ErrInput) != c.input ||
			err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%.40q gave %q and %v; want %q and %q", c.in, out.String(), err, c.out, c.fault)
		}
	}
}

func FuzzParsePoint(f *testing.F) {
	f.Add(`0.5 "steel" yes`)
	f.Add(`nan " 1`)
	f.Fuzz(func(t *testing.T, line string) {
		if point, err := parsePoint(&spec, line); err == nil && spec.CheckPoint(point) != nil {
			t.Errorf("%q gave the bad point %v", line, point)
		}
	})
}
