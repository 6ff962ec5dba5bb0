// Package truth knows the Pareto sets and fronts of the built-in test problems,
// from their formulas or from a dense search. No algorithm takes part in either.
package truth

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/problems"
)

// A Set is one local or global Pareto set, in the space of the variables.
type Set []Path

// A Path is a connected piece of a set, as a polyline. It may be a single point.
type Path [][]float64

// Sets returns the Pareto sets of a built-in problem, global ones first, or nil
// where they are not known as curves.
func Sets(spec problems.Spec) []Set {
	n := len(spec.Variables)
	switch spec.Name {
	case "schaffer", "mop1":
		return []Set{{{{0}, {2}}}}
	case "mop2":
		end := 1 / math.Sqrt(float64(n))
		return []Set{{{slices.Repeat([]float64{-end}, n), slices.Repeat([]float64{end}, n)}}}
	case "sph2":
		return []Set{{{padded(n, 1), padded(n, 0, 1)}}}
	case "zdt1", "zdt2", "zdt4", "zdt6":
		return []Set{{{padded(n), padded(n, 1)}}}
	case "zdt3":
		return []Set{stretches(padded(n), func(x float64) float64 { return -math.Sqrt(x) - x*math.Sin(10*math.Pi*x) })}
	case "mop6":
		return []Set{fourPieces(0, 1)}
	case "mmf12":
		return mmf12()
	case "pecra":
		return pecra()
	case "himmelblau":
		return himmelblau()
	}
	return listed[spec.Name]
}

var listed = map[string][]Set{
	// Each arc runs from a minimum of f2 to one of f1. Four more arcs, on the far
	// side of the spiral, are locally non-dominated only in the narrowest sense.
	"sincos": {{{{15.735939001}, {17.305558834}}}, {{{9.458710748}, {11.027792306}}}, {{{3.184697833}, {4.752766547}}}},
	// The four low minima of six.
	"camelback": {
		{{{0.0898420131, -0.712656403021}}}, {{{-0.0898420131, 0.712656403021}}},
		{{{1.70360671497, -0.796083568673}}}, {{{-1.70360671497, 0.796083568673}}},
	},
	"mmf10":    {level(0.1, 1.1, 0.2), level(0.1, 1.1, 0.6)},
	"mmf11":    {level(0.1, 1.1, firstTrough), level(0.1, 1.1, secondTrough)},
	"idmp-t1e": {left(-0.5), right(0.5)},
	"idmp-t2e": {left(-0.5), right(0.5)},
	"idmp-t3e": {left(-0.5), left(0.5), {{{0.4, 0.54}, {0.6, 0.46}}}},
	"idmp-t4e": {left(-0.5), left(0.5), right(-1), right(-0.5), right(0), right(0.5), right(1)},
}

// The minima in x2 of mmf11 and mmf12.
const firstTrough, secondTrough = 0.2488, 0.7449

func mmf12() (sets []Set) {
	for _, y := range []float64{firstTrough, secondTrough} {
		u := (y - 0.1) / 0.8
		g := 2 - math.Pow(2, -2/math.Ln10*(u*u))*math.Pow(math.Sin(2*math.Pi*y), 6)
		sets = append(sets, fourPieces(y, g))
	}
	return sets
}

func level(from, to, y float64) Set { return Set{{{from, y}, {to, y}}} }
func left(y float64) Set            { return level(-0.6, -0.4, y) }
func right(y float64) Set           { return level(0.4, 0.6, y) }

func padded(n int, first ...float64) []float64 {
	return append(first, make([]float64, n-len(first))...)
}

func fourPieces(y, g float64) Set {
	return stretches([]float64{0, y}, func(x float64) float64 { return -x*x/g - x*math.Sin(8*math.Pi*x) })
}

// stretches moves x1 of base from 0 to 1, and keeps where f2 is lower than ever before.
func stretches(base []float64, f2 func(x1 float64) float64) (set Set) {
	const steps = 200_000
	lowest, previous := math.Inf(1), -2
	for i := range steps + 1 {
		x := float64(i) / steps
		if value := f2(x); value < lowest {
			if i > previous+1 {
				set = append(set, Path{slices.Clone(base), slices.Clone(base)})
				set[len(set)-1][0][0] = x
			}
			set[len(set)-1][1][0], lowest, previous = x, value, i
		}
	}
	return set
}

func pecra() (sets []Set) {
	for k := range 4 {
		turn := 2 * math.Pi * float64(k)
		sets = append(sets, Set{{{turn + math.Pi/4}, {turn + 3*math.Pi/4}}}, Set{{{turn + 3*math.Pi/2}}})
	}
	return sets
}

// Sample returns about n points of the sets, evenly spaced along them, with the ends of every path.
func Sample(sets []Set, n int) (points [][]float64) {
	paths := slices.Concat(sets...)
	total := 0.0
	for _, path := range paths {
		total += path.length()
	}
	for _, path := range paths {
		points = append(points, path[0])
		if len(path) > 1 {
			points = append(points, path.divide(int(math.Ceil(float64(n)*path.length()/total)))...)
		}
	}
	return points
}

func (p Path) length() (total float64) {
	for i := 1; i < len(p); i++ {
		total += floats.Distance(p[i-1], p[i], 2)
	}
	return total
}

// divide cuts the path into parts of equal length, and returns the end of each.
func (p Path) divide(parts int) (ends [][]float64) {
	step, passed := p.length()/float64(parts), 0.0
	for i := 1; i < len(p); i++ {
		length := floats.Distance(p[i-1], p[i], 2)
		direction := floats.SubTo(make([]float64, len(p[i])), p[i], p[i-1])
		for next := len(ends) + 1; next < parts && float64(next)*step <= passed+length; next++ {
			share := (float64(next)*step - passed) / length
			ends = append(ends, floats.AddScaledTo(make([]float64, len(direction)), p[i-1], share, direction))
		}
		passed += length
	}
	return append(ends, p[len(p)-1])
}
