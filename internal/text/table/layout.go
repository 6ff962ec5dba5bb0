package table

import (
	"cmp"
	"slices"
	"strings"
)

const (
	// The header is sought in this many rows, blank ones apart.
	sampleRows  = 100
	sampleBytes = 8 << 20
)

// A layout is one way to read a file: a delimiter and a row taken as the header.
type layout struct {
	header []string
	// body stands at the row after the header.
	body scanner
	// matches counts the expected names in the header, words its cells that
	// are no values, and aligned the sampled rows below that are as wide.
	matches, words, aligned int
}

// findLayout tries each delimiter and keeps the one that explains most. A tie
// goes to the earlier, since commas are also found in numbers and in prose.
func findLayout(text string, expected []string) layout {
	wanted := folded(expected)
	start := scanner{rest: text}
	delimiters := []byte{'\t', ';', ',', '|', noDelimiter}
	first, _, _ := strings.Cut(text, "\n")
	if declared, ok := strings.CutPrefix(strings.Trim(first, `"`), "sep="); ok && len(declared) == 1 {
		delimiters = []byte{declared[0]}
		start.skipLine()
	}
	var best layout
	for _, start.delimiter = range delimiters {
		candidate := sample(start, wanted)
		if candidate.header == nil || len(candidate.header) == 1 && start.delimiter != delimiters[len(delimiters)-1] {
			continue
		}
		if best.header == nil || slices.Compare(candidate.merit(), best.merit()) > 0 {
			best = candidate
		}
	}
	// Blanks also stand within names, dates and numbers, so they need the clearest evidence.
	if best.matches > 1 && best.aligned > 0 {
		return best
	}
	start.delimiter = blanks
	aligned := sample(start, wanted)
	if aligned.aligned > 0 && aligned.matches > best.matches && (aligned.matches > 1 || strings.HasPrefix(text, "%")) {
		return aligned
	}
	return best
}

func folded(names []string) map[string]bool {
	set := map[string]bool{}
	for _, name := range names {
		set[fold(name)] = true
	}
	return set
}

func (l *layout) merit() []int {
	// Any text can be read as one column, so that reading proves nothing.
	if l.body.delimiter == noDelimiter {
		return []int{l.matches, 0, 0}
	}
	return []int{l.matches, l.aligned, 1}
}

// sample takes as the header the first row with the most expected names and,
// among those, the most words.
func sample(s scanner, wanted map[string]bool) layout {
	var best layout
	var above []string
	size := len(s.rest)
	for rows := 0; rows < sampleRows && s.rest != "" && size-len(s.rest) < sampleBytes; {
		if !s.scan() {
			s.skipLine()
			rows++
			continue
		}
		if filled(s.cells) == 0 {
			continue
		}
		rows++
		if s.delimiter == blanks {
			s.cells = withoutCommentMark(s.cells)
		}
		header := slices.Clone(s.cells)
		matches, words := judge(header, wanted)
		if joined := joinGroups(above, header, wanted); joined != nil {
			if joinedMatches, joinedWords := judge(joined, wanted); joinedMatches >= matches {
				header, matches, words = joined, joinedMatches, joinedWords
			}
		}
		above = header
		if matches > best.matches || matches == best.matches && words > best.words {
			best = layout{header: header, body: s, matches: matches, words: words}
			best.body.cells = nil
		} else if len(s.cells) == len(best.header) {
			best.aligned++
		}
	}
	return best
}

// joinGroups makes one header of the two rows that pandas writes for grouped columns, in which
// "params" above "width" is "params_width". It returns nil unless that gives an expected name.
func joinGroups(groups, names []string, wanted map[string]bool) []string {
	if len(groups) != len(names) || filled(groups) < 2 {
		return nil
	}
	joined, group, proven := slices.Clone(names), "", false
	for i, name := range names {
		group = cmp.Or(groups[i], group)
		whole := group + "_" + name
		switch {
		case name == "":
			joined[i] = groups[i]
		case group == "" || isValue(group):
		case wanted[fold(whole)] && !isValue(name):
			joined[i], proven = whole, true
		case groups[i] != "" || isValue(name): // A group whose cells were merged is named only above the first.
			joined[i] = whole
		}
	}
	if !proven {
		return nil
	}
	return joined
}

func judge(cells []string, wanted map[string]bool) (matches, words int) {
	for _, cell := range cells {
		if IsGap(cell) {
			continue
		}
		if name, _ := splitUnit(cell); wanted[fold(cell)] || wanted[fold(name)] {
			matches++
		}
		if !isValue(cell) {
			words++
		}
	}
	return matches, words
}

// isValue reports a number, a date, or a list of numbers.
func isValue(cell string) bool {
	if _, ok := parseNumber(cell); ok {
		return true
	}
	_, ok := parseStamp(cell)
	return ok || strings.Trim(cell, "0123456789.,;:|+- \t") == ""
}
