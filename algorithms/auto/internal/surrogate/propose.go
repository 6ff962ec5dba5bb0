package surrogate

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// A Request asks for points that would improve a front.
type Request struct {
	// Breeder holds the parents to start from, and says what a child may change.
	Breeder breed.Breeder
	// Known is the whole front, and Usual is as in [front.FrameOf].
	Known []*front.Design
	Usual []float64
	// Pending points are believed to turn out as the models hope.
	Pending []problems.Point
	Count   int
	// Radius bounds each descent.
	Radius float64
	// Optimism is the number of standard deviations by which a forecast is taken
	// to be too bad. Above 0, the search also looks further beyond the front's ends.
	Optimism float64
	// Fresh reports whether a point has yet to be proposed.
	Fresh func(problems.Point) bool
}

// Propose returns at most the requested number of points, best first. Each adds
// the most to the front, to the pending points and to those before it.
func (m *Models) Propose(r Request) []problems.Point {
	s := &selection{Models: m, Request: r}
	s.evolve()
	for _, d := range r.Known {
		s.forecasts.Add(d)
	}
	s.frame = front.FrameOf(s.forecasts.Members, r.Usual)
	// With more objectives that would draw too many points to the edges.
	if r.Optimism > 0 && len(r.Usual) == 2 {
		floats.Scale(1.5, s.frame.Span)
	}
	for _, d := range r.Known {
		if d.Feasible() {
			s.gauge.Add(s.frame.Scaled(d.Objectives))
		}
	}
	for _, x := range r.Pending {
		if c := s.appraise(m.forecast(x)); c.chance > 0.5 {
			s.gauge.Add(c.hoped)
		}
	}
	ventures := s.ventures()
	s.Count -= len(ventures)
	return append(s.choose(s.shortlist()), ventures...)
}

type selection struct {
	*Models
	Request
	// pool holds every forecast made, and forecasts the best of them and of the parents.
	pool      []*front.Design
	forecasts front.Front
	frame     front.Frame
	gauge     front.Gauge
}

type candidate struct {
	*front.Design
	hoped         []float64
	chance, score float64
}

func (s *selection) consider(d *front.Design) {
	s.pool = append(s.pool, d)
	s.forecasts.Add(d)
}

// evolve fills the pool by breeding on the models, and by descents towards random parts of the front.
func (s *selection) evolve() {
	b := s.Breeder
	for _, d := range b.Front.Members {
		s.forecasts.Add(d)
	}
	brood := 10*s.Count + 4*min(len(b.Free), 30)
	// The models of a modular problem are rough, and a long search finds only their errors.
	if b.Modular {
		brood /= 2
	}
	for range brood {
		s.consider(s.forecast(b.Child()))
	}
	if b.Reach == 0 && len(b.Fixed) == 0 {
		for range brood / 4 {
			s.consider(s.forecast(b.Sample(b.RNG)))
		}
	}
	s.descents()
	if b.Reach == 0 {
		b.Front = &s.forecasts
	}
	for range brood * (1 + min(len(b.Choices), 3)) {
		s.consider(s.forecast(b.Child()))
	}
}

func (s *selection) descents() {
	b := &s.Breeder
	frame := front.FrameOf(slices.Concat(s.forecasts.Members, pareto.Thin(s.Known, 20)), s.Usual)
	starts := slices.Clone(s.forecasts.Members)
	if b.Reach > 0 {
		starts = b.Front.Members
	}
	for i := range 3 + s.Count/2 {
		start := starts[b.RNG.IntN(len(starts))]
		aim := Aim{frame, slices.Clone(start.Objectives)}
		switch {
		case i < 2:
			// An end of the front: only one objective can miss its target.
			j := b.RNG.IntN(len(aim.Target))
			start = slices.MinFunc(starts, func(p, q *front.Design) int { return cmp.Compare(p.Objectives[j], q.Objectives[j]) })
			aim.Target[j] -= 100 * frame.Span[j]
		case i%2 == 0:
			start = s.pool[b.RNG.IntN(len(s.pool))]
			fallthrough
		default:
			for j := range aim.Target {
				aim.Target[j] += 0.2 * b.RNG.NormFloat64() * frame.Span[j]
			}
		}
		s.consider(s.Descend(start, aim, s.Radius, b.Fixed))
	}
}

// shortlist appraises the forecasts that promise most. Uncertainty is dear to
// compute, so they are picked without it.
func (s *selection) shortlist() []*candidate {
	var all []*candidate
	rivals := pareto.Thin(s.forecasts.Members, 40)
	for _, d := range s.pool {
		c := &candidate{Design: d, score: -1e3 - d.Violation}
		if d.Violation == 0 {
			if c.score = s.gauge.Gain(s.frame.Scaled(d.Objectives)); c.score == 0 {
				c.score = -min(s.frame.Height(d, rivals), 1e2)
			}
		}
		all = append(all, c)
	}
	slices.SortStableFunc(all, func(a, b *candidate) int { return cmp.Compare(b.score, a.score) })
	var list []*candidate
	size := 12 + 6*s.Count
	for i, c := range all {
		// Beside the best, some of the rest, which may be uncertain enough to win.
		if (i < size || s.Optimism > 0 && s.Breeder.RNG.IntN(len(all)) < 3*size) && s.Fresh(c.Point) {
			list = append(list, s.appraise(c.Design))
		}
	}
	return list
}

func (s *selection) appraise(d *front.Design) *candidate {
	c := &candidate{Design: d, hoped: s.frame.Scaled(s.hope(d.Place, s.Optimism)), chance: s.chance(d.Place)}
	s.rate(c)
	return c
}

func (s *selection) rate(c *candidate) { c.score = c.chance * s.gauge.Gain(c.hoped) }

func (s *selection) choose(list []*candidate) []problems.Point {
	var points []problems.Point
	for len(points) < s.Count && len(list) > 0 {
		i := s.best(list)
		c := s.polish(list[i])
		list = slices.Delete(list, i, i+1)
		if !(c.score > 0) {
			break
		}
		s.gauge.Add(c.hoped)
		points = append(points, c.Point)
	}
	return points
}

// polish returns the end of a descent from a candidate, if that is better.
func (s *selection) polish(c *candidate) *candidate {
	b, radius := &s.Breeder, s.Radius
	// A descent moves every axis at once, where rough models get some of them wrong.
	if b.Modular && b.RNG.IntN(2) == 0 {
		return c
	}
	// The candidate has used up some of its reach already.
	if b.Reach > 0 {
		radius /= 3
	}
	if polished := s.appraise(s.Descend(c.Design, Aim{s.frame, c.Objectives}, radius, b.Fixed)); polished.score > c.score && s.Fresh(polished.Point) {
		return polished
	}
	return c
}

// best returns the index of the highest score. Scores only fall as points are
// chosen, so only the leader's needs to be brought up to date.
func (s *selection) best(list []*candidate) int {
	for {
		leader := 0
		for i, c := range list {
			if c.score > list[leader].score {
				leader = i
			}
		}
		before := list[leader].score
		if s.rate(list[leader]); !(list[leader].score < before) {
			return leader
		}
	}
}
