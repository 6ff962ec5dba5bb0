// Package warmstart turns an earlier run, or a table of designs, into the first
// evaluations of a new run.
package warmstart

import (
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// nodeName stands as the node of an imported evaluation.
const nodeName = "start_from"

// A Request says what to load, and for which run.
type Request struct {
	// Path is a run folder or a table.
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
		return nil, fmt.Errorf("%w; name a run folder, or a table such as a CSV file", err)
	}
	g := &gatherer{Request: request}
	if g.sheet, err = sheet.New(request.Spec); err != nil {
		return nil, err
	}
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
	sheet *sheet.Sheet
	// found holds the points in the order of their source.
	found []record.Evaluation
	// The study does not allow either of these, but the first have outcomes to learn from.
	outside, leftOut tally
	notices          []string
}

// A tally counts points, and says why the first is among them.
type tally struct {
	count int
	first error
}

func (t *tally) add(place func() string, cause error) {
	if t.count++; t.count == 1 {
		t.first = fmt.Errorf("%s: %w", place(), cause)
	}
}

func (g *gatherer) notice(format string, args ...any) {
	g.notices = append(g.notices, fmt.Sprintf(format, args...))
}

// add takes a canonical point. One that the study does not allow is no error, since
// narrowing the bounds is a common reason to start again.
func (g *gatherer) add(evaluation record.Evaluation, place func() string) {
	if gap := slices.IndexFunc(evaluation.Point, math.IsNaN); gap >= 0 {
		g.leftOut.add(place, fmt.Errorf("variable %q has a value that the study lacks", g.Spec.Variables[gap].Name))
		return
	}
	if err := g.sheet.Admit(evaluation.Point); err != nil && evaluation.Status != record.OK {
		g.leftOut.add(place, err)
		return
	} else if err != nil {
		g.outside.add(place, err)
	}
	if evaluation.Status != record.Pending {
		evaluation.Node = nodeName
	}
	g.found = append(g.found, evaluation)
}

func (g *gatherer) start() (*Start, error) {
	switch {
	case len(g.found) == 0 && g.leftOut.count > 0:
		return nil, fmt.Errorf("no point of %s lies within the study's bounds and rules (%w); widen them", g.Path, g.leftOut.first)
	case len(g.found) == 0:
		return nil, fmt.Errorf("%s holds no points; name a source that does, or remove start_from", g.Path)
	case g.leftOut.count > 0:
		g.notice("left out %s outside the study's bounds or rules; the first is %v", human.Count(g.leftOut.count, "point"), g.leftOut.first)
	}
	if g.outside.count > 0 {
		g.notice("kept %s outside the study's bounds or rules, to learn from but on no front; the first is %v",
			human.Count(g.outside.count, "result"), g.outside.first)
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
	for _, evaluation := range g.found {
		key := sha256.Sum256([]byte(work.PointKey(evaluation.Point))) // a long point is not kept twice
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
