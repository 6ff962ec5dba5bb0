package madeup

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/manyfront/manyfront/problems"
)

// BowlSlack is the slack in each objective for which a bowl knows its ranges: 5% of the least value.
const BowlSlack = 0.05

// A BowlCut says what becomes of the designs on one side of a plane through the optimum, on which x[0] + x[1] + x[2] is constant.
type BowlCut int

// The cuts. A rule allows only the plane itself.
const (
	ByConstraint BowlCut = iota + 1
	ByFailure
	ByRule
)

// A Bowl describes a quadratic in the unit cube, tilted at random, whose curvatures differ by a factor of 100.
// Its output total sums the variables.
type Bowl struct {
	Variables int
	// Objectives may be 2. A further variable then trades one for the other along a line, and the bowl adds to both.
	Objectives int
	Cut        BowlCut
	// Noise is its deviation, in slacks.
	Noise float64
}

// Tilted is a bowl as a problem. It is not for concurrent use.
type Tilted struct {
	Bowl
	centre []float64
	// The columns of axes are the half-axes of the near-optimal ellipsoid.
	axes, inverse mat.Dense
	rng           *rand.Rand
}

// New draws the tilt and the centre.
func (b Bowl) New(seed uint64) *Tilted {
	n := b.Variables
	t := &Tilted{Bowl: b, rng: rand.New(rand.NewPCG(seed, 0x626f776c))}
	normal, lengths := mat.NewDense(n, n, nil), make([]float64, n)
	normal.Apply(func(int, int, float64) float64 { return t.rng.NormFloat64() }, normal)
	for i := range n {
		t.centre, lengths[i] = append(t.centre, 0.35+0.3*t.rng.Float64()), 0.3*math.Pow(10, -float64(i)/float64(n-1))
	}
	var qr mat.QR
	var rotation mat.Dense
	qr.Factorize(normal)
	qr.QTo(&rotation)
	t.axes.Mul(&rotation, mat.NewDiagDense(n, lengths))
	_ = t.inverse.Inverse(&t.axes) // a rotation that is stretched is regular
	return t
}

// Spec implements [problems.Problem].
func (t *Tilted) Spec() problems.Spec {
	spec := problems.Spec{Objectives: []problems.Objective{{Name: "cost"}}, Outputs: []problems.Output{{Name: "total"}}}
	for i := range t.Variables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprintf("x[%d]", i), Array: "x", Kind: problems.Real, Max: 1})
	}
	if t.Objectives == 2 {
		spec.Variables = append(spec.Variables, problems.Variable{Name: "trade", Kind: problems.Real, Max: 1})
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: "co2"})
	}
	switch level := floats.Sum(t.centre[:3]); t.Cut {
	case ByConstraint:
		spec.Constraints = []problems.Constraint{{Name: "side", Max: &level}}
	case ByRule:
		spec.Rules = []string{fmt.Sprint("x[0] + x[1] + x[2] == ", level)}
	}
	return spec
}

// Evaluate implements [problems.Problem].
func (t *Tilted) Evaluate(_ context.Context, x problems.Point) (problems.Outcome, error) {
	n := t.Variables
	var u mat.VecDense
	u.MulVec(&t.inverse, mat.NewVecDense(n, floats.SubTo(make([]float64, n), x[:n], t.centre)))
	cost := 1 + BowlSlack*(mat.Dot(&u, &u)+t.Noise*t.rng.NormFloat64())
	outcome := problems.Outcome{Objectives: []float64{cost}, Outputs: map[string]float64{"total": floats.Sum(x[:n])}}
	if t.Objectives == 2 {
		outcome.Objectives = []float64{cost + x[n], cost + 1 - x[n]}
	}
	if side := floats.Sum(x[:3]); t.Cut == ByConstraint {
		outcome.Constraints = []float64{side}
	} else if t.Cut == ByFailure && side > floats.Sum(t.centre[:3]) {
		return problems.Outcome{}, errors.New("beyond the plane")
	}
	return outcome, nil
}

// Range returns the exact near-optimal range of x[i], or of the total where i is their number.
func (t *Tilted) Range(i int) (least, greatest float64) {
	// In the ellipsoid's own coordinates, where it is the unit ball, the quantity and the cut are linear.
	sumOfRows := func(from, to int) []float64 {
		sum := make([]float64, t.Variables)
		for row := from; row < to; row++ {
			floats.Add(sum, t.axes.RawRowView(row))
		}
		return sum
	}
	from, to := i, i+1
	if i == t.Variables {
		from, to = 0, i
	}
	slope, normal := sumOfRows(from, to), sumOfRows(0, 3)
	reach := func(sign float64) float64 {
		along, inPlane := floats.Dot(slope, normal), slices.Clone(slope)
		if t.Cut == ByRule || t.Cut != 0 && sign*along > 0 {
			floats.AddScaled(inPlane, -along/floats.Dot(normal, normal), normal)
		}
		return floats.Sum(t.centre[from:to]) + sign*floats.Norm(inPlane, 2)
	}
	return reach(-1), reach(1)
}
