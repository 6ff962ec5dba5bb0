package cpea

import (
	"math"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/snapshot"
	"github.com/manyfront/manyfront/internal/moo/random"
)

var format = snapshot.Format{Name: "cpea", Version: 1}

type state struct {
	rng    *random.Generator
	ledger population.Ledger
	// clusters is empty until the initial points are in.
	clusters []cluster
	atlas    atlas
	// children holds the results of this iteration, and told counts them with the failures.
	children []population.Individual
	told     int
	// age counts the children added since the atlas was drawn.
	age int
	// turn is the cluster that bred last.
	turn int
	// out counts the points asked for and not yet told.
	out int
	// trials are those under way, and calm counts the results since their round opened.
	trials []trial
	calm   int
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
	snapshot.List(c, &st.clusters, func(members *cluster) {
		population.Code(c, s.space.Spec, members)
		c.Require(ranked(*members), "a cluster is empty or out of order")
	})
	population.Code(c, s.space.Spec, &st.children)
	for _, counter := range []*int{&st.told, &st.age, &st.turn, &st.out, &st.calm} {
		c.Int(counter, 0, math.MaxInt32)
	}
	if len(st.clusters) > 0 {
		s.codeAtlas(c, &st.atlas, len(st.clusters))
	}
	snapshot.List(c, &st.trials, func(t *trial) {
		c.Int(&t.home, 0, len(st.clusters)-1)
		c.Int(&t.other, 0, len(st.clusters)-1)
		population.Code(c, s.space.Spec, &t.ends)
		c.Require(len(t.ends) > 0 && len(t.ends)%2 == 0 && len(t.ends) <= 2*len(stations), "a trial has an end without a partner")
		c.Uint((*uint64)(&t.ticket))
	})
}

func (s *search) codeAtlas(c *snapshot.Codec, a *atlas, clusters int) {
	width := s.features.width()
	snapshot.List(c, &a.places, func(place *[]float64) { c.Floats(place, width) })
	snapshot.List(c, &a.labels, func(label *int) { c.Int(label, 0, clusters-1) })
	snapshot.List(c, &a.scales, func(one *scale) {
		c.Float(&one.least)
		c.Float(&one.most)
	})
	c.Require(len(a.places) > 0 && len(a.labels) == len(a.places) && len(a.scales) == len(s.features.objectives),
		"its clusters were drawn on other features")
}

func ranked(members cluster) bool {
	for i := 1; i < len(members); i++ {
		if members[i].Rank < members[i-1].Rank {
			return false
		}
	}
	return len(members) > 0 && members[0].Rank == 0
}
