// Package auto is the default optimiser. It needs few evaluations, keeps local
// fronts as well as the global one, and takes every kind of variable.
//
// Gaussian-process models choose the first points, and an evolutionary search
// gradually takes over. Meanwhile descents start from promising places, and those
// that end behind a ridge found niches, each of which improves a front of its own.
// docs/reference/auto.md describes the method.
//
// What it does next depends on the counts so far and never on the budget, so a
// short run is the beginning of a long one.
package auto

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

// attempts bounds each way of looking for a point that is new, since a finite space runs out.
const attempts = 20

// New returns the factory of the algorithm with those options.
func New(options Options) algorithms.Factory { return newWithout(options, 0) }

func newWithout(options Options, without tuned.Mechanisms) algorithms.Factory {
	return func(setup algorithms.Setup) (algorithms.Algorithm, error) {
		if err := options.validate(); err != nil {
			return nil, err
		}
		g := breed.NewGeometry(setup.Spec)
		s := &search{
			geometry: g, sequence: breed.NewSequence(g, setup.Seed), plan: newPlan(g, options.Alternatives, setup.Noisy),
			noisy: setup.Noisy, project: setup.Project, without: without,
		}
		ones := slices.Repeat([]float64{1}, len(setup.Spec.Objectives))
		s.state = state{
			rng: random.New(setup.Seed), pending: map[algorithms.Ticket]proposal{},
			usual: ones, frame: front.Frame{Low: ones, Span: ones},
		}
		s.global, s.metric = s.newLine(), landscape.NewMetric(g, s.plan.axes)
		return s, nil
	}
}

type search struct {
	geometry *breed.Geometry
	sequence *breed.Sequence
	plan     plan
	noisy    bool
	project  func(problems.Point) bool
	without  tuned.Mechanisms
	state
}

// A proposal is a point that is out.
type proposal struct {
	point problems.Point
	// owner is the id of the line or task that wants the result, or 0.
	owner    int
	modelled bool
}

func (s *search) Ask(ticket algorithms.Ticket) (problems.Point, algorithms.Status) {
	if x := s.repeat(); x != nil {
		s.pending[ticket] = proposal{point: x, owner: s.global.id}
		return slices.Clone(x), algorithms.Ready
	}
	p := s.propose()
	for try := 0; try < attempts && (p.point == nil || !s.fresh(p.point)); try++ {
		p = proposal{point: s.geometry.Sample(s.rng)}
	}
	s.seen.add(p.point)
	s.pending[ticket] = p
	return slices.Clone(p.point), algorithms.Ready
}

func (s *search) fresh(x problems.Point) bool { return !s.seen.has(x) }

// propose shares the points out between the search for niches, the niches and the global front.
func (s *search) propose() proposal {
	if x := s.diagonal(); x != nil {
		return proposal{point: x}
	}
	if s.told < s.plan.startup || len(s.global.front.Members) == 0 {
		return proposal{point: s.spread()}
	}
	if s.reviewDue {
		s.review()
	}
	if p, found := s.proposeAlternative(); found {
		return p
	}
	return s.advance(s.global)
}

func (s *search) Tell(result algorithms.Result) {
	p := s.pending[result.Ticket]
	delete(s.pending, result.Ticket)
	var d *front.Design
	if result.ID != 0 && s.ledger.Add(result.ID) {
		d = s.newDesign(result)
		s.learn(d, p)
	}
	s.deliver(p, d)
}

func (s *search) newDesign(result algorithms.Result) *front.Design {
	return &front.Design{
		ID: result.ID, Point: result.Point, Place: s.geometry.Place(result.Point), Failed: result.Failed, Partial: result.Partial,
		Objectives: tamed(result.Objectives), Constraints: tamed(result.Constraints), Violation: tame(result.Violation),
	}
}

func (s *search) learn(d *front.Design, p proposal) {
	s.told++
	s.seen.add(d.Point)
	t := s.task(p.owner)
	probing := t != nil && t.probing()
	// A test for a ridge needs its noisy results as they are, not as a model would smooth them.
	improved := (!probing || !s.noisy) && s.admit(d)
	if p.owner == s.global.id && p.modelled {
		s.global.adapt(improved)
	}
	for _, n := range s.niches {
		joined := s.offer(n, d)
		if p.owner == n.id && p.modelled {
			n.adapt(joined)
		}
	}
	if !probing {
		s.remember(d, p.modelled || p.owner == 0 || t != nil)
	}
	if s.told >= s.nextMeasure {
		s.measure()
	}
}

// huge is the size beyond which values are compressed, so that their squares and sums stay finite.
const huge = 1e30

func tame(value float64) float64 {
	if size := min(math.Abs(value), math.MaxFloat64); size > huge {
		return math.Copysign(huge*(1+math.Log(size/huge)), value)
	}
	return value
}

func tamed(values []float64) []float64 {
	if !slices.ContainsFunc(values, func(value float64) bool { return math.Abs(value) > huge }) {
		return values
	}
	values = slices.Clone(values)
	for i, value := range values {
		values[i] = tame(value)
	}
	return values
}
