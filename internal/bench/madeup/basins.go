package madeup

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/moo/random"
)

// Basins describes a problem with local fronts in many variables. Each is 0.2/(Count−1) worse than the one before.
type Basins struct {
	// Shape is one of [Shapes].
	Shape string
	// Count is the number of basins, and Variables the number that matter. Idle ones follow them.
	Count, Variables, Idle int
	// Noise is a standard deviation and Ripples an amplitude, as shares of the front's range, which is about 1.
	Noise, Ripples float64
}

// A shape is how a basin rises from its front, which runs along x1 unless it is slanted.
type shape struct {
	// rise takes how much worse the basin is than the best, and the mean squared
	// distance, which is about 0.1 for a random point and 0.06 between basins.
	rise func(lift, squared float64) float64
	// condition, if above 1, is the ratio of the curvatures along axes that are turned at random in each basin.
	condition float64
	// slant is how far the other variables move along a front, and bend how far it sags from a straight line.
	slant, bend float64
	concave     bool
	// fenced adds a constraint that cuts off the bottom of each basin.
	fenced bool
}

func quadratic(factor float64) func(lift, squared float64) float64 {
	return func(_, squared float64) float64 { return factor * squared }
}

var shapes = map[string]shape{
	"round":   {rise: quadratic(12)},
	"rotated": {rise: quadratic(30), condition: 10},
	"wells":   {rise: func(lift, squared float64) float64 { return (1 - lift) * (1 - math.Exp(-squared/0.025)) }},
	"slanted": {rise: quadratic(40), slant: 0.15},
	"cones":   {rise: func(_, squared float64) float64 { return 4 * (math.Sqrt(squared+1e-4) - 0.01) }, condition: 4, concave: true},
	"unequal": {rise: func(lift, squared float64) float64 { return squared * 45 / (1 + 2.5*lift) }},
	"bent":    {rise: func(_, squared float64) float64 { return math.Log1p(60 * squared) }, condition: 6, slant: 0.1, bend: 0.04},
	"fenced":  {rise: quadratic(25), condition: 3, fenced: true},

	"domes":   {rise: quadratic(20), concave: true},
	"quartic": {rise: func(_, squared float64) float64 { return 10*squared + 300*squared*squared }, condition: 5},
	"lorentz": {rise: func(lift, squared float64) float64 { return (1.5 - lift) * squared / (squared + 0.03) }, condition: 3, slant: 0.06},
}

// Shapes returns the names of the shapes on which auto is developed, and of those that it is only measured on.
func Shapes() (development, heldOut []string) {
	return []string{"round", "rotated", "wells", "slanted", "cones", "unequal", "bent", "fenced"}, []string{"domes", "quartic", "lorentz"}
}

// A basin has a front at bottom(t), for x1 = t.
type basin struct {
	centre, slant, bend []float64
	axes                [][]float64
}

func (b *basin) bottom(t float64) []float64 {
	x := floats.AddScaledTo(make([]float64, len(b.centre)), b.centre, t-0.5, b.slant)
	floats.AddScaled(x, 4*t*(1-t)-0.5, b.bend)
	return x
}

// squared returns the mean squared distance from the front, along the basin's axes.
func (b *basin) squared(t float64, rest []float64) (sum float64) {
	offset := b.bottom(t)
	floats.Sub(offset, rest)
	if b.axes == nil {
		return floats.Dot(offset, offset) / float64(len(rest))
	}
	weight := 0.0
	for _, axis := range b.axes {
		along := floats.Dot(axis, offset)
		sum, weight = sum+along*along, weight+floats.Dot(axis, axis)
	}
	return sum / weight
}

