package movnga

import (
	"slices"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/algorithms/internal/variation"
	"github.com/manyfront/manyfront/problems"
)

// A mating is a pair whose children are being evaluated. It does not hold on to
// its parents, which may mate again, be replaced or be extracted in the meantime.
type mating struct {
	parents  [2]parent
	children [2]child
	crossed  bool
}

// A parent names a place in the population, and the evaluation that bred from it.
type parent struct{ lineage, id uint64 }

type child struct {
	request
	header header
}

// A request is a point on its way to being evaluated.
type request struct {
	// Individual has only its Point until a result that did not fail is told.
	population.Individual
	// ticket is Unasked until the point is handed out.
	ticket       algorithms.Ticket
	told, failed bool
}

func (r *request) hand(ticket algorithms.Ticket) problems.Point {
	r.ticket = ticket
	return slices.Clone(r.Point)
}

func (r *request) record(result algorithms.Result) {
	if r.told, r.failed = true, result.Failed; !r.failed {
		r.Individual = population.FromResult(result)
	}
}

func (s *search) startMating() {
	first := s.rng.IntN(len(s.members))
	pair := [2]*genome{&s.members[first], &s.members[s.mate(first)]}
	s.matings = append(s.matings, s.breed(pair, s.rng.Float64() >= pair[0].header[cloning]))
	s.started++
}

// breed draws two children from the cuboid that the pair spans, or else mutates a copy of each.
func (s *search) breed(pair [2]*genome, crossed bool) *mating {
	m := &mating{crossed: crossed}
	mother := s.space.Complete(s.rng, pair[0].Point, pair[1].Point)
	father := s.space.Complete(s.rng, pair[1].Point, pair[0].Point)
	for i, point := range [2]problems.Point{mother, father} {
		m.parents[i] = parent{pair[i].lineage, pair[i].ID}
		c := &m.children[i]
		if crossed {
			c.Point, c.header = variation.Blend(s.rng, s.space, mother, father, 0), pair[s.rng.IntN(2)].header
		} else {
			c.Point, c.header = slices.Clone(point), pair[i].header
		}
		if !crossed || s.rng.Float64() < c.header[pointMutation] {
			s.mutatePoint(c.Point, c.header[pointStep])
		}
		if !crossed || s.rng.Float64() < c.header[headerMutation] {
			c.header.mutate(s.rng)
		}
		s.space.Canonicalize(c.Point)
	}
	return m
}

// tellChild reports whether the result is a child's.
func (s *search) tellChild(result algorithms.Result) bool {
	for i, m := range s.matings {
		for j := range m.children {
			if m.children[j].ticket != result.Ticket {
				continue
			}
			if m.children[j].record(result); m.children[1-j].told {
				s.matings = slices.Delete(s.matings, i, i+1)
				s.conclude(m)
			}
			return true
		}
	}
	return false
}

// conclude sets the children against whoever now holds their parents' places.
func (s *search) conclude(m *mating) {
	var pair [2]*genome
	var wins [2][2]bool
	for p := range pair {
		pair[p] = s.heir(m.parents[p].lineage)
		for c := range m.children {
			wins[p][c] = pair[p] != nil && !m.children[c].failed && pair[p].yieldsTo(&m.children[c].Individual)
		}
	}
	successors := patricide(wins, s.options.Patricide == preservingPatricide)
	if successors == [2]int{nobody, nobody} && m.crossed && s.options.SecondPass && pair[0] != nil && pair[1] != nil {
		s.matings = append(s.matings, s.breed(pair, false))
		return
	}
	for p, g := range pair {
		switch {
		case successors[p] != nobody:
			c := &m.children[successors[p]]
			*g = genome{
				Individual: c.Individual, header: c.header, lineage: g.lineage,
				directions: g.gains(&c.Individual), place: s.place(c.Point),
			}
		case g != nil && g.ID == m.parents[p].id:
			g.age++
		}
	}
	s.extractAged()
}

// heir returns the member of that lineage, or nil once it has been extracted.
func (s *search) heir(lineage uint64) *genome {
	for i := range s.members {
		if s.members[i].lineage == lineage {
			return &s.members[i]
		}
	}
	return nil
}

const nobody = -1

// patricide returns, for each parent, the child that replaces it. A child c may
// replace a parent p where wins[p][c].
func patricide(wins [2][2]bool, preserving bool) [2]int {
	successors := [2]int{nobody, nobody}
	for p := range wins {
		for c, won := range wins[p] {
			if won && c != successors[0] {
				successors[p] = c
				break
			}
		}
	}
	// This is the one case in which serving the first comer loses a child.
	if preserving && successors[1] == nobody && wins[0][1] && wins[1][0] {
		return [2]int{1, 0}
	}
	return successors
}
