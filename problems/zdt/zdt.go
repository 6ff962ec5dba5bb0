// Package zdt holds the six two-objective test problems of Zitzler, Deb and
// Thiele, "Comparison of multiobjective evolutionary algorithms: empirical
// results", Evolutionary Computation 8(2), 2000, where they are called T1 to T6.
package zdt

import (
	"math"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Function is one of the six problems.
type Function string

// The problems.
const (
	ZDT1 Function = "zdt1" // convex front
	ZDT2 Function = "zdt2" // concave front
	ZDT3 Function = "zdt3" // front in five pieces
	ZDT4 Function = "zdt4" // many local fronts
	ZDT5 Function = "zdt5" // deceptive, on bits
	ZDT6 Function = "zdt6" // unevenly covered front
)

// Options sets the size of a problem.
type Options struct {
	Variables int `yaml:"variables" doc:"The number of variables; for zdt5, 30 plus a multiple of 5."`
}

// ZDT5 reads its bits as one long group and then short ones.
const firstGroup, laterGroup = 30, 5

var definitions = map[Function]struct {
	variables  int
	objectives func(x []float64) (f1, f2 float64)
}{
	ZDT1: {30, zdt1}, ZDT2: {30, zdt2}, ZDT3: {30, zdt3}, ZDT4: {10, zdt4}, ZDT5: {80, zdt5}, ZDT6: {10, zdt6},
}

// Defaults returns the size that the paper uses.
func (f Function) Defaults() Options { return Options{Variables: definitions[f].variables} }

// New makes the problem.
func (f Function) New(o Options) (problems.Problem, error) {
	definition, ok := definitions[f]
	if !ok {
		return nil, formula.Unknown(f)
	}
	if err := f.checkSize(o.Variables); err != nil {
		return nil, err
	}
	d := formula.Pair(formula.Cube(o.Variables, 0, 1), definition.objectives)
	d.Bits = f == ZDT5
	if f == ZDT4 {
		copy(d.Box[1:], formula.Cube(o.Variables, -5, 5))
	}
	return d.Problem(string(f)), nil
}

func (f Function) checkSize(n int) error {
	if f == ZDT5 && (n <= firstGroup || n > formula.MaxVariables || (n-firstGroup)%laterGroup != 0) {
		return options.Errorf("variables", "zdt5 cannot have %d variables; use 35, 40, 45 and so on up to %d", n, formula.MaxVariables)
	}
	if n < 2 || n > formula.MaxVariables {
		return options.Errorf("variables", "%s cannot have %d variables; use from 2 to %d", f, n, formula.MaxVariables)
	}
	return nil
}

func zdt1(x []float64) (f1, f2 float64) {
	g := 1 + 9*formula.Mean(x[1:])
	return x[0], convex(x[0], g)
}

func zdt2(x []float64) (f1, f2 float64) {
	g := 1 + 9*formula.Mean(x[1:])
	return x[0], concave(x[0], g)
}

func zdt3(x []float64) (f1, f2 float64) {
	f1, f2 = zdt1(x)
	return f1, f2 - f1*math.Sin(10*math.Pi*f1)
}

func zdt4(x []float64) (f1, f2 float64) {
	g := 1.0
	for _, value := range x[1:] {
		g += 10 + value*value - 10*math.Cos(4*math.Pi*value)
	}
	return x[0], convex(x[0], g)
}

func zdt5(x []float64) (f1, f2 float64) {
	g := 0.0
	for start := firstGroup; start < len(x); start += laterGroup {
		if ones := formula.Sum(x[start : start+laterGroup]); ones < laterGroup {
			g += 2 + ones
		} else {
			g++
		}
	}
	f1 = 1 + formula.Sum(x[:firstGroup])
	return f1, g / f1
}

func zdt6(x []float64) (f1, f2 float64) {
	f1 = 1 - math.Exp(-4*x[0])*math.Pow(math.Sin(6*math.Pi*x[0]), 6)
	return f1, concave(f1, 1+9*math.Pow(formula.Mean(x[1:]), 0.25))
}

func convex(f1, g float64) float64 { return g * (1 - math.Sqrt(f1/g)) }

func concave(f1, g float64) float64 { return g - f1*f1/g }
