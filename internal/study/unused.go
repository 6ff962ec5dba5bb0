package study

import (
	"fmt"
	"slices"
	"strings"
)

// A Use is a way to use a study other than to run it.
type Use int

// The uses.
const (
	OnNode Use = iota
	InCheck
	InEval
	InBench
)

// An exception is a key, with all below it, that has no effect in some use.
type exception struct {
	key, reason string
	// inFile is set where the key is remarked on even in a file, which may serve other uses too.
	inFile bool
}

func exceptionsOf(reason string, keys ...string) (list []exception) {
	for _, key := range keys {
		list = append(list, exception{key: key, reason: reason})
	}
	return list
}

var searchKeys = []string{"algorithm", "alternatives", "stop", "seed", "window", "noisy", "cache", "start_from", "evaluator.retries"}

var exceptions = map[Use][]exception{
	OnNode: exceptionsOf("only the coordinator's counts; give it to run or resume", searchKeys...),
	InEval: exceptionsOf("eval searches nothing, tries each point once and keeps no files", slices.Concat(searchKeys, []string{"evaluator.collect"})...),
	InCheck: {
		{key: "evaluator.retries", reason: "check tries each point once"},
		{key: "seed", reason: "check always tries the same points"},
	},
	InBench: {
		{key: "seed", reason: "bench counts its seeds from --first-seed", inFile: true},
		{key: "stop.time", reason: "a limit on time does not repeat", inFile: true},
		{key: "evaluator.collect", reason: "bench keeps no files", inFile: true},
	},
}

// Unused returns a sentence for each key that was given for this use and has no effect in it.
func (s *Study) Unused(use Use) (notices []string) {
	for _, e := range exceptions[use] {
		if s.overrides(e.key) || e.inFile && s.gives(e.key) {
			notices = append(notices, fmt.Sprintf("%s has no effect here: %s", e.key, e.reason))
		}
	}
	return notices
}

func (s *Study) gives(key string) bool {
	node := s.document.root
	for name := range strings.SplitSeq(key, ".") {
		node = child(node, name)
	}
	return node != nil
}

// overrides reports whether an override has set the key, or something in it.
func (s *Study) overrides(key string) bool {
	return s.gives(key) && slices.ContainsFunc(s.document.overrides, func(o *override) bool {
		name, below := strings.CutPrefix(key, o.key+".")
		return strings.HasPrefix(o.key+".", key+".") || below && child(o.value, name) != nil
	})
}
