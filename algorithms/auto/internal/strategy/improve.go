package strategy

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/acquisition"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// generation is the number of children that are forecast together.
const generation = 32

// Improve searches the model by evolution and descents. Each point that it proposes adds the most
// to the front, to the pending points and to those before it.
type Improve struct {
	// Radius bounds each descent; 0 is for none.
	Radius float64
	// Optimism is that of [acquisition.NewConfidenceBound]. Above 0, the search also looks further beyond the front's ends.
	Optimism float64
}

// Propose implements [Strategy].
func (i Improve) Propose(r Request, count int) []problems.Point {
	s := &selection{Improve: i, Request: r, count: count}
	s.evolve()
	for _, d := range r.Known {
		s.forecasts.Add(d)
	}
	s.setFrame()
	s.pending = r.Model.Predict(r.Model.Forecast(r.Pending))
	s.enlist(s.shortlist())
	s.enlist(s.polish(s.choose()))
	return pointsOf(s.choose())
}

type selection struct {
	Improve
	Request
	count int
	// pool holds every forecast made, and forecasts the best of them and of the parents.
	pool      []*front.Design
	forecasts front.Front
	frame     front.Frame
	// Each candidate has a prediction.
	candidates           []*front.Design
	predictions, pending []acquisition.Prediction
}

func (s *selection) consider(designs []*front.Design) {
	s.pool = append(s.pool, designs...)
	for _, d := range designs {
		s.forecasts.Add(d)
	}
}

func (s *selection) breed(count int, child func() problems.Point) {
	for ; count > 0; count -= generation {
		points := make([]problems.Point, min(count, generation))
		for i := range points {
			points[i] = child()
		}
		s.consider(s.forecast(points))
	}
}

// evolve fills the pool by breeding on the models, and by descents towards random parts of the front.
func (s *selection) evolve() {
	b := s.Breeder
	for _, d := range b.Front.Members {
		s.forecasts.Add(d)
	}
	brood := tuned.BroodPerPoint*s.count + tuned.BroodPerVariable*min(len(b.Free), 30)
	// The models of a modular problem are rough, and a long search finds only their errors.
	if b.Modular {
		brood /= 2
	}
	s.breed(brood, b.Child)
	if b.Reach == 0 && len(b.Fixed) == 0 {
		s.breed(brood/4, func() problems.Point { return b.Sample(b.RNG) })
	}
	s.consider(s.descend(s.descents()))
	if b.Reach == 0 {
		b.Front = &s.forecasts
	}
	s.breed(brood*(1+min(len(b.Choices), 3)), b.Child)
}

func (s *selection) descend(descents []surrogate.Descent) []*front.Design {
	if s.Radius == 0 {
		return nil
	}
	return s.lawful(s.Model.DescendAll(descents))
}

func (s *selection) descents() (descents []surrogate.Descent) {
	b := &s.Breeder
	frame := front.FrameOf(slices.Concat(s.forecasts.Members, pareto.Thin(s.Known, 20)), s.Usual)
	starts := s.forecasts.Members
	if b.Reach > 0 {
		starts = b.Front.Members
	}
	for i := range 3 + s.count/2 {
		start := starts[b.RNG.IntN(len(starts))]
		aim := surrogate.Aim{Frame: frame, Target: slices.Clone(start.Objectives)}
		switch {
		case i < 2:
			// An end of the front: only one objective can miss its target.
			j := b.RNG.IntN(len(aim.Target))
			start = slices.MinFunc(starts, func(p, q *front.Design) int { return cmp.Compare(p.Objectives[j], q.Objectives[j]) })
			aim.Target[j] -= 100 * frame.Span[j]
		case i%2 == 0 && len(s.pool) > 0:
			start = s.pool[b.RNG.IntN(len(s.pool))]
			fallthrough
		default:
			for j := range aim.Target {
				aim.Target[j] += tuned.AimScatter * b.RNG.NormFloat64() * frame.Span[j]
			}
		}
		descents = append(descents, surrogate.Descent{Start: start, Aim: aim, Radius: s.Radius, Fixed: b.Fixed})
	}
	return descents
}

