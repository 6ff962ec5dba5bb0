package human

import (
	"fmt"
	"strings"
)

const (
	// Longer lists of names are left out of a message.
	maxListed = 16
	// Only this much of a name is compared, which bounds the work.
	maxCompared = 64
)

// Remedy names the valid name that is nearest to the wrong one, and lists the
// valid names where they are few.
func Remedy(wrong string, valid []string) string {
	if len(valid) == 0 {
		return "there is none to choose from, so remove it"
	}
	nearest, least := "", 0.0
	for i, name := range valid {
		if d := dissimilarity(wrong, name); i == 0 || d < least {
			nearest, least = name, d
		}
	}
	remedy := fmt.Sprintf("did you mean %q?", nearest)
	if len(valid) > 1 && len(valid) <= maxListed {
		remedy += fmt.Sprintf(" (one of: %s)", strings.Join(valid, ", "))
	}
	return remedy
}

// dissimilarity is the share of letters to edit. It counts for less where one name
// holds the other, since "pop" means "population" and not "top".
func dissimilarity(a, b string) float64 {
	a, b = strings.ToLower(a[:min(len(a), maxCompared)]), strings.ToLower(b[:min(len(b), maxCompared)])
	share := float64(edits(a, b)) / float64(max(len(a), len(b), 1))
	if strings.Contains(a, b) || strings.Contains(b, a) {
		share /= 2.5
	}
	return share
}

// edits counts insertions, deletions, substitutions and swaps of neighbours.
func edits(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range len(a) {
		row[0] = i + 1
		for j := range len(b) {
			substitution := previous[j]
			if a[i] != b[j] {
				substitution++
			}
			row[j+1] = min(substitution, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}
