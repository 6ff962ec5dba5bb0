// Package guide learns from earlier results that a study no longer allows: those outside
// its bounds or rules, or off a variable that is now pinned. No algorithm can take such a
// point, so the guide models them itself, over the wider space, and proposes allowed
// designs beside the algorithm until the run has as many results of its own.
package guide

import (
	"cmp"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/internal/coordinator/search/domain"
	"github.com/manyfront/manyfront/internal/moo/gp"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	// The models learn from the lessons nearest to the bounds, and need a few.
	leastLessons, mostLessons = 4, 200
	// The guide retires once the run has this many designs of its own, or as many as there are lessons.
	mostInside = 100
	// Beyond this many coordinates a Gaussian process learns too little from so few rows.
	mostColumns = 250
	// The size of the search of the models for each proposal.
	population, forecasts = 40, 1600
	// leastGain is the share of the objectives' ranges that a proposal must be expected to gain.
	leastGain = 1e-3
)

// A Guide is a function of what it has been told, whatever the order, so it has no state to save.
type Guide struct {
	spec   *problems.Spec
	domain *domain.Domain
	seed   uint64

	lessons []algorithms.Result
	// inside holds the run's own results in the order of their ids.
	inside   []algorithms.Result
	geometry geometry
	// settings is nil until the first proposal.
	settings []gp.Settings
	retired  bool
	// declined is the id for which nothing was found. It spares looking again before there is news.
	declined uint64
}

// New returns a guide that knows nothing.
func New(spec *problems.Spec, designs *domain.Domain, seed uint64) *Guide {
	return &Guide{spec: spec, domain: designs, seed: seed}
}

// Learn takes a successful result from outside. All of them come before the first proposal.
func (g *Guide) Learn(result algorithms.Result) {
	if !g.retired {
		g.lessons = append(g.lessons, result)
	}
}

// Tell takes a result of an allowed design. A nil guide ignores it.
func (g *Guide) Tell(result algorithms.Result) {
	if g == nil || g.retired {
		return
	}
	at, _ := slices.BinarySearchFunc(g.inside, result.ID, func(r algorithms.Result, id uint64) int { return cmp.Compare(r.ID, id) })
	if g.inside, g.declined = slices.Insert(g.inside, at, result), 0; len(g.inside) >= mostInside {
		g.retire()
	}
}

func (g *Guide) retire() { *g = Guide{retired: true} }

// Wants reports whether it is the guide's turn to propose that id, with so many points out. It
// has the first turns, which an algorithm would spend at random, and then every other one.
func (g *Guide) Wants(id uint64, out int) bool {
	if g == nil || g.retired || g.declined == id || len(g.lessons) < leastLessons {
		return false
	}
	own := len(g.inside) + out
	return own < min(len(g.lessons), mostInside) && (own < len(g.spec.Variables)+2 || own%2 == 0)
}

// Propose returns the unseen, allowed design that is expected to add most to the front, or nil if none would add much.
func (g *Guide) Propose(id uint64, out []problems.Point, seen func(problems.Point) bool) problems.Point {
	if g.settings == nil && !g.prepare() {
		g.retire()
		return nil
	}
	forecast := g.fit()
	candidates := slices.DeleteFunc(g.search(forecast, g.seed+id), func(r algorithms.Result) bool { return seen(r.Point) })
	// A design that is out, or gave no values, counts as having given what is expected, so its like is not tried.
	var known []algorithms.Result
	for _, result := range g.inside {
		if result.Failed || result.Partial {
			result = forecast(result.Point)
		}
		known = append(known, result)
	}
	for _, x := range out {
		known = append(known, forecast(x))
	}
	best := mostPromising(candidates, known)
	if best == nil {
		g.declined = id
	}
	return best
}

func (g *Guide) prepare() bool {
	wide := newGeometry(g.spec, g.lessons)
	remoteness := make(map[uint64]float64, len(g.lessons))
	for _, lesson := range g.lessons {
		remoteness[lesson.ID] = wide.remoteness(lesson.Point)
	}
	slices.SortStableFunc(g.lessons, func(a, b algorithms.Result) int { return cmp.Compare(remoteness[a.ID], remoteness[b.ID]) })
	g.lessons = slices.Clone(g.lessons[:min(len(g.lessons), mostLessons)])
	g.geometry = newGeometry(g.spec, g.lessons)
	columns := len(g.geometry.place(g.lessons[0].Point))
	return columns > 0 && columns <= mostColumns && g.tune()
}

// search runs NSGA-II on the models, from the nearest allowed designs to those known, and returns its front.
func (g *Guide) search(forecast forecaster, seed uint64) []algorithms.Result {
	options := nsga2.Defaults()
	options.Population = population
	algorithm, err := nsga2.New(options)(algorithms.Setup{Spec: g.domain.Searched, Seed: seed})
	if err != nil {
		return nil
	}
	var tried []algorithms.Result
	try := func(x problems.Point, ticket algorithms.Ticket) {
		g.domain.Searched.Canonicalize(x)
		g.domain.Design(x)
		result := forecast(x)
		tried = append(tried, result)
		result.ID, result.Ticket, result.Point = uint64(len(tried)), ticket, g.domain.Point(x)
		algorithm.Tell(result)
	}
	for _, start := range slices.Concat(g.lessons, g.inside) {
		x := slices.Clone(start.Point)
		for i := range x {
			lower, upper := g.spec.Variables[i].Bounds()
			x[i] = max(lower, min(x[i], upper))
		}
		try(g.domain.Point(x), algorithms.Unasked)
	}
	for ticket := algorithms.Ticket(1); ticket <= forecasts; ticket++ {
		if x, status := algorithm.Ask(ticket); status == algorithms.Ready {
			try(x, ticket)
		}
	}
	var front []algorithms.Result
	for _, member := range algorithm.Archive() {
		front = append(front, tried[member.ID-1])
	}
	return front
}

// mostPromising returns the candidate that the known front is furthest from covering, by the
// additive epsilon indicator (Zitzler et al. 2003) in units of the ranges of both together.
func mostPromising(candidates, known []algorithms.Result) problems.Point {
	unusable := func(r algorithms.Result) bool { return r.Failed || r.Violation > 0 }
	known, candidates = slices.DeleteFunc(known, unusable), slices.DeleteFunc(candidates, unusable)
	if len(candidates) == 0 {
		return nil
	}
	var all [][]float64
	for _, result := range slices.Concat(candidates, known) {
		all = append(all, result.Objectives)
	}
	low, high := slices.Clone(all[0]), slices.Clone(all[0])
	for _, i := range pareto.NonDominated(all) {
		for j, value := range all[i] {
			low[j], high[j] = min(low[j], value), max(high[j], value)
		}
	}
	var best problems.Point
	greatest := leastGain
	for _, candidate := range candidates {
		gain := math.Inf(1)
		for _, rival := range known {
			lead := math.Inf(-1)
			for j, value := range candidate.Objectives {
				lead = max(lead, (rival.Objectives[j]-value)/cmp.Or(high[j]-low[j], math.Abs(low[j]), 1))
			}
			gain = min(gain, lead)
		}
		if gain > greatest {
			best, greatest = candidate.Point, gain
		}
	}
	return best
}
