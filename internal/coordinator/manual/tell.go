package manual

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// mostFaults bounds the rows that a refusal names.
const mostFaults = 20

// Told says what a file of outcomes has changed. Its JSON form is what 'tell --json' prints.
type Told struct {
	// OK and Failed are the evaluations that it ended.
	OK     []uint64 `json:"ok"`
	Failed []uint64 `json:"failed"`
	// Known were told before, and Empty have no outcome in the file.
	Known []uint64 `json:"known"`
	Empty []uint64 `json:"empty"`
	// Pending counts the evaluations that still await their outcomes.
	Pending  int  `json:"pending"`
	Finished bool `json:"finished"`
}

// Text returns it for people.
func (t *Told) Text() string {
	text := "Took " + human.Count(len(t.OK), "outcome")
	if len(t.Failed) > 0 {
		text += " and " + human.Count(len(t.Failed), "failure")
	}
	if len(t.Known) > 0 {
		text += fmt.Sprintf("; %d known already", len(t.Known))
	}
	if len(t.Empty) > 0 {
		text += fmt.Sprintf("; %d left empty", len(t.Empty))
	}
	if t.Finished {
		return text + ". The run has finished: 'manyfront export' and 'manyfront report' show what it found.\n"
	}
	return text + ". Still pending: " + human.Integer(t.Pending) + ".\n"
}

// Tell makes the outcomes in a file the batch's rows. If any row does not fit the run it
// takes none, and returns a [steering.Refusal] that names those rows.
func Tell(stored steering.Stored, file string, rows []steering.Design, now time.Time, batch *record.Batch) (*Told, error) {
	lastID, err := stored.LastID()
	if err != nil {
		return nil, err
	}
	told := &Told{OK: []uint64{}, Failed: []uint64{}, Known: []uint64{}, Empty: []uint64{}}
	taken := map[uint64]*steering.Design{}
	var faults []string
	for i := range rows {
		row := &rows[i]
		fault := fmt.Sprintf("the run has no evaluation %d, and its last is %d; mend the id, or give a design of your own to 'manyfront add'", row.ID, lastID)
		if row.ID >= 1 && row.ID <= lastID {
			e, err := stored.Evaluation(row.ID)
			if err != nil {
				return nil, err
			}
			fault = cmp.Or(otherDesign(&batch.Run.Spec, &e, row.Point), told.sort(&e, row, taken))
		}
		if fault != "" {
			faults = append(faults, fmt.Sprintf("%s, row %d: %s", file, row.Row, fault))
		}
	}
	if more := len(faults) - mostFaults; more > 0 {
		faults = append(faults[:mostFaults], "and "+human.Count(more, "more row"))
	}
	if faults != nil {
		return nil, steering.Refusal(strings.Join(faults, "\n") + "\nNothing was taken. Mend the file and give it again")
	}
	for _, id := range slices.Sorted(maps.Keys(taken)) {
		e, err := stored.Evaluation(id)
		if err != nil {
			return nil, err
		}
		row := taken[id]
		e.Status, e.Outcome, e.Error = row.Status, row.Outcome, row.Error
		e.Node, e.Attempts, e.Started = node, max(e.Attempts, 1), now
		if e.Status == record.OK {
			told.OK = append(told.OK, id)
		} else {
			told.Failed, e.Failures = append(told.Failed, id), 1
		}
		if batch.Progress.Pending--; !batch.Run.Free(id) {
			batch.Progress.Count(e.Status, 1)
		}
		batch.Evaluations = append(batch.Evaluations, e)
	}
	return told, nil
}

// sort notes what a row says of its evaluation, or returns its fault.
func (t *Told) sort(e *record.Evaluation, row *steering.Design, taken map[uint64]*steering.Design) string {
	earlier := taken[row.ID]
	switch {
	case row.Status == record.Pending:
		if e.Status == record.Pending {
			t.Empty = append(t.Empty, e.ID)
		}
	case earlier != nil:
		if !steering.SameOutcome(earlier.Outcome, row.Outcome) {
			return fmt.Sprintf("row %d gives evaluation %d another outcome; remove one of them", earlier.Row, e.ID)
		}
	case e.Status == record.Pending:
		taken[row.ID] = row
	case steering.SameOutcome(e.Outcome, row.Outcome): // a failure has an empty one
		t.Known = append(t.Known, e.ID)
	default:
		return fmt.Sprintf("evaluation %d was told before, %s; remove the row, or reopen it first: manyfront retry DIR %[1]d", e.ID, describe(e))
	}
	return ""
}

func describe(e *record.Evaluation) string {
	if e.Outcome.Objectives == nil {
		return "as failed"
	}
	return fmt.Sprintf("with another outcome (objectives %v)", e.Outcome.Objectives)
}

// otherDesign catches a row whose cells were sorted apart, a file of another run, and a
// design that was not made as asked. An outcome must not be stored under the wrong point.
func otherDesign(spec *problems.Spec, e *record.Evaluation, given problems.Point) string {
	for i, active := range spec.Active(e.Point) {
		variable := &spec.Variables[i]
		if !active || math.IsNaN(given[i]) || given[i] == e.Point[i] || isRounding(variable, given[i], e.Point[i]) {
			continue
		}
		text := strconv.FormatFloat(given[i], 'g', -1, 64)
		if variable.Kind == problems.Choice || variable.Kind == problems.Boolean {
			text = variable.Format(given[i])
		}
		return fmt.Sprintf("%s is %s, but in evaluation %d it is %s; mend the row, or give a design of your own to 'manyfront add'",
			variable.Name, text, e.ID, variable.Format(e.Point[i]))
	}
	return ""
}

// coarsestRounding is the share of a variable's range by which a spreadsheet, which saves
// the digits that it shows, may have moved a value.
const coarsestRounding = 0.01

func isRounding(variable *problems.Variable, given, asked float64) bool {
	if variable.Kind != problems.Real {
		return false
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(given, 'e', -1, 64), "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	lastDigit := math.Pow10(power - len(decimals))
	lower, upper := variable.Bounds()
	// A reader of decimals may also be off in the last bits.
	return math.Abs(given-asked) <= min(lastDigit/2, coarsestRounding*(upper-lower))+1e-12*math.Abs(asked)
}
