package boxes

import (
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/mri/volume"
)

// A Map is an image of bytes, without the zeros at the ends of its rows.
type Map struct {
	grid volume.Grid
	// Row r starts at the voxel first[r], and is values[offsets[r]:offsets[r+1]].
	first, offsets []int32
	values         []uint8
}

// Pack makes a Map.
func Pack(grid volume.Grid, values []uint8) *Map {
	m := &Map{grid: grid, offsets: []int32{0}}
	var trimmed [][]uint8
	for row := range slices.Chunk(values, grid.Size[0]) {
		first, end := 0, len(row)
		for first < end && row[first] == 0 {
			first++
		}
		for first < end && row[end-1] == 0 {
			end--
		}
		m.first = append(m.first, int32(first))
		m.offsets = append(m.offsets, m.offsets[len(trimmed)]+int32(end-first))
		trimmed = append(trimmed, row[first:end])
	}
	m.values = slices.Concat(trimmed...)
	return m
}

func (m *Map) row(r int) (first int, values []uint8) {
	return int(m.first[r]), m.values[m.offsets[r]:m.offsets[r+1]]
}

// longestSpan is the most bytes whose sum fits 16 bits.
const longestSpan = math.MaxUint16 / math.MaxUint8

// A span is a stretch of a row.
type span struct {
	// i, j and k index its first voxel.
	i, j, k, length int32
	// start counts the voxels in the spans before it.
	start int
}

// A stack holds the running sums along the rows of maps that share a grid. The
// maps' sums at one voxel lie side by side, so that the place where a plane cuts
// a row is found, and fetched from memory, once for all of them.
type stack struct {
	grid volume.Grid
	// members holds the number of each map in its Set.
	members []int
	spans   []span
	// sums has that many words for each voxel, each with the 16-bit sums of four maps.
	sums  []uint64
	words int
}

const mapsPerWord = 4

func newStack(maps []*Map, members []int) *stack {
	s := &stack{grid: maps[0].grid, members: members, words: (len(maps) + mapsPerWord - 1) / mapsPerWord}
	height, voxels := s.grid.Size[1], 0
	for r := range height * s.grid.Size[2] {
		from, to := math.MaxInt, 0
		for _, m := range maps {
			if first, values := m.row(r); len(values) > 0 {
				from, to = min(from, first), max(to, first+len(values))
			}
		}
		for ; from < to; from += longestSpan {
			length := min(to-from, longestSpan)
			s.spans = append(s.spans, span{int32(from), int32(r % height), int32(r / height), int32(length), voxels})
			voxels += length
		}
	}
	s.sums = make([]uint64, voxels*s.words)
	for _, span := range s.spans {
		sums := s.sums[span.start*s.words:][:int(span.length)*s.words]
		for lane, m := range maps {
			first, values := m.row(int(span.k)*height + int(span.j))
			skipped := int(span.i) - first
			for at := max(0, skipped); at < min(len(values), skipped+int(span.length)); at++ {
				sums[(at-skipped)*s.words+lane/mapsPerWord] |= uint64(values[at]) << (lane % mapsPerWord * 16)
			}
		}
		for i := s.words; i < len(sums); i++ {
			sums[i] += sums[i-s.words]
		}
	}
	return s
}

// A cut is where a plane crosses a span: the first voxel on its other side.
type cut struct {
	at    int
	plane uint
}

// A slope is a plane's height at voxel 0, and its change with each index.
type slope struct{ origin, i, j, k float64 }

// cuts returns the sides on which the span starts, and its cuts in order.
func (s *span) cuts(slopes *[4]slope, cuts []cut) (sides uint, _ []cut) {
	last := float64(s.length - 1)
	for p := range uint(len(slopes)) {
		slope := &slopes[p]
		height := slope.origin + slope.i*float64(s.i) + slope.j*float64(s.j) + slope.k*float64(s.k)
		if height >= 0 {
			sides |= 1 << p
		}
		if (height >= 0) == (height+slope.i*last >= 0) {
			continue
		}
		cuts = append(cuts, cut{min(int(-height/slope.i)+1, int(s.length)-1), p})
		for c := len(cuts) - 1; c > 0 && cuts[c].at < cuts[c-1].at; c-- {
			cuts[c], cuts[c-1] = cuts[c-1], cuts[c]
		}
	}
	return sides, cuts
}

func (s *stack) count(planes *Planes, into []Sums) {
	var slopes [4]slope
	for p := range planes {
		along := func(axis int) float64 {
			n, a := &planes[p].Normal, &s.grid.Affine
			return n[0]*a[0][axis] + n[1]*a[1][axis] + n[2]*a[2][axis]
		}
		slopes[p] = slope{planes[p].Height(s.grid.Position(0, 0, 0)), along(0), along(1), along(2)}
	}
	// The sums of this many spans fit a tally.
	for spans := range slices.Chunk(s.spans, 1<<16) {
		tallies := s.tally(spans, &slopes)
		for box := range boxCount {
			for lane, member := range s.members {
				into[member][box/4][box/2%2][box%2] += tallies[box*s.words+lane/mapsPerWord].total(lane % mapsPerWord)
			}
		}
	}
}

// A tally adds up words in 32 bits for each map: the even maps, then the odd ones.
type tally [2]uint64

func (t *tally) total(lane int) float64 { return float64(uint32(t[lane%2] >> (lane / 2 * 32))) }

func (s *stack) tally(spans []span, slopes *[4]slope) []tally {
	tallies, zeros := make([]tally, boxCount*s.words), make([]uint64, s.words)
	var buffer [len(slopes) + 1]cut
	for i := range spans {
		span := &spans[i]
		sides, cuts := span.cuts(slopes, buffer[:0])
		before := zeros
		for _, c := range append(cuts, cut{at: int(span.length)}) {
			after := s.sums[(span.start+c.at-1)*s.words:][:s.words]
			addDifference(tallies[boxOf(sides)*s.words:][:s.words], after, before)
			before, sides = after, sides^1<<c.plane
		}
	}
	return tallies
}

func addDifference(tallies []tally, after, before []uint64) {
	const even = 0x0000ffff_0000ffff
	after, before = after[:len(tallies)], before[:len(tallies)]
	for i := range tallies {
		// Running sums never fall, so no map borrows from its neighbour.
		difference := after[i] - before[i]
		tallies[i][0] += difference & even
		tallies[i][1] += difference >> 16 & even
	}
}

// A Set holds maps, in two bytes a voxel, ready to be counted.
type Set struct {
	stacks []*stack
	size   int
}

// Add appends maps. Counting is quickest for those added together on one grid.
func (s *Set) Add(maps []*Map) {
	added := make([]bool, len(maps))
	for first := range maps {
		var alike []*Map
		var members []int
		for i := first; i < len(maps); i++ {
			if !added[i] && maps[i].grid == maps[first].grid {
				alike, members, added[i] = append(alike, maps[i]), append(members, s.size+i), true
			}
		}
		if len(alike) > 0 {
			s.stacks = append(s.stacks, newStack(alike, members))
		}
	}
	s.size += len(maps)
}

// Count sums each map over the boxes. A voxel belongs to the box that holds its centre.
func (s *Set) Count(planes *Planes) []Sums {
	sums := make([]Sums, s.size)
	for _, stack := range s.stacks {
		stack.count(planes, sums)
	}
	return sums
}
