package movnga

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/clustering"
)

// mate returns the index of a mate for the member at that index.
func (s *search) mate(first int) int {
	others := s.others[:0]
	for i := range s.members {
		if i != first {
			others = append(others, i)
		}
	}
	s.others = others
	// The nearest member is always a neighbour, so the last one left needs no test.
	for len(others) > 1 {
		drawn, last := s.rng.IntN(len(others)), len(others)-1
		if s.options.Mating == randomMating || neighbours(s.members, first, others[drawn]) {
			return others[drawn]
		}
		others[drawn], others = others[last], others[:last]
	}
	return others[0]
}

// neighbours reports whether the line between two members crosses no third one's cell.
// The paper's test, AB·AC > |AC|², is written as CB·AC > 0, which is exact where C is A or B.
func neighbours(members []genome, first, second int) bool {
	a, b := members[first].place, members[second].place
	for i := range members {
		product := 0.0
		for k, c := range members[i].place {
			product += (b[k] - c) * (c - a[k])
		}
		if product > 0 {
			return false
		}
	}
	return true
}

// nearest returns the member nearest to a place, or nil if there is none.
func nearest(members []genome, place []float64) *genome {
	var found *genome
	least := math.Inf(1)
	for i := range members {
		if squared := clustering.SquaredDistance(members[i].place, place); squared < least {
			found, least = &members[i], squared
		}
	}
	return found
}
