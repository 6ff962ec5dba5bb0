package pareto

import (
	"slices"
	"sort"
)

const maxBlock = 256

type step struct{ x, y float64 }

// A staircase is a non-dominated set in the plane, x rising and y falling. It is
// held in blocks, never empty, so that an insertion moves little memory.
type staircase [][]step

// locate returns the block in which x belongs, and how many of its steps lie at or before x.
func (s staircase) locate(x float64) (block, count int) {
	block = max(0, sort.Search(len(s), func(b int) bool { return s[b][0].x > x })-1)
	steps := s[block]
	return block, sort.Search(len(steps), func(i int) bool { return steps[i].x > x })
}

func (s staircase) covers(p step) bool {
	block, count := s.locate(p.x)
	return count > 0 && s[block][count-1].y <= p.y
}

// add inserts a step that is not covered, and removes those that it covers.
func (s *staircase) add(p step) {
	blocks := *s
	block, from := blocks.locate(p.x)
	steps := blocks[block]
	if from > 0 && steps[from-1].x == p.x {
		from--
	}
	to := from + notBelow(steps[from:], p.y)
	if to == len(steps) {
		end := block + 1
		for ; end < len(blocks); end++ {
			if blocks[end] = blocks[end][notBelow(blocks[end], p.y):]; len(blocks[end]) > 0 {
				break
			}
		}
		blocks = slices.Delete(blocks, block+1, end)
	}
	steps = slices.Replace(steps, from, to, p)
	if len(steps) > maxBlock {
		blocks = slices.Insert(blocks, block+1, slices.Clone(steps[maxBlock/2:]))
		steps = steps[:maxBlock/2]
	}
	blocks[block] = steps
	*s = blocks
}

func notBelow(steps []step, y float64) int {
	n := 0
	for n < len(steps) && steps[n].y >= y {
		n++
	}
	return n
}
