// Package wfg holds the test problems of Huband, Hingston, Barone and While,
// "A review of multiobjective test problems and a scalable test problem
// toolkit", IEEE Transactions on Evolutionary Computation 10(5), 2006.
package wfg

import (
	"math"
	"strconv"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Function is one of the nine problems.
type Function string

// The problems. From WFG4 on, the front is part of an ellipsoid.
const (
	WFG1 Function = "wfg1" // biased, with flat regions
	WFG2 Function = "wfg2" // front in pieces
	WFG3 Function = "wfg3" // linear front
	WFG4 Function = "wfg4" // many local fronts
	WFG5 Function = "wfg5" // deceptive
	WFG6 Function = "wfg6" // not separable
	WFG7 Function = "wfg7" // position biased by distance
	WFG8 Function = "wfg8" // distance biased by position
	WFG9 Function = "wfg9" // biased, deceptive and not separable
)

// Options sets the size of a problem.
type Options struct {
	Variables  int `yaml:"variables" doc:"The number of variables, more than k; for wfg2 and wfg3, by an even number."`
	Objectives int `yaml:"objectives" doc:"The number of objectives."`
	K          int `yaml:"k" doc:"How many variables set the position on the front: a multiple of objectives - 1."`
}

// A definition transforms the variables in place, of which the first k are the
// position; reduces each group of them to one number; and maps those onto the front.
type definition struct {
	transform func(y []float64, k int) []float64
	reduce    func(group []float64, offset int) float64
	shape     func(f, position []float64)
}

var definitions = map[Function]definition{
	WFG1: {wfg1, weightedMean, mixed},
	WFG2: {wfg2, mean, disconnected},
	WFG3: {wfg2, mean, formula.Plane},
	WFG4: {wfg4, mean, concave},
	WFG5: {wfg5, mean, concave},
	WFG6: {shiftDistance, entangle, concave},
	WFG7: {wfg7, mean, concave},
	WFG8: {wfg8, mean, concave},
	WFG9: {wfg9, entangle, concave},
}

// Defaults returns the paper's 24 variables, of which 4 are the position, with 3 objectives.
func (Function) Defaults() Options { return Options{Variables: 24, Objectives: 3, K: 4} }

// New makes the problem.
func (f Function) New(o Options) (problems.Problem, error) {
	d, ok := definitions[f]
	if !ok {
		return nil, formula.Unknown(f)
	}
	if err := f.check(o); err != nil {
		return nil, err
	}
	box := make([]formula.Range, o.Variables)
	for i := range box {
		box[i][1] = extent(i)
	}
	return formula.Definition{
		Box:        box,
		Objectives: o.Objectives,
		Identity:   map[string]string{"k": strconv.Itoa(o.K)},
		Evaluate:   func(x, y []float64) { d.evaluate(x, y, o.K, f == WFG3) },
	}.Problem(string(f)), nil
}

func (f Function) check(o Options) error {
	if err := options.InRange("objectives", o.Objectives, 2, formula.MaxObjectives); err != nil {
		return err
	}
	if groups := o.Objectives - 1; o.K < 1 || o.K >= formula.MaxVariables || o.K%groups != 0 {
		return options.Errorf("k", "%d does not suit %d objectives; use a multiple of %d, such as %d, below the number of variables",
			o.K, o.Objectives, groups, 2*groups)
	}
	if err := options.InRange("variables", o.Variables, o.K+1, formula.MaxVariables); err != nil {
		return err
	}
	if (f == WFG2 || f == WFG3) && (o.Variables-o.K)%2 != 0 {
		return options.Errorf("variables", "%s pairs the variables after the first k = %d; use %d", f, o.K, o.Variables+1)
	}
	return nil
}

// extent is the range of variable i, and of objective i on the front.
func extent(i int) float64 { return 2 * float64(i+1) }

func (d definition) evaluate(x, f []float64, k int, degenerate bool) {
	scratch := make([]float64, len(x)+len(f)-1)
	y, position := scratch[:len(x)], scratch[len(x):]
	for i, value := range x {
		y[i] = value / extent(i)
	}
	y = d.transform(y, k)
	distance := d.reduce(y[k:], k)
	size := k / len(position)
	for i := range position {
		position[i] = d.reduce(y[i*size:(i+1)*size], i*size)
		if degenerate && i > 0 {
			position[i] = distance*(position[i]-0.5) + 0.5
		}
	}
	d.shape(f, position)
	for i := range f {
		f[i] = distance + extent(i)*f[i]
	}
}

func concave(f, position []float64) { formula.Shape(f, position, formula.Sine, formula.Cosine) }

func convex(f, position []float64) {
	formula.Shape(f, position,
		func(p float64) float64 { return 1 - formula.Cosine(p) },
		func(p float64) float64 { return 1 - formula.Sine(p) })
}

func mixed(f, position []float64) {
	convex(f, position)
	p := position[0]
	f[len(f)-1] = 1 - p + math.Sin(10*math.Pi*p)/(10*math.Pi)
}

func disconnected(f, position []float64) {
	convex(f, position)
	p := position[0]
	f[len(f)-1] = 1 - p*formula.Square(math.Cos(5*math.Pi*p))
}
