// Package surrogate fits models to the evaluations of a run, whatever algorithm made
// them. It estimates the means of a noisy run, predicts, and finds suspect results.
//
// Its work is bounded by counts, so the same evaluations always give the same figures.
package surrogate

import (
	"maps"
	"math"
	"math/bits"
	"slices"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// The bounds on a sample. A noisy run's is larger, since its fronts come from it.
const (
	mostDesigns, mostNoisyDesigns = 4000, 20_000
	mostCells                     = 1_000_000
	// openingDesigns are always kept, since a run starts by filling the space.
	openingDesigns = 100
	mostRepeats    = 1000
)

// A Design is a point and its successful evaluations, in the order of their ids.
type Design struct {
	Evaluations []record.Evaluation

	hash   uint64
	pinned bool
}

// Point returns the design's variables.
func (d *Design) Point() problems.Point { return d.Evaluations[0].Point }

// A Sample keeps the designs of a run, or of a large run an even share. The
// choice depends only on the point, so it keeps repeats together and favours no lucky result.
type Sample struct {
	spec    *problems.Spec
	room    int
	designs []*Design
	byHash  map[uint64]*Design
	// halvings counts how often the share that is kept was halved.
	halvings     int
	seen, pinned int
}

// NewSample returns an empty sample of a run.
func NewSample(spec *problems.Spec, noisy bool) *Sample {
	room := mostDesigns
	if noisy {
		room = mostNoisyDesigns
	}
	width := len(spec.Variables) + 10*(len(spec.Objectives)+len(spec.Constraints))
	return &Sample{spec: spec, room: max(min(room, mostCells/width), 2*openingDesigns), byHash: map[uint64]*Design{}}
}

// Add offers a successful evaluation. A pinned one is kept in any case.
func (s *Sample) Add(e *record.Evaluation, pinned bool) {
	s.seen++
	hash := hashOf(e.Point)
	design := s.byHash[hash]
	pinned = pinned || len(s.designs) < openingDesigns
	if design == nil {
		if !pinned && bits.LeadingZeros64(hash) < s.halvings {
			return
		}
		design = &Design{hash: hash}
		s.designs, s.byHash[hash] = append(s.designs, design), design
	}
	if len(design.Evaluations) < mostRepeats {
		design.Evaluations = append(design.Evaluations, *e)
	}
	if pinned && !design.pinned {
		design.pinned = true
		s.pinned++
	}
	if len(s.designs) > s.room+max(0, s.pinned-openingDesigns) {
		s.halvings++
		dropped := func(d *Design) bool { return !d.pinned && bits.LeadingZeros64(d.hash) < s.halvings }
		s.designs = slices.DeleteFunc(s.designs, dropped)
		maps.DeleteFunc(s.byHash, func(_ uint64, d *Design) bool { return dropped(d) })
	}
}

// Include adds an evaluation that was offered before, if it was not kept.
func (s *Sample) Include(e *record.Evaluation) {
	if s.byHash[hashOf(e.Point)] == nil {
		s.Add(e, true)
		s.seen--
	}
}

func hashOf(x problems.Point) uint64 {
	hash := uint64(0x9e3779b97f4a7c15)
	for _, value := range x {
		// Adding zero makes a negative zero positive.
		high, low := bits.Mul64(hash^math.Float64bits(value+0), 0xbf58476d1ce4e5b9)
		hash = high ^ low + 0x94d049bb133111eb
	}
	return (hash ^ hash>>32) * 0x9e3779b97f4a7c15
}
