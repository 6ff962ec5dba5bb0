package clustering

import (
	"math"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// A round can double the clusters; the cap only ends a cycle of splitting and emptying.
const maxRounds = 64

// XMeans finds the clusters and their number (Pelleg and Moore 2000). Starting
// from one, it tries to halve every cluster, keeps the splits that raise the
// Bayesian information criterion, and runs k-means on the whole, until none splits.
func (m *Means) XMeans(rng *random.Generator, points []float64, width int) (labels []int, count int) {
	m.start(points, width)
	m.recentre(1)
	for range maxRounds {
		count = m.splitAll(rng)
		if count == len(m.sizes) {
			break
		}
		m.settle(count)
	}
	return m.labels, len(m.sizes)
}

// splitAll relabels the points and returns the new number of clusters. Halves get
// neighbouring labels, which leaves the centres nearly sorted.
func (m *Means) splitAll(rng *random.Generator) (count int) {
	m.order, m.renamed = Gather(m.order, m.renamed, m.labels, len(m.sizes))
	for label, end := range m.renamed {
		members := m.order[end-m.sizes[label] : end]
		upper := m.splitter.split(rng, m.points, members, row(m.centres, m.width, label))
		for i, member := range members {
			m.labels[member] = count
			if upper != nil {
				m.labels[member] += upper[i]
			}
		}
		count++
		if upper != nil {
			count++
		}
	}
	return count
}

// Gather lists the indices of labels below count, label by label, and where each
// label's indices end in that list. It reuses the two buffers that it is given.
func Gather(order, ends, labels []int, count int) ([]int, []int) {
	order, ends = zeroed(order, len(labels)), zeroed(ends, count)
	for _, label := range labels {
		ends[label]++
	}
	start := 0
	for label, size := range ends {
		ends[label], start = start, start+size
	}
	for i, label := range labels {
		order[ends[label]] = i
		ends[label]++
	}
	return order, ends
}

// A splitter runs 2-means inside one cluster.
type splitter struct {
	// offsets has a row for each member, measured from the cluster's centre.
	offsets []float64
	vectors []float64
	sides   []int
}

// split returns 0 or 1 for each member, or nil if the cluster is better left whole.
func (s *splitter) split(rng *random.Generator, points []float64, members []int, centre []float64) []int {
	n, width := len(members), len(centre)
	if n <= 2 {
		return nil
	}
	s.offsets = s.offsets[:0]
	whole := 0.0
	for _, member := range members {
		for j, value := range row(points, width, member) {
			offset := value - centre[j]
			s.offsets = append(s.offsets, offset)
			whole += offset * offset
		}
	}
	if whole == 0 {
		return nil
	}
	upper, halved := s.halve(rng, n, width)
	if upper == 0 || upper == n || bic(width, halved, n-upper, upper) <= bic(width, whole, n) {
		return nil
	}
	return s.sides
}

// halve sets the sides, and returns the size of side 1 and the squared error. Two
// centres divide the points by a plane, so a point costs one dot product. The first
// plane passes through the cluster's centre in a random direction.
func (s *splitter) halve(rng *random.Generator, n, width int) (upper int, squaredError float64) {
	s.sides, s.vectors = zeroed(s.sides, n), zeroed(s.vectors, 3*width)
	centres, normal := s.vectors[:2*width], s.vectors[2*width:]
	for j := range normal {
		normal[j] = rng.NormFloat64()
	}
	normal[0] = math.Abs(normal[0])
	for i, threshold, moved := 0, 0.0, true; i < maxIterations && moved; i++ {
		upper, moved = s.cut(centres, normal, threshold)
		if upper == 0 || upper == n {
			return upper, 0
		}
		low, high := centres[:width], centres[width:]
		divide(low, n-upper)
		divide(high, upper)
		threshold = 0
		for j := range normal {
			normal[j] = high[j] - low[j]
			threshold += normal[j] * (high[j] + low[j]) / 2
		}
	}
	for i, side := range s.sides {
		squaredError += SquaredDistance(row(s.offsets, width, i), centres[side*width:])
	}
	return upper, squaredError
}

// cut puts each member on its side of a plane, and sums each side into a row of sums.
func (s *splitter) cut(sums, normal []float64, threshold float64) (upper int, moved bool) {
	clear(sums)
	width, changes := len(normal), 0
	for i, before := range s.sides {
		offset, height := row(s.offsets, width, i), 0.0
		for j, value := range offset {
			height += value * normal[j]
		}
		side := 0
		if height > threshold {
			side = 1
		}
		add(row(sums, width, side), offset)
		s.sides[i] = side
		upper += side
		changes |= side ^ before
	}
	return upper, changes != 0
}

// bic is the Bayesian information criterion, greater being better, of spherical
// Gaussian clusters of those sizes with one variance. Unlike the formula that Pelleg
// and Moore print, it counts every dimension in the variance and the likelihood.
func bic(width int, squaredError float64, sizes ...int) float64 {
	m, k, r, likelihood := float64(width), float64(len(sizes)), 0.0, 0.0
	for _, size := range sizes {
		r += float64(size)
		likelihood += float64(size) * logOf(size)
	}
	logR := logOf(int(r))
	variance := squaredError / (m * (r - k))
	likelihood -= r*logR + r*m/2*math.Log(2*math.Pi*variance) + m*(r-k)/2
	return likelihood - k*(m+1)/2*logR
}

var smallLogs = func() (logs [128]float64) {
	for n := range logs {
		logs[n] = math.Log(float64(n))
	}
	return logs
}()

func logOf(n int) float64 {
	if n < len(smallLogs) {
		return smallLogs[n]
	}
	return math.Log(float64(n))
}
