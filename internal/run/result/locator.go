package result

import (
	"maps"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/clustering"
	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/problems"
)

// configurationWeight makes the configuration decide which design is nearest.
// The other variables only break its ties.
const configurationWeight = 1000

// A locator finds the front of the archive member nearest to a point.
type locator struct {
	space                    *space.Space
	configuration, variables []int
	places                   [][]float64
	labels                   []int
	// previous is tried first: a near miss cuts most other sums short.
	previous int
}

func newLocator(s *space.Space, variables []int, groups map[int][]*Design) *locator {
	l := &locator{space: s, configuration: configuration(s.Spec), variables: variables}
	for _, label := range slices.Sorted(maps.Keys(groups)) {
		members := groups[label]
		if len(groups) == 1 {
			members = members[:1]
		}
		for _, member := range members {
			l.places, l.labels = append(l.places, l.embed(member.Point)), append(l.labels, label)
		}
	}
	return l
}

// configuration returns the indices of the variables that make a kind of design.
func configuration(spec *problems.Spec) []int {
	var indices []int
	for i := range spec.Variables {
		if slices.Contains(spec.Configuration, spec.Variables[i].Name) {
			indices = append(indices, i)
		}
	}
	return indices
}

func (l *locator) embed(x problems.Point) []float64 {
	var place []float64
	if len(l.configuration) > 0 {
		place = l.space.Embed(nil, x, l.configuration)
	}
	for i := range place {
		place[i] *= configurationWeight
	}
	return l.space.Embed(place, x, l.variables)
}

// label returns 0 where the archive is empty.
func (l *locator) label(x problems.Point) int {
	switch len(l.labels) {
	case 0:
		return 0
	case 1:
		return l.labels[0]
	}
	place := l.embed(x)
	least := clustering.SquaredDistance(place, l.places[l.previous])
	for i, other := range l.places {
		if clustering.StartsBeyond(place, other, least) {
			continue
		}
		if distance := clustering.SquaredDistance(place, other); distance < least || distance == least && i < l.previous {
			least, l.previous = distance, i
		}
	}
	return l.labels[l.previous]
}