// setFrame places the reference point.
func (s *selection) setFrame() {
	s.frame = front.FrameOf(s.forecasts.Members, s.Usual)
	stretch := tuned.CarefulStretch
	switch {
	case len(s.Usual) != 2:
		// With more objectives a stretch would draw too many points to the edges.
		stretch = 1
	case s.Optimism > 0:
		stretch = tuned.BoldStretch
	}
	for j, o := range s.Breeder.Spec.Objectives {
		span := &s.frame.Span[j]
		*span *= stretch
		// Nothing beyond an objective's limit counts.
		if room := worstAllowed(o) - s.frame.Low[j]; room > 0 && s.forecasts.Feasible() {
			*span = min(*span, room/1.1)
		}
	}
}

// worstAllowed returns the upper limit of an objective as it is minimised, or +∞.
func worstAllowed(o problems.Objective) float64 {
	switch {
	case o.Maximize && o.Min != nil:
		return -*o.Min
	case !o.Maximize && o.Max != nil:
		return *o.Max
	}
	return math.Inf(1)
}

// shortlist returns the forecasts that promise most. Uncertainty is dear to compute, so they are picked without it.
func (s *selection) shortlist() (list []*front.Design) {
	bound, rivals := s.newBound(), pareto.Thin(s.forecasts.Members, 40)
	promise := make([]float64, len(s.pool))
	for i, d := range s.pool {
		// Those that gain come first, then those that lag, and last the infeasible.
		if d.Violation > 0 {
			promise[i] = -1e3 - d.Violation
		} else if promise[i] = bound.Gain(d.Objectives); promise[i] == 0 {
			promise[i] = -min(s.frame.Height(d, rivals), 1e2)
		}
	}
	size := tuned.Shortlist + tuned.ShortlistPerPoint*s.count
	for rank, i := range new(pareto.Crowder).Descending(nil, promise) {
		// Beside the best, some of the rest, which may be uncertain enough to win.
		if rank < size || s.Optimism > 0 && s.Breeder.RNG.IntN(len(s.pool)) < 3*size {
			list = append(list, s.pool[i])
		}
	}
	return list
}

func (s *selection) enlist(designs []*front.Design) {
	designs = slices.DeleteFunc(designs, func(d *front.Design) bool { return !s.Fresh(d.Point) })
	s.candidates, s.predictions = append(s.candidates, designs...), append(s.predictions, s.Model.Predict(designs)...)
}

func (s *selection) newBound() *acquisition.ConfidenceBound {
	bound := acquisition.NewConfidenceBound(s.frame, s.Known, s.Optimism)
	for _, p := range s.pending {
		if p.LogFeasibility > -math.Ln2 {
			bound.Believe(p)
		}
	}
	return bound
}

func (s *selection) choose() (chosen []*front.Design) {
	for _, i := range acquisition.Select(s.newBound(), s.predictions, s.count) {
		chosen = append(chosen, s.candidates[i])
	}
	return chosen
}

// polish returns the ends of descents from the designs.
func (s *selection) polish(designs []*front.Design) []*front.Design {
	b, radius := &s.Breeder, s.Radius
	// A candidate has used up some of its reach already.
	if b.Reach > 0 {
		radius /= 3
	}
	var descents []surrogate.Descent
	for _, d := range designs {
		// A descent moves every axis at once, where rough models get some of them wrong.
		if !b.Modular || b.RNG.IntN(2) == 0 {
			descents = append(descents, surrogate.Descent{Start: d, Aim: surrogate.Aim{Frame: s.frame, Target: d.Objectives}, Radius: radius, Fixed: b.Fixed})
		}
	}
	return s.descend(descents)
}
