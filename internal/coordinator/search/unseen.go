package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

const (
	randomDraws = 32
	// Rules can make the walk in order too long, so luck is tried for longer, and the walk is bounded.
	drawsUnderRules, blindDraws = 2000, 4
	mostSkipped                 = 20_000_000
)

// unseenPoint returns a design that has no id yet, or nil if it finds none. It
// tries its luck first, then walks through the space in order.
func (s *Search) unseenPoint() problems.Point {
	random, rules := rand.New(s.source), s.domain.Rules
	point := make(problems.Point, len(s.config.Spec.Variables))
	draws := randomDraws
	if rules != nil {
		draws = drawsUnderRules
	}
	for draw := range draws {
		for i := range point {
			point[i] = s.space.Dimensions[i].Decode(random.Float64())
		}
		s.domain.Searched.Canonicalize(point)
		if s.domain.Design(point); !s.seen(point) {
			return point
		}
		// Where repairs keep leading to known designs, chance may not.
		if rules != nil && draw >= randomDraws && draw < randomDraws+blindDraws && rules.Draw(point, random.Uint64()) && !s.seen(point) {
			return point
		}
	}
	if rules != nil && slices.ContainsFunc(s.space.Dimensions, func(d space.Dimension) bool { return d.Kind == space.Continuous }) {
		return nil // the rules leave a real no freedom, or a draw would have been new
	}
	return s.nextInOrder()
}

func (s *Search) nextInOrder() problems.Point {
	spec, rules := &s.domain.Searched, s.domain.Rules
	// Everything before the cursor stays seen, so a snapshot need not hold it.
	if s.cursor == nil {
		s.cursor = make(problems.Point, len(spec.Variables))
		for i := range s.cursor {
			s.cursor[i], _ = spec.Variables[i].Bounds()
		}
	}
	design := slices.Clone(s.cursor)
	for skipped := 0; skipped < mostSkipped; {
		copy(design, s.cursor)
		s.domain.ToValues(design)
		if rules != nil && !rules.Hold(design) {
			skipped += len(design)
		} else if !s.seen(design) {
			return design
		}
		if !advance(spec, s.cursor) {
			break
		}
	}
	return nil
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
