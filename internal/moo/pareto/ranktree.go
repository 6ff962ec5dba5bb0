package pareto

import "math"

const leafSize = 16

// A rankTree is a k-d tree on all objectives but the first. Its shape is built
// from every point at once, so it is balanced; the points are then placed one by one.
type rankTree struct {
	points [][]float64
	width  int
	keys   []key
	leafOf []int
	// Node i has the children 2i and 2i+1; the root is 1.
	nodes []treeNode
	// corners holds, for each node, the least values placed below it.
	corners []float64
	// values and ranks hold the placed points, leaf by leaf.
	values []float64
	ranks  []int
}

type treeNode struct {
	leaf       bool
	start, end int
	// depth is one more than the worst rank placed below the node.
	depth int
}

func (t *rankTree) build(points [][]float64, group []key) {
	t.points, t.width = points, len(points[0])-1
	t.keys = append(t.keys[:0], group...)
	size := 2
	for n := len(group); n > leafSize; n = (n + 1) / 2 {
		size *= 2
	}
	t.nodes = resized(t.nodes, size)
	t.corners = resized(t.corners, size*t.width)
	for i := range t.corners {
		t.corners[i] = math.Inf(1)
	}
	t.leafOf = resized(t.leafOf, len(points))
	t.values = resized(t.values, len(group)*t.width)
	t.ranks = resized(t.ranks, len(group))
	t.split(1, 0, len(group), 0)
}

func (t *rankTree) split(node, start, end, level int) {
	keys := t.keys[start:end]
	t.nodes[node] = treeNode{leaf: len(keys) <= leafSize, start: start, end: start}
	if t.nodes[node].leaf {
		for _, k := range keys {
			t.leafOf[k.index] = node
		}
		return
	}
	for i := range keys {
		keys[i].value = t.points[keys[i].index][1+level%t.width]
	}
	sortKeys(keys)
	middle := (start + end) / 2
	t.split(2*node, start, middle, level+1)
	t.split(2*node+1, middle, end, level+1)
}

// place returns the rank of a point, or limit if that is less.
func (t *rankTree) place(index, limit int) int {
	point := t.points[index][1:]
	rank := t.search(1, point, 0)
	if rank >= limit {
		return limit
	}
	leaf := &t.nodes[t.leafOf[index]]
	copy(t.row(t.values, leaf.end), point)
	t.ranks[leaf.end] = rank
	leaf.end++
	for node := t.leafOf[index]; node > 0; node /= 2 {
		t.nodes[node].depth = max(t.nodes[node].depth, rank+1)
		corner := t.row(t.corners, node)
		for i, value := range point {
			corner[i] = min(corner[i], value)
		}
	}
	return rank
}

// search raises rank above that of every point below the node that covers this one.
func (t *rankTree) search(node int, point []float64, rank int) int {
	n := &t.nodes[node]
	if n.depth <= rank || !Covers(t.row(t.corners, node), point) {
		return rank
	}
	if !n.leaf {
		return t.search(2*node+1, point, t.search(2*node, point, rank))
	}
	for i := n.start; i < n.end; i++ {
		if t.ranks[i] >= rank && Covers(t.row(t.values, i), point) {
			rank = t.ranks[i] + 1
		}
	}
	return rank
}

func (t *rankTree) row(table []float64, i int) []float64 {
	return table[i*t.width : (i+1)*t.width]
}
