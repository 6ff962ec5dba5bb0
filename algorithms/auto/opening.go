package auto

import (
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
	doubtful := !s.global.front.Feasible() && (s.told > 0 || len(s.geometry.Spec.Constraints) > 0)
	if !doubtful || s.diagonals >= tuned.MostDiagonal || s.without.Has(tuned.Diagonal) || s.rng.Float64() >= tuned.DiagonalShare {
		return nil
	}
	s.diagonals++
	return s.opening().Diagonal(s.diagonals - 1)
}
