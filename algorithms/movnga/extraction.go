package movnga

import (
	"cmp"
	"slices"
	"sort"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/pareto"
)

// extractAged moves the members that are too old out of the population, which leaves room for immigrants.
func (s *search) extractAged() {
	for i := len(s.members) - 1; i >= 0; i-- {
		if s.members[i].age <= s.options.ExtractionAge {
			continue
		}
		aged := s.members[i].Individual
		s.members = slices.Delete(s.members, i, i+1)
		if s.seeksValleys() {
			s.advance(&valleyTest{newcomer: aged})
		} else {
			s.extract(aged)
		}
	}
}

func (s *search) extract(one population.Individual) {
	s.extracted, s.unsifted = s.sift(s.sifted(), one), false
}

// sifted returns the extracted set without the dominated points and later twins that a
// warm start has left in it. Sifting those one by one would take quadratic time.
func (s *search) sifted() []population.Individual {
	if !s.unsifted || len(s.extracted) == 0 {
		return s.extracted
	}
	objectives, violations := make([][]float64, len(s.extracted)), make([]float64, len(s.extracted))
	for i, one := range s.extracted {
		objectives[i], violations[i] = one.Objectives, one.Violation
	}
	// Twins are about equally far from any third point, so they are near each other in that order.
	best, radius := pareto.Best(objectives, violations), make([]float64, len(s.extracted))
	for _, i := range best {
		radius[i] = s.space.Distance(s.extracted[i].Point, s.extracted[0].Point)
	}
	slices.SortStableFunc(best, func(i, j int) int { return cmp.Compare(radius[i], radius[j]) })
	var kept []int
	for _, i := range best {
		near := sort.Search(len(kept), func(k int) bool { return radius[kept[k]] >= radius[i]-s.options.Accuracy })
		if !slices.ContainsFunc(kept[near:], func(j int) bool { return s.twins(&s.extracted[i], &s.extracted[j]) }) {
			kept = append(kept, i)
		}
	}
	slices.Sort(kept)
	set := make([]population.Individual, len(kept))
	for k, i := range kept {
		set[k] = s.extracted[i]
	}
	return set
}

// sift offers a newcomer to a non-dominated set, which it changes in place. One that
// has a twin there enters only if it dominates a member, and then replaces the twin.
func (s *search) sift(set []population.Individual, newcomer population.Individual) []population.Individual {
	improves := false
	for i := range set {
		order := compare(&newcomer, &set[i])
		if order > 0 {
			return set
		}
		improves = improves || order < 0
	}
	if !improves && slices.ContainsFunc(set, func(member population.Individual) bool { return s.twins(&member, &newcomer) }) {
		return set
	}
	set = slices.DeleteFunc(set, func(member population.Individual) bool {
		return compare(&newcomer, &member) < 0 || s.twins(&member, &newcomer)
	})
	return append(set, newcomer)
}

// twins is the accuracy filter.
func (s *search) twins(a, b *population.Individual) bool {
	if s.options.Accuracy == 0 {
		return slices.Equal(a.Point, b.Point)
	}
	return s.space.Distance(a.Point, b.Point) <= s.options.Accuracy
}

// settle takes in an evaluation that is nobody's child. It fills a vacancy, with the
// header of the nearest member. In a full population it replaces that member if it
// dominates it, and is otherwise offered to the non-dominated set.
func (s *search) settle(immigrant population.Individual, asked bool) {
	g := genome{Individual: immigrant, header: s.options.header(), place: s.place(immigrant.Point)}
	host := nearest(s.members, g.place)
	if host != nil {
		g.header = host.header
	}
	switch {
	case len(s.members) < s.options.Population:
		s.lineages++
		g.lineage = s.lineages
		s.members = append(s.members, g)
	case host != nil && compare(&immigrant, &host.Individual) < 0:
		g.lineage = host.lineage
		*host = g
	case s.seeksValleys():
	case asked:
		s.extract(immigrant)
	default:
		s.extracted, s.unsifted = append(s.extracted, immigrant), true
	}
}
