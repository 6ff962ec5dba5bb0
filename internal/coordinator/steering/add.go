package steering

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/manyfront/manyfront/internal/formula/sheet"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// addedNode stands as the node of an evaluation that was added with its outcome.
const addedNode = "add"

// A Design is a row of the user's file.
type Design struct {
	Row int
	// ID is the evaluation that it names, for tell.
	ID      uint64
	Status  record.Status
	Point   problems.Point
	Outcome problems.Outcome
	Error   string
}

// Designs travel as gob, since JSON has no NaN for the values that an infeasible design may lack.
type Designs []Design

// MarshalJSON writes one string.
func (d Designs) MarshalJSON() ([]byte, error) {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode([]Design(d)); err != nil {
		return nil, err
	}
	return json.Marshal(buffer.Bytes())
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (d *Designs) UnmarshalJSON(text []byte) error {
	var data []byte
	if err := json.Unmarshal(text, &data); err != nil {
		return err
	}
	return gob.NewDecoder(bytes.NewReader(data)).Decode((*[]Design)(d))
}

func (d *Design) check(spec *problems.Spec) error {
	switch d.Status {
	case record.OK:
		return errors.Join(spec.CheckPoint(d.Point), spec.CheckOutcome(d.Outcome))
	case record.Pending, record.Failed:
		return spec.CheckPoint(d.Point)
	}
	return fmt.Errorf("a design cannot be added as %q", d.Status)
}

func (c *Change) add(file string, designs []Design) error {
	formulas, err := sheet.New(c.Run.Spec)
	if err != nil {
		return err
	}
	for i := range designs {
		d := &designs[i]
		if err := d.check(&c.Run.Spec); err != nil {
			return refuse("%s, row %d: %v; mend or remove the row", file, d.Row, err)
		}
		if rule := formulas.Breaks(d.Point); rule != "" {
			return refuse("%s, row %d: the design breaks the rule %q; mend or remove the row", file, d.Row, rule)
		}
	}
	fresh, known, err := c.sift(file, designs)
	if err != nil {
		return err
	}
	var taken, queued []uint64
	if free := countEnded(fresh); free > 0 {
		c.Run.Added = append(slices.Clip(c.Run.Added), record.Span{First: c.lastID + 1, Last: c.lastID + uint64(free)})
	}
	for _, d := range fresh {
		if d.Status != record.Pending {
			c.lastID++
			c.put(record.Evaluation{ID: c.lastID, Status: d.Status, Point: d.Point, Outcome: d.Outcome, Error: d.Error, Node: addedNode})
			taken = append(taken, c.lastID)
		}
	}
	for _, d := range fresh {
		if d.Status == record.Pending {
			c.lastID++
			c.put(record.Evaluation{ID: c.lastID, Status: record.Pending, Point: d.Point})
			queued = append(queued, c.lastID)
		}
	}
	if begun := c.Run.Begun(c.lastID); c.Run.Budget > 0 && begun > c.Run.Budget {
		return refuse("%s has %s to evaluate, and the budget has room for %d; raise it first: manyfront set DIR stop.evaluations=%d",
			file, human.Count(len(queued), "design"), max(0, c.Run.Budget-begun+len(queued)), begun)
	}
	c.report("took in ", taken, " at no cost")
	c.report("put ", queued, " next in line")
	c.report("passed over repeats of ", known, "")
	if c.Request.Result == "" {
		return refuse("%s holds no designs", file)
	}
	return nil
}

func countEnded(designs []Design) (count int) {
	for i := range designs {
		if designs[i].Status != record.Pending {
			count++
		}
	}
	return count
}

// sift leaves out the designs that say nothing new, and returns the evaluations that
// they repeat. In a noisy study every one is new.
func (c *Change) sift(file string, designs []Design) (fresh []Design, known []uint64, err error) {
	if c.Run.Noisy {
		return designs, nil, nil
	}
	places := map[string]int{}
	for _, d := range designs {
		at, seen := places[work.PointKey(d.Point)]
		switch {
		case !seen:
			places[work.PointKey(d.Point)], fresh = len(fresh), append(fresh, d)
		case d.Status == record.OK && fresh[at].Status == record.OK && !SameOutcome(d.Outcome, fresh[at].Outcome):
			return nil, nil, refuse("%s, row %d: row %d gives the same design another outcome; remove one of them", file, d.Row, fresh[at].Row)
		case d.Status == record.OK, fresh[at].Status == record.Pending:
			fresh[at] = d
		}
	}
	repeats := map[int]bool{}
	for e, err := range c.stored.Evaluations(1) {
		if err != nil {
			return nil, nil, err
		}
		at, listed := places[work.PointKey(e.Point)]
		if !listed || e.Status == record.Discarded {
			continue
		}
		switch d := &fresh[at]; {
		case d.Status == record.OK && e.Status == record.Failed:
			continue
		case d.Status != record.Pending && e.Status == record.Pending:
			return nil, nil, refuse("%s, row %d: the design is evaluation %d, which is pending; remove the row, or in a manual run use 'manyfront tell'", file, d.Row, e.ID)
		case d.Status == record.OK && !SameOutcome(d.Outcome, e.Outcome):
			return nil, nil, refuse("%s, row %d: the design is evaluation %d, which has another outcome; remove the row, or discard that evaluation first", file, d.Row, e.ID)
		}
		repeats[fresh[at].Row], known = true, append(known, e.ID)
	}
	return slices.DeleteFunc(fresh, func(d Design) bool { return repeats[d.Row] }), known, nil
}

// spreadsheetPrecision is what is left of a number that a spreadsheet has saved in its general format.
const spreadsheetPrecision = 1e-9

// SameOutcome reports whether two outcomes of one problem agree in every value that
// both have, as far as a spreadsheet keeps it.
func SameOutcome(a, b problems.Outcome) bool {
	same := func(x, y float64) bool {
		return math.Abs(x-y) <= spreadsheetPrecision*math.Abs(x) || math.IsNaN(x) && math.IsNaN(y)
	}
	for name, x := range a.Outputs {
		if y, shared := b.Outputs[name]; shared && !same(x, y) {
			return false
		}
	}
	return slices.EqualFunc(a.Objectives, b.Objectives, same) && slices.EqualFunc(a.Constraints, b.Constraints, same)
}
