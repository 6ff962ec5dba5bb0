package movnga

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/random"
)

var format = snapshot.Format{Name: "movnga", Version: 1}

type state struct {
	rng *random.Generator
	// members is the primary population, and extracted the secondary one.
	members   []genome
	extracted []population.Individual
	// unsifted says that extracted may hold more than it should. It is not saved, since sifting twice does no harm.
	unsifted bool
	// matings and tests are those under way, and immigrants counts the random points that are out.
	matings    []*mating
	tests      []*valleyTest
	immigrants int
	// started counts the matings so far, and lineages the immigrants that found a vacancy.
	started, lineages uint64
}

func (s *search) MarshalBinary() ([]byte, error) {
	return format.Save(func(c *snapshot.Codec) { s.code(c, &s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	if err := snapshot.Restore(format, data, &s.state, s.code); err != nil {
		return err
	}
	for i := range s.members {
		s.members[i].place = s.place(s.members[i].Point)
	}
	s.unsifted = true
	return nil
}

func (s *search) code(c *snapshot.Codec, st *state) {
	spec := s.space.Spec
	c.Generator(&st.rng)
	snapshot.List(c, &st.members, func(g *genome) {
		g.Code(c, spec)
		g.header.code(c)
		c.Uint(&g.lineage)
		snapshot.List(c, &g.directions, func(j *int) { c.Int(j, 0, len(spec.Objectives)-1) })
		c.Int(&g.age, 0, s.options.ExtractionAge)
	})
	population.Code(c, spec, &st.extracted)
	codeEach(c, &st.matings, s.codeMating)
	codeEach(c, &st.tests, s.codeTest)
	c.Int(&st.immigrants, 0, math.MaxInt32)
	c.Uint(&st.started)
	c.Uint(&st.lineages)
}

func codeEach[T any](c *snapshot.Codec, list *[]*T, code func(*snapshot.Codec, *T)) {
	snapshot.List(c, list, func(element **T) {
		if c.Loading() {
			*element = new(T)
		}
		code(c, *element)
	})
}

func (s *search) codeMating(c *snapshot.Codec, m *mating) {
	c.Bool(&m.crossed)
	for i := range m.parents {
		c.Uint(&m.parents[i].lineage)
		c.Uint(&m.parents[i].id)
		s.codeRequest(c, &m.children[i].request)
		m.children[i].header.code(c)
	}
}

func (s *search) codeTest(c *snapshot.Codec, t *valleyTest) {
	t.newcomer.Code(c, s.space.Spec)
	t.rival.Code(c, s.space.Spec)
	snapshot.List(c, &t.beaten, c.Uint)
	snapshot.List(c, &t.apart, c.Uint)
	c.Int(&t.station, 0, len(stations)-1)
	s.codeRequest(c, &t.probe)
}

func (s *search) codeRequest(c *snapshot.Codec, r *request) {
	c.Uint((*uint64)(&r.ticket))
	c.Bool(&r.told)
	c.Bool(&r.failed)
	if r.told && !r.failed {
		r.Code(c, s.space.Spec)
	} else {
		c.Point(s.space.Spec, &r.Point)
	}
}

func (h *header) code(c *snapshot.Codec) {
	for i := range h {
		c.Float(&h[i])
	}
}
