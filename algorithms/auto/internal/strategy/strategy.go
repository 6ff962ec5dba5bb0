// Package strategy holds the ways to choose points for a front with the help of models.
package strategy

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/acquisition"
	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/problems"
)

// A Strategy proposes at most count points, best first.
type Strategy interface {
	Propose(r Request, count int) []problems.Point
}

// A Model answers for many points at once, as [surrogate.Models] does.
type Model interface {
	Forecast(points []problems.Point) []*front.Design
	Predict(designs []*front.Design) []acquisition.Prediction
	DescendAll(descents []surrogate.Descent) []*front.Design
}

// A Request is what a strategy knows of the search.
type Request struct {
	Model Model
	// Breeder holds the parents to start from, and says what a child may change.
	Breeder breed.Breeder
	// Known is the whole front, and Rows the results that the model learned from.
	Known, Rows []*front.Design
	// Usual is as in [front.FrameOf].
	Usual []float64
	// Pending points are out.
	Pending []problems.Point
	// Fresh reports whether a point has yet to be proposed.
	Fresh func(problems.Point) bool
	// Project, if set, moves a point onto the study's rules, or reports that it cannot.
	Project func(problems.Point) bool
}

// lawful returns forecasts of the points that would really be evaluated for the designs.
func (r Request) lawful(designs []*front.Design) []*front.Design {
	if r.Project == nil {
		return designs
	}
	return r.forecast(pointsOf(designs))
}

// forecast is the model's, of the points once they keep the rules. It leaves out those that cannot.
func (r Request) forecast(points []problems.Point) []*front.Design {
	if r.Project != nil {
		var kept []problems.Point
		for _, x := range points {
			if x = slices.Clone(x); r.Project(x) {
				r.Breeder.Canonicalize(x)
				kept = append(kept, x)
			}
		}
		points = kept
	}
	return r.Model.Forecast(points)
}

// usable makes a point canonical and lawful, and reports whether that gave a new one.
func (r Request) usable(x problems.Point) bool {
	r.Breeder.Canonicalize(x)
	return (r.Project == nil || r.Project(x)) && r.Fresh(x)
}

func pointsOf(designs []*front.Design) (points []problems.Point) {
	for _, d := range designs {
		points = append(points, d.Point)
	}
	return points
}
