package spea2

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/algorithms/internal/population"
	"github.com/manyfront/manyfront/internal/moo/clustering"
)

// truncate removes, one at a time, the individual whose sorted distances to the
// others are lexicographically least. It reorders the front, and its coordinates in the table.
func truncate(front []population.Individual, table []float64, size int) []population.Individual {
	c := crowd{table: table, width: len(table) / len(front), members: make([]neighbours, len(front))}
	for i := range c.members {
		findNearest(c.members[i].nearest[:], c.point(i), table)
	}
	for last := len(front) - 1; last >= size; last-- {
		worst := 0
		for i := 1; i <= last; i++ {
			if c.members[i].nearest[1] <= c.members[worst].nearest[1] && c.compare(i, worst) < 0 {
				worst = i
			}
		}
		c.remove(worst)
		front[worst] = front[last]
	}
	return front[:size]
}

// A crowd is the points that remain, with what is known of their squared distances.
type crowd struct {
	table   []float64
	width   int
	members []neighbours
}

// Both lists of neighbours rise, from the 0 of the point itself.
type neighbours struct {
	// nearest settles nearly every comparison.
	nearest [3]float64
	// all is made when it is first needed.
	all []float64
}

func (c *crowd) point(i int) []float64 { return c.table[i*c.width : (i+1)*c.width] }

func (c *crowd) compare(i, j int) int {
	a, b := &c.members[i].nearest, &c.members[j].nearest
	if order := cmp.Or(cmp.Compare(a[1], b[1]), cmp.Compare(a[2], b[2])); order != 0 {
		return order
	}
	if slices.Equal(c.point(i), c.point(j)) {
		return 0
	}
	return slices.Compare(c.allDistances(i), c.allDistances(j))
}

func (c *crowd) allDistances(i int) []float64 {
	member := &c.members[i]
	if member.all == nil {
		member.all = make([]float64, len(c.members))
		for j := range member.all {
			member.all[j] = clustering.SquaredDistance(c.point(i), c.point(j))
		}
		slices.Sort(member.all)
	}
	return member.all
}

// remove puts the last point in the place of that one.
func (c *crowd) remove(gone int) {
	last, point := len(c.members)-1, slices.Clone(c.point(gone))
	copy(c.point(gone), c.point(last))
	c.members[gone] = c.members[last]
	c.members, c.table = c.members[:last], c.table[:last*c.width]
	for i := range c.members {
		member, squared := &c.members[i], clustering.SquaredDistance(c.point(i), point)
		if at, found := slices.BinarySearch(member.all, squared); found {
			member.all = slices.Delete(member.all, at, at+1)
		}
		if squared <= member.nearest[2] {
			findNearest(member.nearest[:], c.point(i), c.table)
		}
	}
}
