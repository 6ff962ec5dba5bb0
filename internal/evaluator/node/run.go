package node

import (
	"maps"
	"slices"

	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/work"
)

type run struct {
	id   string
	pool *slots.Pool
	// An attempt is either open, which is waiting or running, or finished.
	open     map[work.Key]bool
	finished map[work.Key]work.Result
}

func (r *run) held() int { return len(r.open) + len(r.finished) }

// admit opens an attempt, unless the run has it already.
func (r *run) admit(key work.Key) bool {
	if _, finished := r.finished[key]; finished || r.open[key] {
		return false
	}
	r.open[key] = true
	return true
}

func (r *run) release(keys []work.Key) {
	var unfinished []work.Key
	for _, key := range keys {
		delete(r.finished, key)
		if r.open[key] {
			delete(r.open, key)
			unfinished = append(unfinished, key)
		}
	}
	r.pool.Cancel(unfinished)
}

func (r *run) clear() {
	r.release(slices.Collect(maps.Keys(r.open)))
	clear(r.finished)
}
