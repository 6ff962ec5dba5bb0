package designs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/text/table"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A result is an objective, a constraint or a declared output.
type result struct {
	group, name, unit string
	// optional says that a table with outcomes may lack it.
	optional bool
}

func resultsOf(spec *problems.Spec) []result {
	var all []result
	for _, o := range spec.Objectives {
		all = append(all, result{export.ObjectivesGroup, o.Name, o.Unit, o.Formula != ""})
	}
	for _, c := range spec.Constraints {
		all = append(all, result{export.ConstraintsGroup, c.Name, c.Unit, c.Formula != ""})
	}
	for _, o := range spec.Outputs {
		all = append(all, result{export.OutputsGroup, o.Name, o.Unit, true})
	}
	return all
}

// results are the columns of a table's outcomes: those that the study names, and further numbers.
type results struct {
	named, further []column
	assembler      *Assembler
}

// findResults refuses a table that has only some of the objectives and constraints,
// since its points would silently be paid for again.
func (r *reader) findResults() (*results, error) {
	found, wanted := &results{}, resultsOf(r.spec)
	var missing error
	var unnamed []string
	for i, result := range wanted {
		index, err := r.find(result.group, result.name, result.unit)
		if errors.Is(err, table.ErrNoColumn) {
			if index = r.findByPosition(i); index != absent {
				unnamed = append(unnamed, fmt.Sprintf("%s as %q", r.header[index], result.name))
			} else if !result.optional {
				missing = cmp.Or(missing, err)
			}
		} else if err != nil {
			return nil, err
		}
		if index != absent {
			found.named = append(found.named, column{name: result.name, index: index})
		}
	}
	if missing != nil && found.named != nil {
		return nil, fmt.Errorf("%w; give a column for every objective and constraint, or for none", missing)
	}
	if unnamed != nil {
		r.notice("some results have no names, so they are taken in the study's order: %s", strings.Join(unnamed, ", "))
	}
	var err error
	found.assembler, err = NewAssembler(r.spec)
	return found, err
}

// findByPosition claims the column that Optuna or Dakota gives an unnamed result, provided
// that the table has as many of its kind as the study.
func (r *reader) findByPosition(at int) int {
	type series struct {
		format       string
		first, count int
		at           int
	}
	objectives, constraints := len(r.spec.Objectives), len(r.spec.Constraints)
	for _, s := range []series{
		{"values_%d", 0, objectives, at}, {"obj_fn_%d", 1, objectives, at},
		{"nln_ineq_con_%d", 1, constraints, at - objectives}, {"response_fn_%d", 1, objectives + constraints, at},
	} {
		has := func(i int) bool { return slices.Contains(r.header, fmt.Sprintf(s.format, s.first+i)) }
		if s.at >= 0 && s.at < s.count && has(s.count-1) && !has(s.count) {
			index, _ := r.claim(s.format, fmt.Sprintf(s.format, s.first+s.at))
			return index
		}
	}
	for _, sign := range [][2]string{{"value", "number"}, {"obj_fn", "obj_fn"}} {
		if at == 0 && objectives == 1 && slices.Contains(r.header, sign[0]) && slices.Contains(r.header, sign[1]) {
			index, _ := r.claim(sign[0], sign[0])
			return index
		}
	}
	return absent
}

// readResults passes over the cells of failed and unfinished rows, which may hold anything.
func (r *reader) readResults(found *results) (err error) {
	wanted := func(row int) bool { return r.endings[row].state.mayHoldValues() }
	for i := range found.named {
		if found.named[i].values, err = r.NumbersWhere(found.named[i].index, wanted); err != nil {
			return fmt.Errorf("%w, or mark the row as failed in a column status", err)
		}
	}
	var unused []string
	for index, header := range r.header {
		name := r.outputName(index)
		if name == "" {
			continue
		}
		values, err := r.NumbersWhere(index, wanted)
		switch {
		case err != nil || !slices.ContainsFunc(values, isGiven):
		case found.named == nil:
			unused = append(unused, header)
		default:
			found.further = append(found.further, column{name, index, values})
		}
	}
	hasFailure := slices.ContainsFunc(r.endings, func(e ending) bool { return e.state == failed })
	if r.ByID && found.named == nil && (unused != nil || !hasFailure) {
		return fmt.Errorf("%s has no column named like an objective, constraint or output, only %.40q; use the names that came with the designs",
			r.Name(), r.header[:min(len(r.header), 12)])
	}
	if unused != nil {
		r.notice("no column is named like an objective, so the designs are evaluated, and the numbers under %.40q are not used",
			unused[:min(len(unused), 5)])
	}
	return nil
}

// bookkeeping lists the numeric columns that pandas, Optuna and Dakota add.
var bookkeeping = []string{
	"", "index", "unnamed: 0", "number", "duration", "datetime_start", "datetime_complete", "eval_id", "interface", "trial_index",
}

// outputName returns the name under which a column's numbers are kept, or "" if they are not.
func (r *reader) outputName(index int) string {
	header := export.Restore(r.header[index])
	name, exported := strings.CutPrefix(header, export.OutputsGroup+".")
	_, taken := r.claimed[index]
	own := !exported && export.Column(export.OutputsGroup, header) != header
	if taken || own || slices.Contains(bookkeeping, strings.ToLower(header)) || strings.HasPrefix(header, "system_attrs_") {
		return ""
	}
	return strings.TrimPrefix(name, "user_attrs_")
}

func isGiven(value float64) bool { return !math.IsNaN(value) }

// fillOutcome leaves a row that has no results pending.
func (r *reader) fillOutcome(e *record.Evaluation, found *results, row int) error {
	values, gap := map[string]float64{}, absent
	for _, c := range found.named {
		if isGiven(c.values[row]) {
			values[c.name] = c.values[row]
		} else if gap == absent {
			gap = c.index
		}
	}
	if len(values) == 0 {
		return nil
	}
	for _, c := range found.further {
		if _, named := values[c.name]; !named && isGiven(c.values[row]) {
			values[c.name] = c.values[row]
		}
	}
	point := e.Point
	if r.PointOf != nil {
		if point = r.PointOf(e.ID); point == nil {
			return nil
		}
	}
	outcome, err := found.assembler.Outcome(point, values)
	switch {
	case errors.Is(err, ErrIncomplete) && gap != absent:
		return r.Errorf(row, gap, "the row has only part of its outcome; fill it in, or empty its other results to leave the design pending")
	case errors.Is(err, ErrIncomplete):
		return fmt.Errorf("%s, row %d: %w; add that column", r.Name(), r.Line(row), err)
	case err != nil:
		e.Status, e.Error = record.Failed, work.ClipError(err.Error())
	default:
		e.Status, e.Outcome = record.OK, outcome
	}
	return nil
}
