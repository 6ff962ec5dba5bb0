package node

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/evaluator/slots"
	"github.com/manyfront/manyfront/internal/work"
	pb "github.com/manyfront/manyfront/proto/manyfront/v1"
)

// A run is the work of one run folder. Copies of a folder have the same id.
type run struct {
	id string
	// coordinator is the last one that gave it work; empty for the first release.
	coordinator string
	pool        *slots.Pool
	// An attempt is either open, which is waiting or running, or finished.
	open     map[work.Key]work.Digest
	finished map[work.Key]work.Result
}

func (r *run) held() int { return len(r.open) + len(r.finished) }

func (r *run) keys() []work.Key {
	return slices.AppendSeq(slices.Collect(maps.Keys(r.open)), maps.Keys(r.finished))
}

func (r *run) digests() map[work.Key]work.Digest {
	digests := maps.Clone(r.open)
	for key, result := range r.finished {
		digests[key] = result.PointDigest
	}
	return digests
}

// A caller is the coordinator that opens a stream.
type caller struct {
	run, coordinator string
	predecessors     []string
	timeout          time.Duration
}

func callerOf(opening *pb.Session) *caller {
	run, coordinator, _ := strings.Cut(opening.RunId, "/")
	return &caller{run, coordinator, opening.Predecessors, time.Duration(max(0, opening.TimeoutNanos))}
}

// inherits reports whether the work is that of the caller's folder.
func (c *caller) inherits(r *run) bool {
	return r.id == c.run && (r.coordinator == "" || r.coordinator == c.coordinator || slices.Contains(c.predecessors, r.coordinator))
}

// admit opens an attempt, unless the run has it already.
func (r *run) admit(key work.Key, point work.Digest) bool {
	if _, finished := r.finished[key]; finished || r.open[key] != 0 {
		return false
	}
	r.open[key] = point
	return true
}