// place returns basins whose centres are at least 0.2 from the bounds, and apart by a root mean square of as much.
func (s shape) place(rng *random.Generator, count, n int) (basins []basin) {
	direction := func(size float64) []float64 {
		v := inner(rng, n)
		floats.AddConst(-0.5, v)
		floats.Scale(size*math.Sqrt(float64(n))/floats.Norm(v, 2), v)
		return v
	}
	for len(basins) < count {
		b := basin{centre: inner(rng, n), slant: direction(s.slant), bend: direction(s.bend)}
		if s.condition > 1 {
			b.axes = rotatedAxes(rng, n, s.condition)
		}
		if !slices.ContainsFunc(basins, func(other basin) bool { return floats.Distance(b.centre, other.centre, 2) < 0.2*math.Sqrt(float64(n)) }) {
			basins = append(basins, b)
		}
	}
	return basins
}

// fenceDepth is how far, in every variable, a fence holds a front from the bottom of its basin.
const fenceDepth = 0.03

// fence is a linear constraint that touches the basin's contour at that depth.
func (b *basin) fence(t float64, rest []float64) float64 {
	touching, shifted := b.bottom(t), slices.Clone(rest)
	floats.AddConst(fenceDepth, touching)
	floats.AddConst(-fenceDepth, shifted)
	return b.squared(t, touching) - b.squared(t, rest) + b.squared(t, shifted)
}

// Landscape returns the problem whose basins the seed places, and its Pareto sets in the variables that matter.
// Noise is drawn from the point, so it is repeatable but differs between any two points.
func (b Basins) Landscape(seed uint64) Landscape {
	rng, s, n := random.New(seed), shapes[b.Shape], b.Variables-1
	basins, phases := s.place(rng, b.Count, n), inner(rng, n)
	var sets []truth.Set
	for _, basin := range basins {
		var path truth.Path
		for k := range 21 {
			t := float64(k) / 20
			rest := basin.bottom(t)
			if s.fenced {
				floats.AddConst(fenceDepth, rest)
			}
			path = append(path, append([]float64{t}, rest...))
		}
		sets = append(sets, truth.Set{path})
	}
	constraints := 0
	if s.fenced {
		constraints = 1
	}
	return Landscape{define(b.Shape, b.Variables+b.Idle, 2, constraints, func(x []float64) []float64 {
		t, rest := x[0], x[1:b.Variables]
		g, nearest := math.Inf(1), 0
		for k := range basins {
			lift := 0.2 * float64(k) / float64(max(1, b.Count-1))
			if height := lift + s.rise(lift, basins[k].squared(t, rest)); height < g {
				g, nearest = height, k
			}
		}
		for i, value := range rest {
			g += b.Ripples * (1 - math.Cos(2*math.Pi*(4+10*phases[i])*(value-basins[0].centre[i]))) / float64(n)
		}
		f := []float64{t, 1 + g - math.Sqrt(t*(1+g))}
		if s.concave {
			f = []float64{(1 + g) * math.Sin(t*math.Pi/2), (1 + g) * math.Cos(t*math.Pi/2)}
		}
		if b.Noise > 0 {
			draw := random.New(math.Float64bits(floats.Sum(x)) ^ seed)
			f[0], f[1] = f[0]+b.Noise*draw.NormFloat64(), f[1]+b.Noise*draw.NormFloat64()
		}
		if s.fenced {
			f = append(f, basins[nearest].fence(t, rest))
		}
		return f
	}), sets}
}

// Matched finds the sets that have a front of their own: one with two thirds of its designs within the
// tolerance of the set, in root mean square over the variables that matter. For each it returns the
// share of x1's range that those designs span.
func (l Landscape) Matched(fronts [][][]float64, tolerance float64) (spans []float64) {
	for _, set := range l.Sets {
		samples := truth.Sample([]truth.Set{set}, 60)
		n := len(samples[0])
		for _, points := range fronts {
			var along []float64
			for _, x := range points {
				if slices.ContainsFunc(samples, func(y []float64) bool { return floats.Distance(x[:n], y, 2) <= tolerance*math.Sqrt(float64(n)) }) {
					along = append(along, x[0])
				}
			}
			if 3*len(along) > 2*len(points) {
				spans = append(spans, floats.Max(along)-floats.Min(along))
				break
			}
		}
	}
	return spans
}
