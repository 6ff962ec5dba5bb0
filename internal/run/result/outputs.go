package result

import (
	"maps"
	"slices"

	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// maxOutputNames bounds the undeclared names of a run, since a model may make up new ones each time.
const maxOutputNames = 10_000

// outputNames gathers the names of the outputs that a run has.
type outputNames map[string]bool

func (seen outputNames) add(outputs map[string]float64) {
	if len(outputs) == 0 || len(seen) >= maxOutputNames {
		return
	}
	for name := range outputs {
		seen[name] = true
	}
}

func (seen outputNames) list(spec *problems.Spec) []string {
	declared := work.DeclaredOutputs(spec)
	for _, name := range declared {
		delete(seen, name)
	}
	return append(declared, slices.SortedFunc(maps.Keys(seen), work.CompareOutputs)...)
}
