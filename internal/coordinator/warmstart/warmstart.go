// Package warmstart turns an earlier run, or a CSV of points, into the first
// evaluations of a new run.
package warmstart

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/problems"
)

// nodeName stands as the node of an imported evaluation.
const nodeName = "start_from"

// A Request says what to load, and for which run.
type Request struct {
	// Path is a run folder or a CSV file.
	Path string
	Spec problems.Spec
	// Builtin says that a different Spec.Identity surely means different outcomes.
	Builtin bool
	// Noisy keeps repeats of a point.
	Noisy bool
	// Budget, if not 0, limits the points without outcomes.
	Budget int
}

// A Start is the first evaluations of a run.
type Start struct {
	// Evaluations have ids from 1: those with known outcomes, then the pending.
	Evaluations []record.Evaluation
	// Imported counts those with known outcomes.
	Imported int
	// Notices tell the user what was left out or changed.
	Notices []string
}

// Load reads a warm start.
func Load(request Request) (*Start, error) {
	info, err := os.Stat(request.Path)
	if err != nil {
		return nil, fmt.Errorf("%w; name a run folder or a CSV file", err)
	}
	g := &gatherer{Request: request}
	switch {
	case info.IsDir():
		err = g.readRun(request.Path)
	case filepath.Base(request.Path) == "run.db":
		err = g.readRun(filepath.Dir(request.Path))
	default:
		err = g.readTable()
	}
	if err != nil {
		return nil, err
	}
	return g.start()
}

type gatherer struct {
	Request
	// found holds the points in the order of their source.
	found   []record.Evaluation
	outside int
	// firstOutside says why the first of the points outside was left out.
	firstOutside error
	notices      []string
}

func (g *gatherer) notice(format string, args ...any) {
	g.notices = append(g.notices, fmt.Sprintf(format, args...))
}

// add leaves out a point that the new study does not allow, since narrowing the
// bounds is a common reason to start again.
func (g *gatherer) add(evaluation record.Evaluation, place func() string) {
	g.Spec.Canonicalize(evaluation.Point)
	if err := g.Spec.CheckPoint(evaluation.Point); err != nil {
		g.leaveOut(fmt.Errorf("%s: %w", place(), err))
		return
	}
	if evaluation.Status != record.Pending {
		evaluation.Node = nodeName
	}
	g.found = append(g.found, evaluation)
}

func (g *gatherer) leaveOut(cause error) {
	if g.outside++; g.outside == 1 {
		g.firstOutside = cause
	}
}

func (g *gatherer) start() (*Start, error) {
	switch {
	case len(g.found) == 0 && g.outside > 0:
		return nil, fmt.Errorf("no point of %s lies within the study's bounds (%w); widen them", g.Path, g.firstOutside)
	case len(g.found) == 0:
		return nil, fmt.Errorf("%s holds no points; name a source that does, or remove start_from", g.Path)
	case g.outside > 0:
		g.notice("%d points lie outside the study's bounds and are left out; the first is %v", g.outside, g.firstOutside)
	}
	if !g.Noisy {
		g.dropRepeats()
	}
	start := &Start{}
	var pending []record.Evaluation
	for _, evaluation := range g.found {
		if evaluation.Status == record.Pending {
			pending = append(pending, evaluation)
		} else {
			start.Evaluations = append(start.Evaluations, evaluation)
		}
	}
	if g.Budget > 0 && len(pending) > g.Budget {
		g.notice("only the first %d of the %d points without outcomes fit in the budget", g.Budget, len(pending))
		pending = pending[:g.Budget]
	}
	start.Imported, start.Notices = len(start.Evaluations), g.notices
	start.Evaluations = append(start.Evaluations, pending...)
	for i := range start.Evaluations {
		start.Evaluations[i].ID = uint64(i + 1)
	}
	return start, nil
}

// dropRepeats keeps the first of equal points, or a later one that says more.
func (g *gatherer) dropRepeats() {
	worth := map[record.Status]int{record.Pending: 0, record.Failed: 1, record.OK: 2}
	places := make(map[[sha256.Size]byte]int, len(g.found))
	kept := g.found[:0]
	var bytes []byte
	for _, evaluation := range g.found {
		bytes = bytes[:0]
		for _, value := range evaluation.Point {
			bytes = binary.LittleEndian.AppendUint64(bytes, math.Float64bits(value+0)) // -0 + 0 is 0
		}
		key := sha256.Sum256(bytes)
		if at, seen := places[key]; !seen {
			places[key], kept = len(kept), append(kept, evaluation)
		} else if worth[evaluation.Status] > worth[kept[at].Status] {
			kept[at] = evaluation
		}
	}
	if repeats := len(g.found) - len(kept); repeats > 0 {
		g.notice("%d points are repeats and count once", repeats)
	}
	g.found = kept
}
