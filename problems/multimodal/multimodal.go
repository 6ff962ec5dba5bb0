// Package multimodal holds test problems with several local or equivalent
// Pareto sets. The formulas, the sets and their sources are in docs/reference/problems.md.
package multimodal

import (
	"math"

	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Function is one of the problems.
type Function string

// The problems.
const (
	SinCos     Function = "sincos"     // three local fronts on a spiral
	Himmelblau Function = "himmelblau" // four local fronts
	Camelback  Function = "camelback"  // one objective, six minima
	// PECRA is a reconstruction: it has the Pareto set that the PECRA paper
	// reports, but the paper prints neither its f2 nor its bounds.
	PECRA   Function = "pecra"
	MMF10   Function = "mmf10" // MMF10 to MMF12 are from the CEC 2019 multimodal suite
	MMF11   Function = "mmf11"
	MMF12   Function = "mmf12"
	IDMPT1e Function = "idmp-t1e" // IDMP_e is by Li et al., after Liu et al.
	IDMPT2e Function = "idmp-t2e"
	IDMPT3e Function = "idmp-t3e"
	IDMPT4e Function = "idmp-t4e"
)

var definitions = map[Function]formula.Definition{
	SinCos:     formula.Pair(formula.Cube(1, 0, 20), sinCos),
	Himmelblau: formula.Pair(formula.Cube(2, -5, 5), himmelblau),
	Camelback:  {Box: []formula.Range{{-3, 3}, {-2, 2}}, Objectives: 1, Evaluate: camelback},
	PECRA:      formula.Pair(formula.Cube(1, 0, 24), pecra),
	MMF10:      formula.Pair(formula.Cube(2, 0.1, 1.1), mmf10),
	MMF11:      formula.Pair(formula.Cube(2, 0.1, 1.1), func(x []float64) (f1, f2 float64) { return x[0], troughs(x[1]) / x[0] }),
	MMF12:      formula.Pair(formula.Cube(2, 0, 1), func(x []float64) (f1, f2 float64) { return formula.FourPieces(x[0], troughs(x[1])) }),
	IDMPT1e:    idmp(t1e),
	IDMPT2e:    idmp(t2e),
	IDMPT3e:    idmp(t3e),
	IDMPT4e:    idmp(t4e),
}

// New makes the problem.
func (f Function) New() (problems.Problem, error) { return formula.Lookup(definitions, f) }

func sinCos(x []float64) (f1, f2 float64) {
	radius := 1 + x[0]/20
	return radius * math.Sin(x[0]), radius * math.Cos(x[0])
}

func himmelblau(x []float64) (f1, f2 float64) {
	h := func(x, y float64) float64 { return (formula.Square(x*x+y-11)+formula.Square(x+y*y-7))/200 - 5 }
	return h(x[0], x[1]), h(2*x[0], 2*x[1])
}

func camelback(x, f []float64) {
	xx, yy := x[0]*x[0], x[1]*x[1]
	f[0] = (4-2.1*xx+xx*xx/3)*xx + x[0]*x[1] + (4*yy-4)*yy
}

func pecra(x []float64) (f1, f2 float64) {
	t := math.Mod(x[0], 2*math.Pi)
	if t < math.Pi {
		return math.Sin(x[0]), 4/math.Pi*math.Abs(t-math.Pi/2) - 2
	}
	return math.Sin(x[0]), 2/math.Pi*math.Abs(t-3*math.Pi/2) - 1
}

func mmf10(x []float64) (f1, f2 float64) {
	g := 2 - math.Exp(-formula.Square((x[1]-0.2)/0.004)) - 0.8*math.Exp(-formula.Square((x[1]-0.6)/0.4))
	return x[0], g / x[0]
}

// troughs follows the suite's code, which has log10 where its report prints log.
func troughs(y float64) float64 {
	return 2 - math.Exp(-2*math.Ln2/math.Ln10*formula.Square((y-0.1)/0.8))*math.Pow(math.Sin(2*math.Pi*y), 6)
}

// idmp defines a problem by how far a point is off the left and the right
// Pareto set, and by the lift that makes a set only local.
func idmp(terms func(x1, x2 float64) (left, right, lift float64)) formula.Definition {
	return formula.Pair(formula.Cube(2, -1, 1), func(x []float64) (f1, f2 float64) {
		left, right, lift := terms(x[0], x[1])
		return min(math.Abs(x[0]+0.6)+left, math.Abs(x[0]-0.4)+right) + lift,
			min(math.Abs(x[0]+0.4)+left, math.Abs(x[0]-0.6)+right) + lift
	})
}

func t1e(_, x2 float64) (left, right, lift float64) {
	return math.Abs(x2 + 0.5), 3 * math.Abs(x2-0.5), liftIf(x2 > 0)
}

func t2e(_, x2 float64) (left, right, lift float64) {
	return 100 * formula.Square(x2+0.5), 100 * math.Pow(math.Abs(x2-0.5), 1.6), liftIf(x2 > 0)
}

func t3e(x1, x2 float64) (left, right, lift float64) {
	return wave(x2 + 0.5), 100 * formula.Square(x2-0.5+0.4*(x1-0.5)), liftIf(x1 > 0)
}

func t4e(x1, x2 float64) (left, right, lift float64) {
	return wave(x2 + 0.5), wave(2 * (x2 - 0.5)), liftIf(x1 > 0) + liftIf(x2 > 0.2)
}

func wave(turns float64) float64 { return 100 * (1 - math.Cos(2*math.Pi*turns)) }

func liftIf(condition bool) float64 {
	if condition {
		return 0.01
	}
	return 0
}
