package push

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/problems"
)

// excessPrice is what a unit beyond a limit counts for when candidates are compared.
const excessPrice = 10

// A step is the work of finding one design for an aim.
type step struct {
	*Pusher
	view     *view
	aim      *aim
	standing *standing
	models   *models
	centre   []float64
	radius   float64
	// caution is the number of deviations by which limits are kept.
	caution float64
	// grafted says that the start is a new point, which may be worth evaluating as it is.
	grafted bool
}

// A candidate is a design, and how its program judges it.
type candidate struct {
	design problems.Point
	merit  float64
}

// pursue returns the design that is expected to serve an aim best, or nil.
func (p *Pusher) pursue(v *view, index int, standing *standing, seen func(problems.Point) bool) problems.Point {
	rng := p.Generator
	// Radius and caution are drawn, so that the points which are out for one aim differ.
	radius := max(mostRadius*math.Pow(shrinkage, float64(p.Progress[index].Misses)), leastRadius) * math.Pow(radiusSpread, -rng.Float64())
	s := step{Pusher: p, view: v, aim: &p.aims[index], standing: standing, radius: radius, caution: rng.Float64()}
	start, anchor := s.start()
	s.centre = p.geometry.Place(start)
	if s.grafted && rng.Float64() < plainShare {
		// Models of many variables know little, and the change alone often costs less than their advice.
		x := slices.Clone(start)
		if p.geometry.domain.Design(x); !seen(x) {
			return x
		}
	}
	s.models = p.newModels(p.rowsAround(v, s.centre, radius), p.shapeOf(v))
	fresh := func(c candidate) bool { return !math.IsNaN(c.merit) && !seen(c.design) }

	if s.aim.sign != 0 {
		if best := s.bestOf(start, anchor, s.extend, fresh); best.design != nil && best.merit < -leastRangeGain {
			return best.design
		}
	}
	// Where the models see no way on, the cheapest design a little further out tests them.
	return s.bestOf(start, anchor, s.cheapen, fresh).design
}

// start returns the point that the step sets out from, and the anchor that it is measured against.
func (s *step) start() (problems.Point, int) {
	v, rng, best := s.view, s.Generator, s.standing.best
	if s.aim.isOptimum() {
		if len(v.near) > 3 && rng.Float64() < blendShare {
			s.grafted = true
			return s.blend(), 0
		}
		return best.Point, 0
	} else if s.aim.sign != 0 {
		if rng.Float64() < restartShare && (len(v.anchors) > 1 || len(s.geometry.Choices) > 0) {
			// Another part of the front, or another kind of design, may reach further.
			a, b := v.near[rng.IntN(len(v.near))], v.near[rng.IntN(len(v.near))]
			if s.aim.sign*(b.values[s.aim.quantity]-a.values[s.aim.quantity]) > 0 || math.IsNaN(a.values[s.aim.quantity]) {
				a = b
			}
			if !math.IsNaN(a.values[s.aim.quantity]) {
				best = a
			}
		}
		return best.Point, best.anchor
	}
	anchor := rng.IntN(len(v.anchors))
	if u := rng.Float64(); u < 0.6 {
		anchor = v.landmarks[rng.IntN(len(v.landmarks))]
	} else if best != nil && best.gap > 0 && u < 0.85 {
		anchor = best.anchor
	}
	if best != nil && rng.Float64() >= graftShare {
		return s.aim.nearestWithValue(v, anchor).Point, anchor
	}
	// A part that is switched on is as in the best design that has it, or as small as can be.
	var donor problems.Point
	if best != nil && rng.IntN(2) == 0 {
		donor = best.Point
	}
	s.grafted = true
	return s.geometry.with(rng, v.anchors[anchor].Point, donor, s.aim.variable, s.aim.value), anchor
}

