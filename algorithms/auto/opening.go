package auto

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/strategy"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/problems"
)

func (s *search) opening() strategy.Opening {
	return strategy.Opening{Geometry: s.geometry, Sequence: s.sequence, Without: s.without}
}

// spread returns the next point of the opening.
func (s *search) spread() problems.Point {
	s.drawn++
	return s.opening().At(s.drawn - 1)
}

// diagonal now and then returns the next point of the diagonal, while there is reason to doubt that any is feasible.
func (s *search) diagonal() problems.Point {
	// With many slots, the first results come too late to wait for.
	tried := s.told >= tuned.LeastStartup || len(s.geometry.Spec.Constraints) > 0 && s.drawn >= 2*tuned.MostStartup
	doubtful := tried && !s.global.front.Feasible()
	if !doubtful || s.diagonals >= tuned.MostDiagonal || s.without.Has(tuned.Diagonal) || s.rng.Float64() >= tuned.DiagonalShare {
		return nil
	}
	s.diagonals++
	return s.opening().Diagonal(s.diagonals - 1)
}

// misleading reports whether a design is an end of the diagonal that proved infeasible, once another is feasible.
// Its values tend to be extreme, as the stress is where every part is thinnest, and would bend a whole model.
func (s *search) misleading(d *front.Design) bool {
	axes := s.geometry.Axes
	if d.Feasible() || len(axes) < 2 || !s.global.front.Feasible() {
		return false
	}
	end := math.Round(d.Place[axes[0].Column])
	return !slices.ContainsFunc(axes, func(a breed.Axis) bool { return d.Place[a.Column] != end })
}
