package clustering

import "math"

// CutCount labels the points with count clusters, or with fewer if there are fewer
// distinct points. Labels count from 0 in order of first appearance.
func (t Tree) CutCount(count int) []int {
	return t.cut(func(link int) bool { return link <= len(t)-count || t[link].Height == 0 })
}

// CutInconsistent labels the points, keeping a subtree whole where none of its
// links has an inconsistency above the cutoff.
func (t Tree) CutInconsistent(cutoff float64) []int {
	worst := t.Inconsistency()
	for i := range t {
		for _, child := range t.childLinks(nil, i) {
			worst[i] = max(worst[i], worst[child])
		}
	}
	return t.cut(func(link int) bool { return worst[link] <= cutoff })
}

// Inconsistency returns, for each link, by how many standard deviations its height
// exceeds the mean of itself and the links just below. It never exceeds 2/√3.
func (t Tree) Inconsistency() []float64 {
	coefficients := make([]float64, len(t))
	var links []int
	for i := range t {
		links = t.childLinks(append(links[:0], i), i)
		count, drop, squares := float64(len(links)), 0.0, 0.0
		for _, link := range links {
			drop += (t[i].Height - t[link].Height) / count
		}
		for _, link := range links {
			deviation := t[i].Height - t[link].Height - drop
			squares += deviation * deviation
		}
		if squares > 0 {
			coefficients[i] = drop / math.Sqrt(squares/(count-1))
		}
	}
	return coefficients
}

func (t Tree) childLinks(dst []int, link int) []int {
	for _, child := range [...]int{t[link].A, t[link].B} {
		if child > len(t) {
			dst = append(dst, child-len(t)-1)
		}
	}
	return dst
}

func (t Tree) cut(keep func(link int) bool) []int {
	n := len(t) + 1
	sets := NewPartition(n + len(t))
	for i, link := range t {
		if keep(i) {
			sets.Join(link.A, n+i)
			sets.Join(link.B, n+i)
		}
	}
	return sets.Labels()[:n]
}
