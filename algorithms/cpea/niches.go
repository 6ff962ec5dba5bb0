package cpea

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/clustering"
	"github.com/manyfront/manyfront/internal/pareto"
	"github.com/manyfront/manyfront/problems"
)

var (
	pieces = 10
	reachF = 1.0
	// Designs closer than this share of a range are no alternatives to each other.
	resolution = 0.01
)

// A core is the non-dominated part of a piece of the population.
type core struct {
	points []problems.Point
	places [][]float64
	radius float64
}

// niches labels the sample without a given count. It cuts Ward's tree into more
// pieces than there are likely to be fronts, and joins those whose cores touch.
// Parts of one front touch, as does a piece on a slope with the piece below it.
func (s *search) niches(sample []population.Individual, places [][]float64) []int {
	labels := clustering.Ward(places).CutCount(pieces)
	cores := make([]core, slices.Max(labels)+1)
	joined := clustering.NewPartition(len(cores))
	for piece := range cores {
		cores[piece] = coreOf(sample, places, labels, piece)
		for other := range piece {
			if joined.Find(piece) != joined.Find(other) && s.touch(&cores[piece], &cores[other]) {
				joined.Join(piece, other)
			}
		}
	}
	niches := joined.Labels()
	for i, piece := range labels {
		labels[i] = niches[piece]
	}
	return labels
}

func coreOf(sample []population.Individual, places [][]float64, labels []int, piece int) core {
	var members []int
	var objectives [][]float64
	var violations []float64
	for i, label := range labels {
		if label == piece {
			members = append(members, i)
			objectives = append(objectives, sample[i].Objectives)
			violations = append(violations, sample[i].Violation)
		}
	}
	var c core
	for _, best := range pareto.Best(objectives, violations) {
		c.points = append(c.points, sample[members[best]].Point)
		c.places = append(c.places, places[members[best]])
	}
	c.radius = clustering.Radius(c.places)
	return c
}

// touch reports whether two designs of one kind, one from each core, are closer than the radii together.
func (s *search) touch(a, b *core) bool {
	reach := max(resolution, reachF*(a.radius+b.radius))
	for i, from := range a.places {
		for j, to := range b.places {
			if clustering.SquaredDistance(from, to) <= reach*reach && s.features.sameKind(a.points[i], b.points[j]) {
				return true
			}
		}
	}
	return false
}
