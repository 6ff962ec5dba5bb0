// Package dtlz holds the test problems of Deb, Thiele, Laumanns and Zitzler,
// "Scalable test problems for evolutionary multiobjective optimization", 2005.
package dtlz

import (
	"cmp"
	"math"

	"github.com/manyfront/manyfront/internal/study/options"
	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Function is one of the seven problems.
type Function string

// The problems.
const (
	DTLZ1 Function = "dtlz1" // a plane, behind many local fronts
	DTLZ2 Function = "dtlz2" // a sphere
	DTLZ3 Function = "dtlz3" // a sphere, behind many local fronts
	DTLZ4 Function = "dtlz4" // a sphere, unevenly covered
	DTLZ5 Function = "dtlz5" // a curve
	DTLZ6 Function = "dtlz6" // a curve that is hard to reach
	DTLZ7 Function = "dtlz7" // separate patches
)

// Options sets the size of a problem.
type Options struct {
	Variables  int `yaml:"variables" doc:"The number of variables, at least that of the objectives."`
	Objectives int `yaml:"objectives" doc:"The number of objectives."`
}

// The first len(f)-1 variables are the position on the front; the rest set the distance from it.
var definitions = map[Function]struct {
	variables  int
	objectives func(f, position, distance []float64)
}{
	DTLZ1: {7, dtlz1},
	DTLZ2: {12, func(f, position, distance []float64) { sphere(f, position, bowl(distance)) }},
	DTLZ3: {12, func(f, position, distance []float64) { sphere(f, position, ripples(distance)) }},
	DTLZ4: {12, dtlz4},
	DTLZ5: {12, func(f, position, distance []float64) { curve(f, position, bowl(distance)) }},
	DTLZ6: {12, func(f, position, distance []float64) { curve(f, position, cusp(distance)) }},
	DTLZ7: {22, dtlz7},
}

// Defaults returns the size that the paper uses.
func (f Function) Defaults() Options {
	return Options{Variables: definitions[f].variables, Objectives: 3}
}

// New makes the problem.
func (f Function) New(o Options) (problems.Problem, error) {
	definition, ok := definitions[f]
	if !ok {
		return nil, formula.Unknown(f)
	}
	if err := cmp.Or(
		options.InRange("objectives", o.Objectives, 2, formula.MaxObjectives),
		options.InRange("variables", o.Variables, o.Objectives, formula.MaxVariables),
	); err != nil {
		return nil, err
	}
	return formula.Definition{
		Box:        formula.Cube(o.Variables, 0, 1),
		Objectives: o.Objectives,
		Evaluate:   func(x, y []float64) { definition.objectives(y, x[:len(y)-1], x[len(y)-1:]) },
	}.Problem(string(f)), nil
}

func dtlz1(f, position, distance []float64) {
	formula.Plane(f, position)
	scale(f, (1+ripples(distance))/2)
}

func dtlz4(f, position, distance []float64) {
	biased := make([]float64, len(position))
	for i, p := range position {
		biased[i] = math.Pow(p, 100)
	}
	sphere(f, biased, bowl(distance))
}

func dtlz7(f, position, distance []float64) {
	copy(f, position)
	last := float64(len(f)) * (2 + 9*formula.Mean(distance))
	for _, p := range position {
		last -= p * (1 + math.Sin(3*math.Pi*p))
	}
	f[len(f)-1] = last
}

func sphere(f, position []float64, g float64) {
	formula.Shape(f, position, formula.Cosine, formula.Sine)
	scale(f, 1+g)
}

// curve closes every angle but the first in on 45° as g falls to zero.
func curve(f, position []float64, g float64) {
	angles := make([]float64, len(position))
	for i, p := range position {
		angles[i] = (1 + 2*g*p) / (2 * (1 + g))
	}
	angles[0] = position[0]
	sphere(f, angles, g)
}

func scale(f []float64, factor float64) {
	for i := range f {
		f[i] *= factor
	}
}

func bowl(distance []float64) (g float64) {
	for _, d := range distance {
		g += formula.Square(d - 0.5)
	}
	return g
}

func ripples(distance []float64) (g float64) {
	for _, d := range distance {
		g += 1 + formula.Square(d-0.5) - math.Cos(20*math.Pi*(d-0.5))
	}
	return 100 * g
}

func cusp(distance []float64) (g float64) {
	for _, d := range distance {
		g += math.Pow(d, 0.1)
	}
	return g
}