// blend returns the best design, moved towards the mean of some near-optimal ones. On a convex model that leads
// along a crease, which the smooth models cannot see.
func (s *step) blend() problems.Point {
	g, rng, best := s.geometry, s.Generator, s.standing.best
	near := slices.SortedStableFunc(slices.Values(s.view.near), func(a, b *entry) int { return cmp.Compare(a.gap, b.gap) })
	near = near[:max(4, int(math.Pow(float64(len(near)), 0.5+0.5*rng.Float64())))]
	place, count, reach := slices.Clone(best.place), 2+rng.IntN(2*len(g.Axes)+1), 0.3+0.7*rng.Float64()
	for range count {
		other := near[rng.IntN(len(near))]
		for _, a := range g.Axes {
			place[a.Column] += reach * (other.place[a.Column] - best.place[a.Column]) / float64(count)
		}
	}
	return g.point(best.Point, place)
}

// bestOf descends from a start and from variants of it, with a neighbouring anchor or one choice changed.
func (s *step) bestOf(start problems.Point, anchor int, pose func(*program, int) bool, fresh func(candidate) bool) (best candidate) {
	g, rng := s.geometry, s.Generator
	for variant := range variants {
		from, against := start, anchor
		canSlide := s.aim.sign != 0 && len(s.view.anchors) > 1
		switch {
		case variant == 0:
		case len(g.Choices) > 0 && (!canSlide || variant%2 == 1):
			changed := g.Choices[rng.IntN(len(g.Choices))]
			levels := int(g.Dimensions[changed].Upper) + 1
			value := float64((int(start[changed]) + 1 + rng.IntN(levels-1)) % levels)
			from = g.with(rng, start, s.view.near[rng.IntN(len(s.view.near))].Point, changed, value)
			if v := s.aim.variable; v >= 0 && (from[v] != start[v] || !g.Spec.Active(from)[v]) {
				continue
			}
		case canSlide:
			against = s.neighbour(anchor)
		case best.design != nil || len(g.Axes) == 0:
			continue
		default:
			// The descent has ended at a known design, so a shaken one teaches the models more.
			if c := s.solve(start, against, pose, s.radius/4); c.design != nil && fresh(c) {
				best = c
			}
			continue
		}
		if c := s.solve(from, against, pose, 0); c.design != nil && fresh(c) && (best.design == nil || c.merit < best.merit) {
			best = c
		}
	}
	return best
}

