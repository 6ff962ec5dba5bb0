package auto

import (
	"maps"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/strategy"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/algorithms/auto/internal/tuned"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

// This file decides when models guide a line, what they learn from, and which strategies use them.

// rowsFor returns the most results that a model of the global front learns from.
func rowsFor(g *breed.Geometry, noisy bool) int {
	rows := min(tuned.RowsPerVariable*len(g.Free), tuned.UsualRows)
	if noisy {
		rows = tuned.ModularRows
	} else if g.Modular {
		rows = min(tuned.RowsPerVariable*len(g.Free), tuned.ModularRows)
	}
	rows = max(rows, int(tuned.RowsPerColumn*float64(g.Columns)))
	return max(min(rows, tuned.MostRows, tuned.MostCells/max(g.Columns, 1)), tuned.LeastStartup)
}

// modelShare is the share of a line's points that come from models. It falls as they stop paying for
// their time, and where they have too few rows for their columns.
func (s *search) modelShare(l *line) float64 {
	if s.geometry.Columns == 0 {
		return 0
	}
	whole, share := float64(s.plan.rows), min(1, float64(s.plan.rows)/float64(s.geometry.Columns))
	if l != s.global {
		whole /= 4
	}
	switch age := float64(l.served) / whole; {
	case age <= 1, age <= tuned.LaterAge && s.geometry.Modular:
		return share
	case age <= tuned.LaterAge:
		return share * tuned.LaterShare
	case age <= tuned.LastAge:
		return share * tuned.LaterShare * (tuned.LastAge/age - 1) / (tuned.LastAge/tuned.LaterAge - 1)
	}
	return 0
}

func (s *search) fitter() surrogate.Fitter {
	rows := max(int(tuned.TuningShare*float64(min(s.plan.rows, 300))), int(tuned.RowsPerColumn*float64(s.geometry.Columns)))
	return surrogate.Fitter{Geometry: s.geometry, TuningRows: max(rows, 100), Without: s.without}
}

// fit models the rows with a line's tuning, which it improves when that is due.
func (s *search) fit(l *line, rows []*front.Design) *surrogate.Models {
	tuning, steps := &l.tuning, 0
	if l != s.global && !s.plan.multistart {
		// A configuration learns from much the same results as the global front.
		tuning = &s.global.tuning
	} else if l.served >= l.nextTuning {
		steps, l.nextTuning = tuned.TuningSteps, l.served+4+int(tuned.TuningGrowth*float64(l.served))
	}
	return s.fitter().Fit(rows, tuning, steps)
}

// searchModels fills the line's queue.
func (s *search) searchModels(l *line) {
	least := min(max(2, len(s.geometry.Spec.Constraints)/tuned.ConstraintsPerPoint), tuned.MostBatch/2)
	count := min(max(least, len(s.pending)/tuned.PendingPerPoint, l.served/tuned.ServedPerPoint), tuned.MostBatch)
	if l != s.global {
		count = min(4+l.served/8, tuned.MostBatch)
	}
	// A search that finds too few points is not repeated at once.
	l.nextSearch = l.served + count
	r := strategy.Request{Breeder: s.breeder(l), Known: l.front.Members, Usual: s.usual, Pending: s.outFor(l), Fresh: s.fresh, Project: s.project}
	r.Rows = s.focus(l, &r.Breeder, s.plan.rows)
	models := s.fit(l, r.Rows)
	if models == nil {
		return
	}
	r.Model = models
	if l != s.global {
		r.Usual = s.frame.Span
	} else if s.noisy && !s.without.Has(tuned.Repeats) {
		s.repeats = strategy.Repeat{}.Propose(r, s.draw(count, tuned.RepeatShare))
	}
	var ventures []problems.Point
	if venture := s.venture(l); venture != nil {
		ventures = venture.Propose(r, s.draw(count, tuned.VentureShare))
	}
	if l == s.global {
		ventures = append(ventures, strategy.Probe{Scatter: tuned.ProbeScatter}.Propose(r, s.draw(count-len(ventures), s.probeShare(models)))...)
	}
	if count -= len(ventures); count > 0 {
		l.queue = s.improvement(l, r.Breeder.Reach).Propose(r, count)
	}
	l.queue = append(l.queue, ventures...)
}

// draw returns how many of count points fall to a share.
func (s *search) draw(count int, share float64) int {
	return int(share*float64(count) + s.rng.Float64())
}

// probeShare grows with the noise that the models have learned, measured against the front's extent.
func (s *search) probeShare(models *surrogate.Models) float64 {
	if s.without.Has(tuned.Probes) || !s.noisy && tuned.PSH == 0 {
		return 0
	}
	members, level := s.global.front.Members, 0.0
	for j, noise := range models.Noise(members[len(members)/2].Place) {
		level = max(level, noise/s.frame.Span[j])
	}
	return tuned.ProbeShare * level / (level + tuned.TellingNoise)
}

// venture returns the line's way to try other values of the choices, or nil.
func (s *search) venture(l *line) strategy.Strategy {
	switch {
	case l != s.global || len(s.geometry.Choices) == 0 || s.without.Has(tuned.Ventures):
		return nil
	case s.geometry.Modular:
		return strategy.SwitchPart{}
	}
	return strategy.TryValue{}
}

// improvement returns a search of the models that is either bold or careful.
func (s *search) improvement(l *line, reach float64) strategy.Strategy {
	search := strategy.Improve{Radius: min(l.radius, tuned.CarefulRadius), Optimism: tuned.CarefulOptimism}
	// Nearly every design of a modular problem is uncertain, so ventures take the place of bold searches.
	if s.geometry.Modular {
		search.Optimism = 0
	} else if s.rng.Float64() < tuned.BoldShare && !s.without.Has(tuned.BoldSearches) {
		search = strategy.Improve{Radius: l.radius, Optimism: tuned.BoldOptimism}
	}
	if reach > 0 {
		search.Radius = min(l.radius, reach)
	}
	if s.without.Has(tuned.Descents) {
		search.Radius = 0
	}
	return search
}

// focus returns at most size results to model. Once there are more, they are those
// around one part of the front, and the breeder is confined to that part.
func (s *search) focus(l *line, b *breed.Breeder, size int) []*front.Design {
	known := union(l.front.Members, s.history)
	if b.Reach > 0 {
		size = s.localRows()
	}
	if len(known) <= size && b.Reach == 0 {
		return known
	}
	parents := l.front.Members
	if len(parents) > size/2 {
		pivot := parents[s.rng.IntN(len(parents))]
		parents = closest(parents, size/2, func(d *front.Design) float64 { return clustering.SquaredDistance(d.Place, pivot.Place) })
		b.Front, b.Reserve = &front.Front{}, nil
		for _, d := range parents {
			b.Front.Add(d)
		}
	}
	landmarks := pareto.Thin(b.Front.Members, 12)
	near := closest(known, 4*size, func(d *front.Design) float64 {
		return clustering.SquaredDistance(d.Place, front.Nearest(landmarks, d.Place).Place)
	})
	// The wider surroundings tell the models what lies off the front.
	rows := union(parents, near)
	inner := min(len(rows), size*3/4)
	if b.Reach > 0 {
		return rows[:min(len(rows), size)]
	}
	return slices.Concat(rows[:inner], pareto.Thin(rows[inner:], size-inner))
}

// localRows is the number of results that a model of one basin learns from.
func (s *search) localRows() int { return min(16+10*len(s.geometry.Free), 100) }

// outFor returns the line's latest points that are out.
func (s *search) outFor(l *line) []problems.Point {
	var points []problems.Point
	for _, ticket := range slices.Backward(slices.Sorted(maps.Keys(s.pending))) {
		if p := s.pending[ticket]; p.owner == l.id && len(points) < tuned.MostBelieved {
			points = append(points, p.point)
		}
	}
	return points
}
