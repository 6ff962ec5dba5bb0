package truth

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	// density is about how many points a front has at most.
	density = 100_000
	// Beyond these sizes, that many points are too sparse or too large.
	maxObjectives, maxVariables = 10, 100
)

// Front returns a dense sample of the global front of a built-in problem, or
// nil where it is not known.
func Front(model work.Model) [][]float64 {
	spec := model.Spec()
	m := len(spec.Objectives)
	if m > maxObjectives {
		return nil
	}
	if front := closedForm(spec.Name, m, len(spec.Variables)); front != nil {
		return indicators.Front(front)
	}
	switch spec.Name {
	case "mop3", "mop4", "mop4-printed", "kursawe", "mop5", "mop7", "bnh", "srn", "tnk":
		return searchLattice(model, 18, 15_000)
	}
	if len(spec.Variables) > maxVariables {
		return nil
	}
	var front [][]float64
	for _, point := range Sample(Sets(spec), density) {
		front = append(front, Evaluate(model, point).Objectives)
	}
	return indicators.Front(front)
}

// Evaluate is for the test problems, which never fail.
func Evaluate(model work.Model, point problems.Point) problems.Outcome {
	outcome, err := model.Evaluate(context.Background(), 0, work.Task{Point: point})
	if err != nil {
		panic(err)
	}
	return outcome
}

func closedForm(name string, m, variables int) [][]float64 {
	switch name {
	case "zdt1", "zdt4":
		return curve(density, func(t float64) []float64 { return []float64{t * t, 1 - t} })
	case "zdt2":
		return parabola(0)
	case "zdt6":
		// The least f1 is where the derivative of exp(-4x) sin⁶(6πx) first vanishes.
		x := math.Atan(9*math.Pi) / (6 * math.Pi)
		return parabola(1 - math.Exp(-4*x)*math.Pow(math.Sin(6*math.Pi*x), 6))
	case "zdt5":
		return curve(30, func(t float64) []float64 {
			f1 := 1 + math.Round(30*t)
			return []float64{f1, float64(variables-30) / 5 / f1}
		})
	case "dtlz1":
		return simplex(m, func(w []float64) { floats.Scale(0.5, w) })
	case "dtlz2", "dtlz3", "dtlz4":
		return simplex(m, toSphere)
	case "dtlz5", "dtlz6":
		return arc(m)
	case "dtlz7":
		return patches(m)
	case "wfg4", "wfg5", "wfg6", "wfg7", "wfg8", "wfg9":
		return simplex(m, toEllipsoid)
	case "sph2", "sph3", "sph4":
		return simplex(m, toSquaredDistances)
	}
	return nil
}

func curve(steps int, at func(t float64) []float64) [][]float64 {
	points := make([][]float64, steps+1)
	for i := range points {
		points[i] = at(float64(i) / float64(steps))
	}
	return points
}

func parabola(from float64) [][]float64 {
	return curve(density, func(t float64) []float64 {
		f1 := from + t*(1-from)
		return []float64{f1, 1 - f1*f1}
	})
}

// arc is nil beyond three objectives, where the front is more than that curve.
func arc(m int) [][]float64 {
	switch m {
	case 2:
		return simplex(m, toSphere)
	case 3:
		return curve(density, func(t float64) []float64 {
			sin, cos := math.Sincos(t * math.Pi / 2)
			return []float64{cos / math.Sqrt2, cos / math.Sqrt2, sin}
		})
	}
	return nil
}

// patches is the front of DTLZ7, which is a sum of one term for each position variable.
func patches(m int) (front [][]float64) {
	term := func(x float64) float64 { return -x * (1 + math.Sin(3*math.Pi*x)) }
	levels := Sample([]Set{stretches([]float64{0}, term)}, max(1, int(math.Pow(density, 1/float64(m-1)))-3))
	for _, choice := range combin.Cartesian(slices.Repeat([]int{len(levels)}, m-1)) {
		f := make([]float64, m)
		f[m-1] = 2 * float64(m)
		for j, level := range choice {
			f[j] = levels[level][0]
			f[m-1] += term(f[j])
		}
		front = append(front, f)
	}
	return front
}

// simplex applies place to evenly spaced weights that add up to 1 (Das and Dennis 1998).
func simplex(m int, place func(weights []float64)) (points [][]float64) {
	parts := 1
	for combin.Binomial(parts+m, m-1) <= density/(m-1) {
		parts++
	}
	for _, bars := range combin.Combinations(parts+m-1, m-1) {
		weights, previous := make([]float64, m), -1
		for j, bar := range append(bars, parts+m-1) {
			weights[j], previous = float64(bar-previous-1)/float64(parts), bar
		}
		place(weights)
		points = append(points, weights)
	}
	return points
}

func toSphere(w []float64) { floats.Scale(1/floats.Norm(w, 2), w) }

func toEllipsoid(w []float64) {
	toSphere(w)
	for j := range w {
		w[j] *= 2 * float64(j+1)
	}
}

// toSquaredDistances measures from w to each corner of the simplex.
func toSquaredDistances(w []float64) {
	squares := floats.Dot(w, w)
	for j := range w {
		w[j] = squares - 2*w[j] + 1
	}
}
