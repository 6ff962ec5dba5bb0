package clustering

import (
	"math"
	"math/bits"
	"slices"
)

// A Matcher finds equal points. It holds only buffers, and the zero value is ready.
type Matcher struct {
	// slots is a hash table of row numbers, from 1.
	slots         []int
	labels, sizes []int
}

// Match labels the rows of a flat table from 0 in order of first appearance, equal
// rows alike, and counts the rows of each label. The next call reuses the results.
func (m *Matcher) Match(points []float64, width int) (labels, sizes []int) {
	n := len(points) / width
	depth := bits.Len(uint(2 * n))
	m.slots, m.labels, m.sizes = zeroed(m.slots, 1<<depth), zeroed(m.labels, n), m.sizes[:0]
	for i := range n {
		point := row(points, width, i)
		slot := int(hash(point) >> (64 - depth))
		for m.slots[slot] != 0 && !slices.Equal(point, row(points, width, m.slots[slot]-1)) {
			slot = (slot + 1) & (len(m.slots) - 1)
		}
		if m.slots[slot] == 0 {
			m.slots[slot], m.labels[i] = i+1, len(m.sizes)
			m.sizes = append(m.sizes, 0)
		}
		m.labels[i] = m.labels[m.slots[slot]-1]
		m.sizes[m.labels[i]]++
	}
	return m.labels, m.sizes
}

func hash(point []float64) (h uint64) {
	for _, value := range point {
		// Zero has two forms.
		if value != 0 {
			h ^= math.Float64bits(value)
		}
		h = (h ^ h>>32 + 1) * 0x9e3779b97f4a7c15
	}
	return h
}
