// Package heldout holds twelve smooth problems on which optimisers are reported
// and never developed. The peers run the same problems from ../../peers, whose
// README gives the sources.
package heldout

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/problems"
)

// Reference is the hypervolume's reference point in every normalised objective.
const Reference = 1.1

// A Case is a problem with the corners of its true front. Every objective is
// minimised and is normalised as (f - Ideal) / (Nadir - Ideal).
type Case struct {
	Name         string
	Problem      problems.Problem
	Ideal, Nadir []float64
}

// Suite returns the four published problems and then the eight synthetic ones.
func Suite() []Case {
	return append(published(), synthetic()...)
}

func published() []Case {
	beam := []problems.Variable{between(0.125, 5), between(0.1, 10), between(0.1, 10), between(0.125, 5)}
	brake := []problems.Variable{between(55, 80), between(75, 110), between(1000, 3000), integer(11, 20)}
	sheets := slices.Repeat([]problems.Variable{between(1, 3)}, 5)
	bars := []problems.Variable{between(1, 3), between(math.Sqrt2, 3), between(math.Sqrt2, 3), between(1, 3)}
	thirdBar := math.Sqrt(math.Sqrt2)
	return []Case{
		newCase("welded-beam", beam, 4, weldedBeam, values{2.38096, 0.00043904}, values{36.4209, 0.0157592}),
		newCase("disc-brake", brake, 4, discBrake, values{1.274, 1.13907}, values{5.3067, 3.02817}),
		newCase("vehicle-crash", sheets, 0, vehicleCrash, values{1661.71, 6.1428, 0.0394}, values{1695.2, 10.7454, 0.264}),
		newCase("four-bar-truss", bars, 0, fourBarTruss,
			values{200 * (5 + thirdBar), 0.02 * (math.Sqrt2 - 1) / 3}, values{200 * (9 + 3*math.Sqrt2 + thirdBar), 0.04}),
	}
}

func synthetic() []Case {
	option := problems.Variable{Kind: problems.Choice, Values: []string{"a", "b", "c", "d"}}
	toggle := problems.Variable{Kind: problems.Boolean}
	// The nadirs of the ellipsoids (a geometric series), the wells and the valley.
	rim, plateau, far := 0.04*(math.Pow(10, 10.0/3)-1)/(math.Cbrt(10)-1), 1-math.Exp(-2.88), math.Hypot(0.1, 2)
	lastDip := 1 - math.Acos(1/(0.6*math.Pi))/(4*math.Pi)
	return []Case{
		newCase("ellipsoids", cube(10), 0, ellipsoids, values{0, 0}, values{rim, rim}),
		newCase("wells", cube(5), 0, wells, values{0, 0}, values{plateau, plateau}),
		newCase("curved-valley", cube(8), 0, curvedValley, values{0.1, 0.1}, values{far, far}),
		newCase("broken-front", cube(6), 0, brokenFront, values{0, ripple(lastDip)}, values{lastDip, 1}),
		newCase("three-bowls", cube(12), 0, threeBowls, values{0, 0, 0}, values{0.18, 0.18, 0.18}),
		newCase("cut-bowls", cube(7), 2, cutBowls, values{0.0225, 0.0225}, values{0.3825, 0.3825}),
		newCase("mixed-sphere", append(cube(5), integer(1, 10), option), 0, mixedSphere, values{0, 0, 0}, values{1, 1, 1}),
		newCase("mixed-bowls", append(cube(6), integer(1, 12), option, toggle), 1, mixedBowls, values{0, 0}, values{0.48, 0.48}),
	}
}

type values = []float64

// A formula returns objectives, and constraints that hold at or below zero.
type formula func(x values) (objectives, constraints values)

func newCase(name string, variables []problems.Variable, constraints int, f formula, ideal, nadir values) Case {
	spec := problems.Spec{Variables: variables}
	for i := range variables {
		variables[i].Name = "x" + strconv.Itoa(i+1)
	}
	for i := range ideal {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: "f" + strconv.Itoa(i+1)})
	}
	for i := range constraints {
		spec.Constraints = append(spec.Constraints, problems.Constraint{Name: "g" + strconv.Itoa(i+1), Max: new(0.0)})
	}
	problem := problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		var outcome problems.Outcome
		outcome.Objectives, outcome.Constraints = f(x)
		return outcome, nil
	})
	return Case{Name: name, Problem: problem, Ideal: ideal, Nadir: nadir}
}

func between(low, high float64) problems.Variable {
	return problems.Variable{Kind: problems.Real, Min: low, Max: high}
}

func integer(low, high float64) problems.Variable {
	return problems.Variable{Kind: problems.Integer, Min: low, Max: high}
}

func cube(n int) []problems.Variable {
	return slices.Repeat([]problems.Variable{between(0, 1)}, n)
}
