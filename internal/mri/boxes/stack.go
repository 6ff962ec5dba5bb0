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
	sums    []uint16
}

func newStack(maps []*Map, members []int) *stack {
	s := &stack{grid: maps[0].grid, members: members}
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
	s.sums = make([]uint16, voxels*len(maps))
	for _, span := range s.spans {
		for lane, m := range maps {
			first, values := m.row(int(span.k)*height + int(span.j))
			sum := uint16(0)
			for step := range int(span.length) {
				if at := int(span.i) + step - first; at >= 0 && at < len(values) {
					sum += uint16(values[at])
				}
				s.sums[(span.start+step)*len(maps)+lane] = sum
			}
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
	lanes := len(s.members)
	totals, zeros := make([]uint64, boxCount*lanes), make([]uint16, lanes)
	var buffer [len(planes) + 1]cut
	for i := range s.spans {
		span := &s.spans[i]
		sides, cuts := span.cuts(&slopes, buffer[:0])
		before := zeros
		for _, c := range append(cuts, cut{at: int(span.length)}) {
			after := s.sums[(span.start+c.at-1)*lanes:][:lanes]
			addDifference(totals[boxOf(sides)*lanes:][:lanes], after, before)
			before, sides = after, sides^1<<c.plane
		}
	}
	for i, total := range totals {
		box := i / lanes
		into[s.members[i%lanes]][box/4][box/2%2][box%2] = float64(total)
	}
}

func addDifference(totals []uint64, after, before []uint16) {
	after, before = after[:len(totals)], before[:len(totals)]
	for lane := range totals {
		totals[lane] += uint64(after[lane] - before[lane])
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
