package clustering

import (
	"cmp"
	"slices"

	"github.com/manyfront/manyfront/internal/moo/random"
)

// Lloyd's iteration has no useful bound of its own.
const maxIterations = 50

// Means clusters around centroids. It holds only buffers, and the zero value is ready.
//
// Its methods take one or more points as the rows of a flat table, whose squared
// distances must be finite. They return each point's label, which the next call
// reuses, and the number of clusters. No cluster is empty.
type Means struct {
	points []float64
	width  int
	labels []int
	// centres has a row for each cluster, and sizes an entry.
	centres []float64
	sizes   []int

	spare          []float64
	order, renamed []int
	splitter       splitter
}

// KMeans finds at most k clusters by Lloyd's iteration from the seeds of
// k-means++ (Arthur and Vassilvitskii 2007).
func (m *Means) KMeans(rng *random.Generator, points []float64, width, k int) (labels []int, count int) {
	m.start(points, width)
	gaps := zeroed(m.spare, len(m.labels))
	for seed, label := rng.IntN(len(gaps)), 0; label < k && seed >= 0; label++ {
		centre := row(points, width, seed)
		for i := range gaps {
			if gap := SquaredDistance(centre, points[i*width:]); label == 0 || gap < gaps[i] {
				gaps[i], m.labels[i] = gap, label
			}
		}
		count = label + 1
		seed = drawWeighted(rng, gaps)
	}
	m.spare = gaps
	m.settle(count)
	return m.labels, len(m.sizes)
}

// drawWeighted returns an index with a chance in proportion to its weight, or -1 if all are 0.
func drawWeighted(rng *random.Generator, weights []float64) int {
	total := 0.0
	for _, weight := range weights {
		total += weight
	}
	drawn, rest := -1, total*rng.Float64()
	for i := 0; i < len(weights) && rest >= 0; i++ {
		if weights[i] > 0 {
			drawn, rest = i, rest-weights[i]
		}
	}
	return drawn
}

func (m *Means) start(points []float64, width int) {
	m.points, m.width = points, width
	m.labels = zeroed(m.labels, len(points)/width)
}

// settle runs Lloyd's iteration from labels that are all below count.
func (m *Means) settle(count int) {
	m.recentre(count)
	for i := 0; i < maxIterations && m.reassign(); i++ {
		m.recentre(len(m.sizes))
	}
}

// recentre finds the centroids, drops empty clusters, and renumbers the rest by first coordinate.
func (m *Means) recentre(count int) {
	width := m.width
	sums, sizes := zeroed(m.spare, count*width), zeroed(m.renamed, count)
	for i, label := range m.labels {
		sizes[label]++
		add(row(sums, width, label), m.points[i*width:])
	}
	m.order = m.order[:0]
	for label, size := range sizes {
		if size > 0 {
			divide(row(sums, width, label), size)
			m.order = append(m.order, label)
		}
	}
	slices.SortFunc(m.order, func(a, b int) int { return cmp.Compare(sums[a*width], sums[b*width]) })
	m.centres, m.sizes = zeroed(m.centres, len(m.order)*width), m.sizes[:0]
	m.spare, m.renamed = sums, sizes
	for to, from := range m.order {
		add(row(m.centres, width, to), sums[from*width:])
		m.sizes = append(m.sizes, sizes[from])
		m.renamed[from] = to
	}
	for i, label := range m.labels {
		m.labels[i] = m.renamed[label]
	}
}

// reassign moves each point to its nearest centre, and reports whether any moved.
// The search goes outwards from the point's own centre, until the first coordinate
// alone is too far. Along a front that is a few steps, however many centres there are.
func (m *Means) reassign() (moved bool) {
	width, centres, count := m.width, m.centres, len(m.sizes)
	for i, own := range m.labels {
		point := row(m.points, width, i)
		best, least := own, SquaredDistance(point, centres[own*width:])
		for step := -1; step <= 1; step += 2 {
			for other := own + step; other >= 0 && other < count; other += step {
				centre := centres[other*width:]
				if gap := (centre[0] - point[0]) * float64(step); gap >= 0 && gap*gap >= least {
					break
				}
				if squared := SquaredDistance(point, centre); squared < least {
					best, least = other, squared
				}
			}
		}
		m.labels[i], moved = best, moved || best != own
	}
	return moved
}

func row(table []float64, width, i int) []float64 { return table[i*width : (i+1)*width] }

// add adds the start of a vector to sum.
func add(sum, vector []float64) {
	for i, value := range vector[:len(sum)] {
		sum[i] += value
	}
}

func divide(vector []float64, count int) {
	for i := range vector {
		vector[i] /= float64(count)
	}
}

func zeroed[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}