// neighbour draws an anchor, the more likely the nearer it is to the given one.
func (s *step) neighbour(anchor int) int {
	front := s.view.Front
	order, distances := make([]int, len(front)), make([]float64, len(front))
	for i, costs := range front {
		order[i] = i
		for j, span := range s.view.Spans {
			distances[i] += math.Abs(costs[j]-front[anchor][j]) / span
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	return order[min(int(math.Pow(float64(len(front)), s.Generator.Float64())), len(front)-1)]
}

// solve poses a program in the trust region around a point, and returns the design that it leads to, shaken by that much.
func (s *step) solve(from problems.Point, anchor int, pose func(*program, int) bool, shake float64) candidate {
	g := s.geometry
	place, active := g.Place(from), g.Spec.Active(from)
	p := &program{low: slices.Clone(place), high: slices.Clone(place), obey: func(place []float64) { g.obey(from, place) }}
	for _, a := range g.Axes {
		if reach := max(s.radius, a.Step); active[a.Variable] && (s.aim.sign != 0 || a.Variable != s.aim.variable) {
			p.low[a.Column], p.high[a.Column] = max(0, place[a.Column]-reach), min(1, place[a.Column]+reach)
		}
	}
	for target := len(s.spec.Objectives); target <= s.failureTarget(); target++ {
		if m := s.models.of(target); m != nil {
			p.limits = append(p.limits, m.term(1, 0, 4*tightUnit*m.spread))
		}
	}
	if !pose(p, anchor) {
		return candidate{}
	}
	p.descend(place)
	// The second descent knows how unsure the models are there, and moves only the reals.
	rounded := g.Place(g.point(from, place))
	for _, a := range g.Axes {
		if a.Step > 0 && shake == 0 {
			p.low[a.Column], p.high[a.Column] = rounded[a.Column], rounded[a.Column]
		}
	}
	for k := range p.limits {
		p.limits[k].margin = min(max(s.caution*p.limits[k].deviation(rounded), leastMargin), mostMargin)
	}
	p.descend(place)
	if floats.HasNaN(place) {
		return candidate{}
	}
	if shake > 0 {
		for _, a := range g.Axes {
			place[a.Column] += max(shake, a.Step/2) * s.Generator.NormFloat64()
		}
		p.project(place)
	}
	x := g.point(from, place)
	g.domain.Design(x)
	value, excess := p.judge(g.Place(g.domain.Point(x)))
	return candidate{x, value + excessPrice*excess}
}

// objectives returns each one's excess over what an anchor admits: those that have slack, and those that have none.
func (s *step) objectives(anchor int) (loose, tight []term) {
	for j, limit := range s.view.Limits(anchor) {
		slack := limit - s.view.Front[anchor][j]
		if m := s.models.of(j); m != nil && slack > 0 {
			loose = append(loose, m.term(1, limit, slack))
		} else if m != nil {
			if s.aim.sign == 0 {
				// A limit that is far out of reach would outweigh the constraints, so it is approached in stages.
				limit = max(limit, m.expect(s.centre)-stage*s.radius*s.view.Spans[j])
			}
			tight = append(tight, m.term(1, limit, tightUnit*s.view.Spans[j]))
		}
	}
	return loose, tight
}

// shortfall returns by how much the aim's number falls short of its best so far, in units of its range.
func (s *step) shortfall() (t term, known bool) {
	sign, best := s.aim.sign, s.standing.best
	if s.aim.variable < 0 {
		m := s.models.of(s.quantityTarget(s.aim.quantity))
		if m == nil {
			return t, false
		}
		return m.term(-sign, best.values[s.aim.quantity], max(s.standing.spread, tightUnit*m.spread)), true
	}
	column, unit := s.geometry.axisOf(s.aim.variable).Column, s.width()
	return term{value: func(place, gradient []float64) float64 {
		clear(gradient)
		gradient[column] = -sign / unit
		return sign * (best.place[column] - place[column]) / unit
	}}, true
}

// width returns the near-optimal range of the aim's variable, as a share of its bounds.
func (s *step) width() float64 {
	d := &s.geometry.Dimensions[s.aim.variable]
	best := s.standing.best.values[s.aim.quantity]
	return max(math.Abs(d.Encode(best)-d.Encode(max(d.Lower, best-s.aim.sign*s.standing.spread))), leastRadius)
}

// extend poses the program of moving the aim's number as far as the slack allows.
func (s *step) extend(p *program, anchor int) bool {
	t, known := s.shortfall()
	loose, tight := s.objectives(anchor)
	p.terms, p.limits = []term{t}, slices.Concat(p.limits, loose, tight)
	return known
}

// cheapen poses the program of giving up least, with the aim's value, or with its number a little beyond the best.
func (s *step) cheapen(p *program, anchor int) bool {
	loose, tight := s.objectives(anchor)
	if len(loose) == 0 {
		loose, tight = tight, nil
	}
	p.terms, p.limits = loose, append(p.limits, tight...)
	if len(p.terms) == 0 {
		// On a plateau any design will do.
		p.terms = []term{{value: func(_, gradient []float64) float64 { clear(gradient); return 0 }}}
	}
	if s.aim.sign == 0 {
		return true
	}
	beyond := 0.01 * math.Pow(20, s.Generator.Float64())
	if s.aim.variable >= 0 {
		a := s.geometry.axisOf(s.aim.variable)
		at := s.standing.best.place[a.Column] + s.aim.sign*max(beyond*s.width(), a.Step)
		p.low[a.Column] = max(0, min(at, 1))
		p.high[a.Column] = p.low[a.Column]
		return true
	}
	t, known := s.shortfall()
	value := t.value
	t.value = func(place, gradient []float64) float64 {
		short := (value(place, gradient) + beyond) / tightUnit
		floats.Scale(1/tightUnit, gradient)
		return short
	}
	p.limits = append(p.limits, t)
	return known
}
