package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/manyfront/manyfront/problems"
)

const randomDraws = 32

// unseenPoint returns a point that has no id yet, or nil if there is none. It
// tries its luck first, then walks through the space in order.
func (s *Search) unseenPoint() problems.Point {
	spec := &s.config.Spec
	random := rand.New(s.source)
	point := make(problems.Point, len(spec.Variables))
	for range randomDraws {
		for i := range point {
			point[i] = s.space.Dimensions[i].Decode(random.Float64())
		}
		spec.Canonicalize(point)
		if !s.seen(point) {
			return point
		}
	}
	// Everything before the cursor stays seen, so a snapshot need not hold it.
	if s.cursor == nil {
		s.cursor = point
		for i := range point {
			s.cursor[i], _ = spec.Variables[i].Bounds()
		}
	}
	for s.seen(s.cursor) {
		if !advance(spec, s.cursor) {
			return nil
		}
	}
	return slices.Clone(s.cursor)
}

func (s *Search) seen(point problems.Point) bool {
	_, seen := s.ledger.ids[s.ledger.keyOf(point)]
	return seen
}

// advance turns point into the next one, like an odometer whose inactive wheels
// stand still. It reports false, and changes nothing, at the last point.
func advance(spec *problems.Spec, point problems.Point) bool {
	for i, active := range slices.Backward(spec.Active(point)) {
		variable := &spec.Variables[i]
		_, upper := variable.Bounds()
		if !active || point[i] == upper {
			continue
		}
		if variable.Kind == problems.Real {
			point[i] = math.Nextafter(point[i], upper)
		} else {
			point[i]++
		}
		for later := i + 1; later < len(point); later++ {
			point[later], _ = spec.Variables[later].Bounds()
		}
		return true
	}
	return false
}
