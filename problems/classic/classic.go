// Package classic holds early test problems without constraints: Van
// Veldhuizen's MOP1 to MOP7, and those with which Zitzler, Laumanns and Thiele
// tested SPEA2. The formulas are in docs/reference/problems.md.
package classic

import (
	"math"

	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Function is one of the problems of a fixed size.
type Function string

// The problems of a fixed size.
const (
	Schaffer Function = "schaffer" // two parabolas
	MOP1     Function = "mop1"     // Schaffer's, on a wider range
	MOP3     Function = "mop3"     // Poloni's
	MOP5     Function = "mop5"     // Viennet's third, on his own bounds
	MOP6     Function = "mop6"     // Deb's front in four pieces
	MOP7     Function = "mop7"     // Viennet's second
)

var definitions = map[Function]formula.Definition{
	Schaffer: formula.Pair(formula.Cube(1, -1e3, 1e3), schaffer),
	MOP1:     formula.Pair(formula.Cube(1, -1e5, 1e5), schaffer),
	MOP3:     formula.Pair(formula.Cube(2, -3.1416, 3.1416), poloni),
	MOP5:     {Box: formula.Cube(2, -3, 3), Objectives: 3, Evaluate: mop5},
	MOP6:     formula.Pair(formula.Cube(2, 0, 1), func(x []float64) (f1, f2 float64) { return formula.FourPieces(x[0], 1+10*x[1]) }),
	MOP7:     {Box: formula.Cube(2, -400, 400), Objectives: 3, Evaluate: mop7},
}

// New makes the problem.
func (f Function) New() (problems.Problem, error) { return formula.Lookup(definitions, f) }

func schaffer(x []float64) (f1, f2 float64) { return x[0] * x[0], formula.Square(x[0] - 2) }

var poloniA1, poloniA2 = poloniTerms(1, 2)

func poloni(x []float64) (f1, f2 float64) {
	b1, b2 := poloniTerms(x[0], x[1])
	return 1 + formula.Square(poloniA1-b1) + formula.Square(poloniA2-b2), formula.Square(x[0]+3) + formula.Square(x[1]+1)
}

func poloniTerms(x, y float64) (b1, b2 float64) {
	sinX, cosX := math.Sincos(x)
	sinY, cosY := math.Sincos(y)
	return 0.5*sinX - 2*cosX + sinY - 1.5*cosY, 1.5*sinX - cosX + 2*sinY - 0.5*cosY
}

func mop5(point, f []float64) {
	x, y := point[0], point[1]
	r := x*x + y*y
	f[0] = r/2 + math.Sin(r)
	f[1] = formula.Square(3*x-2*y+4)/8 + formula.Square(x-y+1)/27 + 15
	f[2] = 1/(r+1) - 1.1*math.Exp(-r)
}

func mop7(point, f []float64) {
	x, y := point[0], point[1]
	f[0] = formula.Square(x-2)/2 + formula.Square(y+1)/13 + 3
	f[1] = formula.Square(x+y-3)/36 + formula.Square(y-x+2)/8 - 17
	f[2] = formula.Square(x+2*y-1)/175 + formula.Square(2*y-x)/17 - 13
}
