package auto

import (
	"maps"
	"slices"

	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/surrogate"
	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/pareto"
	"github.com/manyfront/manyfront/problems"
)

const (
	leastRadius, firstRadius = 0.01, 0.3
	// Some searches of the models are bold, and try what is uncertain. The rest keep to what is nearly sure.
	boldShare, boldOptimism        = 0.25, 2
	carefulRadius, carefulOptimism = 0.1, -0.3
	// One search of the models gives at most mostBatch points, and heeds the latest mostBelieved that are out.
	mostBatch, mostBelieved = 32, 300
)

// A line is the work of improving one front: the global one, or that of a niche.
type line struct {
	id    int
	front front.Front
	// queue holds the rest of the points from the last search of the models.
	queue  []problems.Point
	tuning surrogate.Tuning
	// served counts the points proposed. The models are tuned again when it
	// reaches nextTuning, searched again at nextSearch, and a niche tried again at nextTrial.
	served, nextTuning, nextSearch, nextTrial int
	// radius is how far the models are trusted.
	radius float64
	// step is how far from its members a niche that a descent found takes new ones.
	step float64
	// anchors are the designs that founded it and the niches it has absorbed.
	anchors []*front.Design
}

func (s *search) newLine() *line {
	l := &line{id: s.newID(), radius: firstRadius}
	l.front.Limit(s.plan.capacity, s.frame.Span)
	return l
}

func (s *search) newID() int {
	s.lastID++
	return s.lastID
}

// adapt widens or narrows the trust in the models after one of their points.
func (l *line) adapt(improved bool) {
	if improved {
		l.radius = min(1.1*l.radius, 1)
	} else {
		l.radius = max(0.95*l.radius, leastRadius)
	}
}

// advance proposes the line's next point.
func (s *search) advance(l *line) proposal {
	l.served++
	if s.rng.Float64() < s.modelShare(l) {
		l.queue = slices.DeleteFunc(l.queue, s.seen.has)
		if len(l.queue) == 0 && l.served >= l.nextSearch {
			s.searchModels(l)
		}
		if len(l.queue) > 0 {
			x := l.queue[0]
			l.queue = l.queue[1:]
			return proposal{x, l.id, true}
		}
	}
	b := s.breeder(l)
	for range attempts {
		if x := b.Child(); s.fresh(x) {
			return proposal{point: x, owner: l.id}
		}
	}
	return proposal{}
}

// modelShare is the share of a line's points that come from models. It falls as
// they stop paying for their time, and ends.
func (s *search) modelShare(l *line) float64 {
	whole := float64(s.plan.rows)
	if l != s.global {
		whole /= 4
	}
	switch age := float64(l.served) / whole; {
	case age <= 1, age <= 5 && s.geometry.Modular:
		return 1
	case age <= 5:
		return 0.75
	case age <= 20:
		return 2 / age
	}
	return 0
}

func (s *search) breeder(l *line) breed.Breeder {
	b := breed.Breeder{Geometry: s.geometry, RNG: s.rng, Front: &l.front}
	switch {
	case l == s.global:
		b.Reserve = s.reserve
	case s.plan.multistart:
		b.Fixed, b.Reach = s.geometry.Choices, 0.7*l.step
	default:
		b.Fixed = s.plan.configuration
	}
	return b
}

// searchModels fills the line's queue.
func (s *search) searchModels(l *line) {
	count := min(max(2, len(s.pending)/4, l.served/40), mostBatch)
	if l != s.global {
		count = min(4+l.served/8, mostBatch)
	}
	// A search that finds too few points is not repeated at once.
	l.nextSearch = l.served + count
	b := s.breeder(l)
	rows := s.focus(l, &b)
	tuning, steps := &l.tuning, 0
	if l != s.global && !s.plan.multistart {
		// A configuration learns from much the same results as the global front.
		tuning = &s.global.tuning
	} else if l.served >= l.nextTuning {
		steps, l.nextTuning = 8, l.served+4+l.served/4
	}
	models := surrogate.Fit(s.geometry, rows, tuning, steps)
	if models == nil {
		return
	}
	request := surrogate.Request{
		Breeder: b, Known: l.front.Members, Usual: s.usual, Pending: s.outFor(l), Count: count,
		Radius: l.radius, Optimism: boldOptimism, Fresh: s.fresh,
	}
	// Nearly every design of a modular problem is uncertain, so ventures take the place of bold searches.
	if s.geometry.Modular {
		request.Optimism, request.Radius = 0, min(l.radius, carefulRadius)
	} else if s.rng.Float64() >= boldShare {
		request.Optimism, request.Radius = carefulOptimism, min(l.radius, carefulRadius)
	}
	if l != s.global {
		request.Usual = s.frame.Span
	}
	if b.Reach > 0 {
		request.Radius = min(l.radius, b.Reach)
	}
	l.queue = models.Propose(request)
}

// focus returns the results to model. Once there are too many, they are those
// around one part of the front, and the breeder is confined to that part.
func (s *search) focus(l *line, b *breed.Breeder) []*front.Design {
	known, size := union(l.front.Members, s.history), s.plan.rows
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
		if p := s.pending[ticket]; p.owner == l.id && len(points) < mostBelieved {
			points = append(points, p.point)
		}
	}
	return points
}
