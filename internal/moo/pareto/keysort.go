package pareto

import (
	"cmp"
	"math/bits"
	"slices"
)

// sortKeys sorts by value. Sorting is most of the cost of a generation, and a
// quicksort with the comparison inlined is much faster than [slices.SortFunc].
func sortKeys(keys []key) {
	quicksort(keys, 2*bits.Len(uint(len(keys))))
}

func quicksort(keys []key, depth int) {
	for ; len(keys) > 16; depth-- {
		if depth == 0 {
			slices.SortFunc(keys, func(a, b key) int { return cmp.Compare(a.value, b.value) })
			return
		}
		a, b, c := keys[len(keys)/4].value, keys[len(keys)/2].value, keys[len(keys)*3/4].value
		pivot := max(min(a, b), min(max(a, b), c))
		below := partition(keys, pivot)
		if below == 0 {
			keys = keys[partitionEqual(keys, pivot):]
			continue
		}
		quicksort(keys[:below], depth-1)
		keys = keys[below:]
	}
	for i := 1; i < len(keys); i++ {
		k, j := keys[i], i
		for ; j > 0 && keys[j-1].value > k.value; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = k
	}
}

// partition moves the values below the pivot to the front, without a branch to mispredict.
func partition(keys []key, pivot float64) int {
	below := 0
	for i, k := range keys {
		keys[i], keys[below] = keys[below], k
		advance := 0
		if k.value < pivot {
			advance = 1
		}
		below += advance
	}
	return below
}

func partitionEqual(keys []key, pivot float64) int {
	equal := 0
	for i, k := range keys {
		if k.value == pivot {
			keys[i], keys[equal] = keys[equal], k
			equal++
		}
	}
	return equal
}
