package indicators

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// sweep measures three objectives, given points in rising order of the third. It
// keeps the staircase that the points so far make in the first two (Beume et
// al. 2009), and extends the area that each point gains up to the reference.
func sweep(points [][]float64, reference []float64) float64 {
	steps, place := layOut(points, reference)
	present := newBitSet(len(steps))
	present.add(0)
	volume := 0.0
	for i, point := range points {
		at := place[i]
		before := present.before(at)
		x, height := point[0], steps[before].y
		if height <= point[1] {
			continue
		}
		gained := 0.0
		next := steps[before].next
		for ; steps[next].y >= point[1]; next = steps[next].next {
			gained += (steps[next].x - x) * (height - point[1])
			x, height = steps[next].x, steps[next].y
			present.remove(next)
		}
		gained += (steps[next].x - x) * (height - point[1])
		steps[before].next, steps[at].next = at, next
		present.add(at)
		volume += gained * (reference[2] - point[2])
	}
	return volume
}

type step struct {
	x, y float64
	next int
}

// layOut orders the points by x between two sentinels, which are linked, and says where each went.
func layOut(points [][]float64, reference []float64) (steps []step, place []int) {
	n := len(points)
	steps, place = make([]step, n+2), make([]int, n)
	for i, point := range points {
		steps[i+1] = step{point[0], point[1], i}
	}
	slices.SortFunc(steps[1:n+1], func(a, b step) int { return cmp.Compare(a.x, b.x) })
	for at := 1; at <= n; at++ {
		place[steps[at].next] = at
	}
	steps[0], steps[n+1] = step{y: reference[1], next: n + 1}, step{x: reference[0], y: math.Inf(-1)}
	return steps, place
}

// A bitSet is a tree of words: a bit is set where the word below it is not empty.
type bitSet [][]uint64

func newBitSet(size int) bitSet {
	var set bitSet
	for ; size > 1; size = (size + 63) / 64 {
		set = append(set, make([]uint64, (size+63)/64))
	}
	return set
}

func (s bitSet) add(i int) {
	for _, level := range s {
		level[i/64] |= 1 << (i % 64)
		i /= 64
	}
}

func (s bitSet) remove(i int) {
	for _, level := range s {
		if level[i/64] &^= 1 << (i % 64); level[i/64] != 0 {
			return
		}
		i /= 64
	}
}

// before returns the greatest member below i, which must exist.
func (s bitSet) before(i int) int {
	word := i / 64
	lower := s[0][word] & (1<<(i%64) - 1)
	if lower == 0 {
		word = s[1:].before(word)
		lower = s[0][word]
	}
	return word*64 + bits.Len64(lower) - 1
}
