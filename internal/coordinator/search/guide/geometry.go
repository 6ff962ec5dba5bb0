package guide

import (
	"math"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/problems"
)

// An axis scales one variable over its bounds and the lessons together, so that even a
// pinned variable has an extent.
type axis struct {
	variable int
	// categories is the number of values of an unordered choice, or 0.
	categories    int
	log           bool
	origin, width float64
	// low and high locate the study's bounds.
	low, high float64
}

type geometry []axis

func newGeometry(spec *problems.Spec, lessons []algorithms.Result) geometry {
	var g geometry
	for i := range spec.Variables {
		v := &spec.Variables[i]
		lower, upper := v.Bounds()
		least, most := lower, upper
		for _, lesson := range lessons {
			least, most = min(least, lesson.Point[i]), max(most, lesson.Point[i])
		}
		a := axis{variable: i, log: v.Log && least > 0, width: 1}
		if v.Kind == problems.Choice && !v.Ordered {
			a.categories = len(v.Values)
		}
		origin, width := a.scale(least), a.scale(most)-a.scale(least)
		if width > 0 && !math.IsInf(width, 0) {
			a.origin, a.width = origin, width
			a.low, a.high = a.scale(lower), a.scale(upper)
			g = append(g, a)
		}
	}
	return g
}

func (a *axis) scale(value float64) float64 {
	if a.log {
		value = math.Log(value)
	}
	return (value - a.origin) / a.width
}

// place puts any two values of a choice a distance of 1 apart.
func (g geometry) place(x problems.Point) []float64 {
	place := make([]float64, 0, len(g))
	for i := range g {
		a := &g[i]
		if a.categories == 0 {
			place = append(place, a.scale(x[a.variable]))
			continue
		}
		place = append(place, make([]float64, a.categories)...)
		place[len(place)-a.categories+int(x[a.variable])] = math.Sqrt2 / 2
	}
	return place
}

// remoteness is the squared distance of a design from the study's bounds.
func (g geometry) remoteness(x problems.Point) (sum float64) {
	for i := range g {
		at := g[i].scale(x[g[i].variable])
		beyond := max(0, g[i].low-at, at-g[i].high)
		sum += beyond * beyond
	}
	return sum
}
