// Package clustering groups points by their Euclidean coordinates.
package clustering

import (
	"cmp"
	"math"
	"slices"
)

// A Link joins two clusters, A < B. Of n points, the clusters 0 to n-1 are the
// points themselves, and link i makes the cluster n+i.
type Link struct {
	A, B   int
	Height float64
	Size   int
}

// A Tree holds the n-1 links of n points by rising height, as SciPy's linkage matrix does.
type Tree []Link

// Ward returns the tree of Ward's minimum-variance method for one or more points
// with finite coordinates. It follows chains of nearest neighbours among the
// centroids, which takes O(n²) time and O(n) memory.
func Ward(points [][]float64) Tree {
	n := len(points)
	live := newCentroids(points)
	tree := make(Tree, 0, n-1)
	// A cluster is known by one of its points until the links are sorted.
	var chain []int
	for len(tree) < n-1 {
		if len(chain) == 0 {
			chain = append(chain, live.names[0])
		}
		tip, previous := chain[len(chain)-1], chain[max(0, len(chain)-2)]
		nearest, cost := live.nearest(tip, previous)
		if nearest != previous {
			chain = append(chain, nearest)
			continue
		}
		chain = chain[:len(chain)-2]
		tree = append(tree, Link{A: tip, B: nearest, Height: math.Sqrt(2 * cost)})
		live.merge(tip, nearest)
	}
	slices.SortStableFunc(tree, func(a, b Link) int { return cmp.Compare(a.Height, b.Height) })
	tree.number()
	return tree
}

// number replaces the points that stand for clusters by the clusters' numbers, and sets the sizes.
func (t Tree) number() {
	n := len(t) + 1
	sets := NewPartition(n)
	cluster, size := make([]int, n), make([]int, n)
	for i := range n {
		cluster[i], size[i] = i, 1
	}
	for i, link := range t {
		a, b := sets.Find(link.A), sets.Find(link.B)
		t[i] = Link{min(cluster[a], cluster[b]), max(cluster[a], cluster[b]), link.Height, size[a] + size[b]}
		root := sets.Join(a, b)
		cluster[root], size[root] = n+i, t[i].Size
	}
}

// centroids holds the clusters not yet merged, packed so that a search reads memory in order.
type centroids struct {
	width       int
	coordinates []float64
	// inverses holds the reciprocal of each size.
	inverses []float64
	names    []int
	slots    []int
}

func newCentroids(points [][]float64) *centroids {
	c := &centroids{width: len(points[0]), coordinates: slices.Concat(points...)}
	c.inverses = slices.Repeat([]float64{1}, len(points))
	c.names = NewPartition(len(points))
	c.slots = slices.Clone(c.names)
	return c
}

func (c *centroids) row(slot int) []float64 { return c.coordinates[slot*c.width : (slot+1)*c.width] }

// nearest returns the cluster whose merger with that one adds the least squared
// error, and that error. A tie goes to the preferred one, or the chain would not end.
func (c *centroids) nearest(name, preferred int) (int, float64) {
	own, best, least := c.slots[name], c.slots[preferred], math.Inf(1)
	centre, inverse := c.row(own), c.inverses[own]
	if best != own {
		least = SquaredDistance(centre, c.row(best)) / (inverse + c.inverses[best])
	}
	for slot, other := range c.inverses {
		squared := SquaredDistance(centre, c.coordinates[slot*c.width:])
		// The product spares most divisions; the quotient decides, alike from both sides.
		if squared <= least*(inverse+other) && slot != own {
			if cost := squared / (inverse + other); cost < least {
				best, least = slot, cost
			}
		}
	}
	return c.names[best], least
}

func (c *centroids) merge(kept, absorbed int) {
	to, from, last := c.slots[kept], c.slots[absorbed], len(c.inverses)-1
	share := c.inverses[to] / (c.inverses[to] + c.inverses[from])
	centre := c.row(to)
	for i, value := range c.row(from) {
		centre[i] += share * (value - centre[i])
	}
	c.inverses[to] = share * c.inverses[from]
	copy(c.row(from), c.row(last))
	c.inverses[from], c.names[from] = c.inverses[last], c.names[last]
	c.slots[c.names[from]] = from
	c.inverses = c.inverses[:last]
}
