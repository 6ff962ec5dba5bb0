// Package population holds what the evolutionary algorithms share: individuals,
// their ranks, survival, and the record of what has been told.
package population

import (
	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// An Individual is a successful evaluation. Its slices are shared and never changed.
type Individual struct {
	ID         uint64
	Point      problems.Point
	Objectives []float64
	Violation  float64
	// Rank and Crowding are as a [Ranker] last set them. The best rank is 0.
	Rank     int
	Crowding float64
}

// FromResult returns the individual of a result that did not fail.
func FromResult(result algorithms.Result) Individual {
	return Individual{ID: result.ID, Point: result.Point, Objectives: result.Objectives, Violation: result.Violation}
}

// Code saves or loads a list of individuals.
func Code(c *snapshot.Codec, spec *problems.Spec, individuals *[]Individual) {
	snapshot.List(c, individuals, func(one *Individual) { one.Code(c, spec) })
}

// Code saves or loads one individual.
func (one *Individual) Code(c *snapshot.Codec, spec *problems.Spec) {
	c.Uint(&one.ID)
	c.Point(spec, &one.Point)
	c.Floats(&one.Objectives, len(spec.Objectives))
	c.Float(&one.Violation)
	c.Int(&one.Rank, 0, 1<<30)
	c.Float(&one.Crowding)
}

// Best appends the non-dominated individuals to an archive, under that label.
func Best(archive []algorithms.Member, individuals []Individual, front int) []algorithms.Member {
	var ranker Ranker
	ranker.gather(individuals)
	for _, i := range pareto.Best(ranker.objectives, ranker.violations) {
		archive = append(archive, algorithms.Member{ID: individuals[i].ID, Front: front})
	}
	return archive
}
