package pecra

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/random"
)

var format = snapshot.Format{Name: "pecra", Version: 1}

type state struct {
	rng    *random.Generator
	ledger population.Ledger
	// samples holds every evaluation, once, and out the proposals not yet told.
	samples []sample
	out     []errand
	evolution
	tuning tuning
}

func (s *search) MarshalBinary() ([]byte, error) {
	return format.Save(func(c *snapshot.Codec) { s.code(c, &s.state) })
}

func (s *search) UnmarshalBinary(data []byte) error {
	return snapshot.Restore(format, data, &s.state, s.code)
}

func (s *search) code(c *snapshot.Codec, st *state) {
	c.Generator(&st.rng)
	st.ledger.Code(c)
	snapshot.List(c, &st.samples, func(one *sample) { s.codeSample(c, one) })
	codeErrands(c, &st.out)
	snapshot.List(c, &st.individuals, func(one *individual) {
		c.Uint(&one.serial)
		for i := range one.ends {
			s.codeSample(c, &one.ends[i])
			c.Require(!one.ends[i].failed, "an interval ends at a failure")
		}
	})
	c.Uint(&st.serials)
	codeErrands(c, &st.agenda)
	t := &st.tuning
	snapshot.List(c, &t.places, c.Float)
	for _, count := range []*int{&st.founders, &st.generation, &st.crossovers, &t.rounds, &t.allowance, &t.budget} {
		c.Int(count, 0, math.MaxInt)
	}
	for _, flag := range []*bool{&st.mutating, &t.final, &t.cramped} {
		c.Bool(flag)
	}
}

func (s *search) codeSample(c *snapshot.Codec, one *sample) {
	c.Float(&one.place)
	if c.Bool(&one.failed); one.failed {
		c.Uint(&one.ID)
	} else {
		one.Code(c, s.space.Spec)
	}
}

func codeErrands(c *snapshot.Codec, errands *[]errand) {
	snapshot.List(c, errands, func(e *errand) {
		c.Uint((*uint64)(&e.ticket))
		c.Int((*int)(&e.purpose), int(join), int(tune))
		c.Uint(&e.serial)
	})
}
