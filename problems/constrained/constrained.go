// Package constrained holds test problems with constraints. Each constraint
// holds at or below zero, and is scaled as in pymoo, so that results compare.
package constrained

import (
	"math"

	"github.com/manyfront/manyfront/problems"
	"github.com/manyfront/manyfront/problems/internal/formula"
)

// A Function is one of the problems.
type Function string

// The problems.
const (
	BNH        Function = "bnh"         // Binh and Korn 1997
	OSY        Function = "osy"         // Osyczka and Kundu 1995
	SRN        Function = "srn"         // Srinivas and Deb 1994
	TNK        Function = "tnk"         // Tanaka et al. 1995
	WeldedBeam Function = "welded_beam" // Deb and Sundar 2006
	CarSide    Function = "carside"     // Jain and Deb 2014
)

var definitions = map[Function]formula.Definition{
	BNH: {Box: []formula.Range{{0, 5}, {0, 3}}, Objectives: 2, Constraints: 2, Evaluate: bnh},
	OSY: {Box: []formula.Range{{0, 10}, {0, 10}, {1, 5}, {0, 6}, {1, 5}, {0, 10}}, Objectives: 2, Constraints: 6, Evaluate: osy},
	SRN: {Box: formula.Cube(2, -20, 20), Objectives: 2, Constraints: 2, Evaluate: srn},
	TNK: {Box: []formula.Range{{0, math.Pi}, {1e-30, math.Pi}}, Objectives: 2, Constraints: 2, Evaluate: tnk},
	WeldedBeam: {
		Box:        []formula.Range{{0.125, 5}, {0.1, 10}, {0.1, 10}, {0.125, 5}},
		Objectives: 2, Constraints: 4, Evaluate: weldedBeam,
	},
	CarSide: {
		Box:        []formula.Range{{0.5, 1.5}, {0.45, 1.35}, {0.5, 1.5}, {0.5, 1.5}, {0.875, 2.625}, {0.4, 1.2}, {0.4, 1.2}},
		Objectives: 3, Constraints: 10, Evaluate: carSide,
	},
}

// New makes the problem.
func (f Function) New() (problems.Problem, error) { return formula.Lookup(definitions, f) }

// apart returns the squared distance of (x[0], x[1]) from (a, b).
func apart(x []float64, a, b float64) float64 { return formula.Square(x[0]-a) + formula.Square(x[1]-b) }

func bnh(x, y []float64) {
	y[0], y[1] = 4*apart(x, 0, 0), apart(x, 5, 5)
	y[2], y[3] = apart(x, 5, 0)/25-1, 1-apart(x, 8, -3)/7.7
}

func osy(x, y []float64) {
	y[0] = -(25*formula.Square(x[0]-2) + apart(x[1:], 2, 1) + apart(x[3:], 4, 1))
	y[1] = apart(x, 0, 0) + apart(x[2:], 0, 0) + apart(x[4:], 0, 0)
	copy(y[2:], []float64{
		(2 - x[0] - x[1]) / 2,
		(x[0] + x[1] - 6) / 6,
		(x[1] - x[0] - 2) / 2,
		(x[0] - 3*x[1] - 2) / 2,
		(formula.Square(x[2]-3) + x[3] - 4) / 4,
		(4 - formula.Square(x[4]-3) - x[5]) / 4,
	})
}

func srn(x, y []float64) {
	y[0], y[1] = 2+apart(x, 2, 1), 9*x[0]-formula.Square(x[1]-1)
	y[2], y[3] = apart(x, 0, 0)-225, x[0]-3*x[1]+10
}

func tnk(x, y []float64) {
	y[0], y[1] = x[0], x[1]
	y[2] = 1 + 0.1*math.Cos(16*math.Atan2(x[0], x[1])) - apart(x, 0, 0)
	y[3] = 2*apart(x, 0.5, 0.5) - 1
}

// weldedBeam trades cost against deflection, in pounds and inches.
func weldedBeam(x, y []float64) {
	const load, overhang = 6000, 14
	weld, length, height, breadth := x[0], x[1], x[2], x[3]
	y[0] = 1.10471*weld*weld*length + 0.04811*height*breadth*(overhang+length)
	y[1] = 2.1952 / (breadth * height * height * height)

	radius := math.Hypot(length, weld+height) / 2
	throat := math.Sqrt2 * weld * length
	inertia := throat * (length*length/12 + formula.Square(weld+height)/4)
	direct, torsion := load/throat, load*(overhang+length/2)*radius/inertia
	shear := math.Sqrt(direct*direct + torsion*torsion + direct*torsion*length/radius)
	bending := 6 * load * overhang / (breadth * height * height)
	buckling := 64746.022 * (1 - 0.0282346*height) * height * breadth * breadth * breadth
	y[2], y[3], y[4], y[5] = shear/13600-1, bending/30000-1, (weld-breadth)/4.875, 1-buckling/load
}

// carSide trades weight against the force on a passenger and the speed of the B-pillar and door.
func carSide(x, y []float64) {
	// The two material variables of the single-objective original are fixed.
	const x8, x9 = 0.345, 0.192
	x1, x2, x3, x4, x5, x6, x7 := x[0], x[1], x[2], x[3], x[4], x[5], x[6]
	force := 4.72 - 0.5*x4 - 0.19*x2*x3
	pillar := 10.58 - 0.674*x1*x2 - 1.95*x2*x8
	door := 16.45 - 0.489*x3*x7 - 0.843*x5*x6
	y[0] = 1.98 + 4.9*x1 + 6.67*x2 + 6.98*x3 + 4.01*x4 + 1.78*x5 + 0.00001*x6 + 2.73*x7
	y[1], y[2] = force, (pillar+door)/2
	for i, g := range [...]struct{ value, limit float64 }{
		{1.16 - 0.3717*x2*x4 - 0.0092928*x3, 1},
		{0.261 - 0.0159*x1*x2 - 0.188*x1*x8 - 0.019*x2*x7 + 0.0144*x3*x5 + 0.08045*x6*x9, 0.32},
		{0.214 + 0.00817*x5 - 0.131*x1*x8 - 0.0704*x1*x9 + 0.03099*x2*x6 - 0.018*x2*x7 +
			0.0208*x3*x8 + 0.121*x3*x9 - 0.00364*x5*x6 - 0.018*x2*x2, 0.32},
		{0.74 - 0.61*x2 - 0.031296*x3 - 0.166*x7*x9 + 0.227*x2*x2, 0.32},
		{28.98 + 3.818*x3 - 4.2*x1*x2 + 6.63*x6*x9 - 7.77*x7*x8, 32},
		{33.86 + 2.95*x3 - 5.057*x1*x2 - 11*x2*x8 - 9.98*x7*x8 + 22*x8*x9, 32},
		{46.36 - 9.9*x2 - 12.9*x1*x8, 32},
		{force, 4},
		{pillar, 9.9},
		{door, 15.7},
	} {
		y[3+i] = g.value/g.limit - 1
	}
}
