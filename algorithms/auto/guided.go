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
	case age <= tuned.LaterAge:
		return share
	case age <= tuned.LastAge:
		return share * tuned.LaterShare * (tuned.LastAge/age - 1) / (tuned.LastAge/tuned.LaterAge - 1)
	}
	return 0
}

func (s *search) fitter() surrogate.Fitter {
	rows := min(max(tuned.TuningShare*float64(s.plan.rows), tuned.LeastTuningRows), tuned.MostTuningRows)
	return surrogate.Fitter{
		Geometry: s.geometry, TuningRows: int(max(rows, tuned.RowsPerColumn*float64(s.geometry.Columns))),
		Rough: !s.noisy && !s.geometry.Modular, Without: s.without,
	}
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
	least := min(max(2, len(s.geometry.Spec.Constraints)/tuned.ConstraintsPerPoint, s.geometry.Columns/tuned.ColumnsPerPoint), tuned.MostBatch/2)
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
	var others []problems.Point
	if l == s.global {
		for _, side := range s.sidelines(models) {
			if wanted := s.draw(count-len(others), side.share); wanted > 0 && !s.without.Has(side.mechanism) {
				others = append(others, side.Propose(r, wanted)...)
			}
		}
	}
	if count -= len(others); count > 0 {
		l.queue = s.improvement(l, r.Breeder.Reach).Propose(r, count)
	}
	l.queue = append(l.queue, others...)
}

// draw returns how many of count points fall to a share.
func (s *search) draw(count int, share float64) int {
	return int(share*float64(count) + s.rng.Float64())
}

// A sideline is a strategy that learns rather than improves, with its share of the points that are left.
type sideline struct {
	strategy.Strategy
	share     float64
	mechanism tuned.Mechanisms
}

func (s *search) sidelines(models *surrogate.Models) (all []sideline) {
	switch g := s.geometry; {
	case g.Modular:
		all = append(all, sideline{strategy.SwitchPart{}, tuned.VentureShare, tuned.Ventures})
	case len(g.Choices) > 0:
		age := float64(s.global.served) / tuned.ValuePoints
		all = append(all, sideline{strategy.TryValue{}, tuned.ValueShare / (1 + age*age), tuned.Ventures})
		fallthrough
	default:
		// A gap is soon filled, and among many variables a model needs every point.
		room := min(1, tuned.ScanAxes/float64(max(1, len(g.Axes)))) / (1 + float64(s.global.served)/tuned.ScanPoints)
		all = append(all, sideline{strategy.Scan{}, tuned.ScanShare * room, tuned.Scans})
	}
	if s.noisy {
		members, level := s.global.front.Members, 0.0
		for j, noise := range models.Noise(members[len(members)/2].Place) {
			level = max(level, noise/s.frame.Span[j])
		}
		all = append(all, sideline{strategy.Probe{Scatter: tuned.ProbeScatter}, tuned.ProbeShare * level / (level + tuned.TellingNoise), tuned.Probes})
	}
	return all
}

// improvement returns a search of the models that is either bold or careful.
func (s *search) improvement(l *line, reach float64) strategy.Strategy {
	search := strategy.Improve{Radius: min(l.radius, tuned.CarefulRadius), Optimism: tuned.CarefulOptimism}
	// Where nearly every design is uncertain, ventures and probes take the place of bold searches.
	if s.geometry.Modular {
		search.Optimism = 0
	} else if !s.noisy && s.rng.Float64() < tuned.BoldShare && !s.without.Has(tuned.BoldSearches) {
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
	known := slices.DeleteFunc(union(l.front.Members, s.history), s.misleading)
	if b.Reach > 0 {
		size = s.localRows()
	} else if l != s.global {
		size = min(size, tuned.ConfigurationRows)
	}
	if len(known) <= size && b.Reach == 0 {
		return known
	}
	parents := l.front.Members
	if most := int(tuned.FocusMembers * float64(size)); len(parents) > most {
		pivot := parents[s.rng.IntN(len(parents))]
		parents = closest(parents, most, func(d *front.Design) float64 { return clustering.SquaredDistance(d.Place, pivot.Place) })
		b.Front, b.Reserve = &front.Front{}, nil
		for _, d := range parents {
			b.Front.Add(d)
		}
	}
	landmarks := pareto.Thin(b.Front.Members, 12)
	near := closest(known, int(tuned.FocusPool*float64(size)), func(d *front.Design) float64 {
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
