package auto

import (
	"maps"
	"math"
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto/internal/breed"
	"github.com/manyfront/manyfront/algorithms/auto/internal/front"
	"github.com/manyfront/manyfront/algorithms/auto/internal/landscape"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/random"
	"github.com/manyfront/manyfront/problems"
)

var format = snapshot.Format{Name: "auto", Version: 6}

type state struct {
	rng    *random.Generator
	ledger population.Ledger
	// seen holds every point that has been proposed or told.
	seen    pointSet
	pending map[algorithms.Ticket]proposal
	// told counts the distinct results, and drawn the points of the sequence.
	told, drawn, lastID int

	// history holds results for the models. The reserve is a small
	// ranked population, and the newcomers wait to compete for it.
	history, reserve, newcomers []*front.Design

	// usual holds how far a typical design is from the best in each objective,
	// and frame the extent of the global front.
	usual       []float64
	frame       front.Frame
	nextMeasure int
	reviewDue   bool

	// diagonals counts the points of the diagonal. Under noise, results wait for an estimate, and designs for a repeat.
	diagonals   int
	unestimated []*front.Design
	repeats     []problems.Point

	global *line
	niches []*line
	alternatives
}

func (s *search) MarshalBinary() ([]byte, error) {
	return format.Save(func(c *snapshot.Codec) { s.newCoder(c).state(&s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	var loaded state
	loaded.metric = landscape.NewMetric(s.geometry, s.plan.axes)
	if err := format.Load(data, func(c *snapshot.Codec) { s.newCoder(c).state(&loaded) }); err != nil {
		return err
	}
	s.limitFronts(&loaded)
	s.state = loaded
	return nil
}

// A coder writes each design once, however many lists share it.
type coder struct {
	*snapshot.Codec
	geometry *breed.Geometry
	designs  map[uint64]*front.Design
}

func (s *search) newCoder(c *snapshot.Codec) *coder {
	return &coder{c, s.geometry, map[uint64]*front.Design{}}
}

func (c *coder) state(st *state) {
	c.Generator(&st.rng)
	st.ledger.Code(c.Codec)
	c.pointSet(&st.seen)
	c.pending(&st.pending)
	c.counts(&st.told, &st.drawn, &st.diagonals, &st.lastID, &st.nextMeasure)
	for _, list := range []*[]*front.Design{&st.history, &st.reserve, &st.newcomers, &st.unestimated} {
		snapshot.List(c.Codec, list, c.design)
	}
	c.objectives(&st.usual, &st.frame.Low, &st.frame.Span)
	c.Bool(&st.reviewDue)
	snapshot.List(c.Codec, &st.repeats, c.point)
	c.line(&st.global)
	snapshot.List(c.Codec, &st.niches, c.line)
	c.alternatives(&st.alternatives)
}

func (c *coder) counts(counts ...*int) {
	for _, count := range counts {
		c.Int(count, 0, math.MaxInt)
	}
}

func (c *coder) objectives(vectors ...*[]float64) {
	for _, vector := range vectors {
		c.Floats(vector, len(c.geometry.Spec.Objectives))
	}
}

func (c *coder) point(x *problems.Point) { c.Point(c.geometry.Spec, x) }

func (c *coder) pointSet(set *pointSet) {
	snapshot.List(c.Codec, &set.digests, c.Uint)
	if c.Loading() {
		set.index = make(map[uint64]struct{}, len(set.digests))
		for _, sum := range set.digests {
			set.index[sum] = struct{}{}
		}
	}
}

func (c *coder) pending(pending *map[algorithms.Ticket]proposal) {
	tickets := slices.Sorted(maps.Keys(*pending))
	if c.Loading() {
		*pending = map[algorithms.Ticket]proposal{}
	}
	snapshot.List(c.Codec, &tickets, func(ticket *algorithms.Ticket) {
		c.Uint((*uint64)(ticket))
		p := (*pending)[*ticket]
		c.point(&p.point)
		c.counts(&p.owner)
		c.Bool(&p.modelled)
		(*pending)[*ticket] = p
	})
}

func (c *coder) design(slot **front.Design) {
	if c.Loading() {
		*slot = &front.Design{}
	}
	d := *slot
	c.Uint(&d.ID)
	if known := c.designs[d.ID]; known != nil {
		*slot = known
		return
	}
	c.designs[d.ID] = d
	c.point(&d.Point)
	c.counts(&d.Visited)
	if c.Bool(&d.Failed); !d.Failed {
		c.objectives(&d.Objectives)
		c.Floats(&d.Constraints, len(c.geometry.Spec.Constraints))
		c.Float(&d.Violation)
		c.Bool(&d.Partial)
		estimated := d.Raw != nil
		if c.Bool(&estimated); estimated {
			c.objectives(&d.Raw)
		}
	}
	if c.Loading() && c.Require(true, "") {
		d.Place = c.geometry.Place(d.Point)
	}
}

func (c *coder) line(slot **line) {
	if c.Loading() {
		*slot = &line{}
	}
	l := *slot
	c.counts(&l.id, &l.served, &l.nextTuning, &l.nextSearch, &l.nextTrial)
	snapshot.List(c.Codec, &l.front.Members, c.design)
	snapshot.List(c.Codec, &l.queue, c.point)
	l.tuning.Code(c.Codec, c.geometry)
	c.Float(&l.radius)
	c.Float(&l.step)
	snapshot.List(c.Codec, &l.anchors, c.design)
}
