// Package summary writes for a terminal how a run is doing and what it has found.
package summary

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/moo/space"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/status"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/problems"
)

// The bounds that keep the summary on one screen. The export has everything.
const (
	mostFronts       = 12
	mostRangeColumns = 3
	mostKneeColumns  = 8
	mostConstraints  = 5
)

// Write writes how the run ended, who did the work, and the alternatives found.
func Write(w io.Writer, a *result.Answer, r *store.Reader) error {
	s, err := status.Read(r)
	if err != nil {
		return err
	}
	var p page
	writeState(&p, s)
	writeCounts(&p, s)
	writeNodes(&p, s)
	writeFailures(&p, s, 0)
	p.line("")
	switch {
	case len(a.Fronts) == 0:
		p.line("No evaluation has succeeded, so there is no front.")
	case !a.Feasible:
		writeViolations(&p, a)
		p.line("")
		p.line("The least-violating designs, flagged feasible=false: manyfront export %s", human.ShellWord(r.Dir()))
	default:
		writeFronts(&p, a)
		writeSearch(&p, a)
		writeKnees(&p, a)
		writeIntervals(&p, a)
		p.line("")
		p.line("Recommended designs in full: manyfront export %s --pick knee", human.ShellWord(r.Dir()))
	}
	if err := writeOptions(&p, a, r); err != nil {
		return err
	}
	writeMix(&p, s)
	writeDoubts(&p, a, r.Dir())
	writeNextStep(&p, s)
	return p.writeTo(w)
}

func shownFronts(a *result.Answer) []*result.Front { return a.Fronts[:min(len(a.Fronts), mostFronts)] }

func writeFronts(p *page, a *result.Answer) {
	if len(a.Fronts) == 1 {
		p.line("Found 1 front%s", strings.TrimSuffix(": "+a.Fronts[0].Description, ": "))
	} else {
		p.line("Found %d fronts, each an alternative, best first:", len(a.Fronts))
		for _, front := range shownFronts(a) {
			p.line("  %d  %s", front.Number, cmp.Or(front.Description, "(no single variable sets it apart)"))
		}
	}
	if more := len(a.Fronts) - mostFronts; more > 0 {
		p.line("  and %s", human.Count(more, "more front"))
	}
	p.line("")
	// With many objectives the ranges get a row each, not a column.
	wide := len(a.Spec.Objectives) <= mostRangeColumns
	rows := [][]string{{"Front", "Designs", "Against the global front"}}
	if wide {
		rows[0] = append(rows[0], objectiveNames(a)...)
	}
	for _, front := range shownFronts(a) {
		row := []string{strconv.Itoa(front.Number), human.Integer(len(front.Designs)), standing(front)}
		if wide {
			for _, r := range front.Objectives {
				row = append(row, human.Range(r.Min, r.Max))
			}
		}
		rows = append(rows, row)
	}
	p.table(rows)
}

func writeSearch(p *page, a *result.Answer) {
	for i, sentence := range a.SearchAccount() {
		if i == 0 {
			p.line("")
		}
		p.line("%s", sentence)
	}
}

func objectiveNames(a *result.Answer) []string {
	names := make([]string, len(a.Spec.Objectives))
	for i, objective := range a.Spec.Objectives {
		goal := ""
		if objective.Maximize {
			goal = "max"
		}
		names[i] = columnHead(objective.Name, objective.Unit, goal)
	}
	return names
}

// columnHead reads like "life (h, max)". It leaves out empty notes.
func columnHead(name string, notes ...string) string {
	if notes = slices.DeleteFunc(notes, func(note string) bool { return note == "" }); len(notes) == 0 {
		return name
	}
	return name + " (" + strings.Join(notes, ", ") + ")"
}

func standing(f *result.Front) string {
	switch {
	case f.Global == len(f.Designs):
		return "all on it"
	case f.Global > 0:
		return human.Percent(f.GlobalShare()) + " on it"
	default:
		return human.Percent(max(f.Distance, 1e-9)) + " behind"
	}
}

func writeKnees(p *page, a *result.Answer) {
	p.line("")
	if len(a.Spec.Objectives) == 1 {
		p.line("Recommended, the best of each front:")
	} else {
		p.line("Recommended, the knee of each front:")
	}
	if len(a.Spec.Objectives) > mostRangeColumns {
		writeKneesByObjective(p, a)
		return
	}
	// A few of many variables would mislead, so it is all of them or none.
	variables := space.New(a.Spec).Free
	if len(variables)+len(a.Spec.Objectives) > mostKneeColumns {
		variables = nil
	}
	rows := [][]string{append([]string{"Front", "Id"}, objectiveNames(a)...)}
	for _, i := range variables {
		rows[0] = append(rows[0], columnHead(a.Spec.Variables[i].Name, a.Spec.Variables[i].Unit))
	}
	for _, front := range shownFronts(a) {
		row := []string{strconv.Itoa(front.Number), strconv.FormatUint(front.Knee.ID, 10)}
		for j, r := range front.Objectives {
			row = append(row, human.Within(front.Knee.Outcome.Objectives[j], r.Min, r.Max))
		}
		active := a.Spec.Active(front.Knee.Point)
		for _, i := range variables {
			row = append(row, valueWords(&a.Spec.Variables[i], front.Knee.Point[i], active[i]))
		}
		rows = append(rows, row)
	}
	p.table(rows)
}

func writeKneesByObjective(p *page, a *result.Answer) {
	rows := [][]string{{"Front", "Id", "Objective", "Knee", "Range"}}
	for _, front := range shownFronts(a) {
		number, id := strconv.Itoa(front.Number), strconv.FormatUint(front.Knee.ID, 10)
		for j, name := range objectiveNames(a) {
			r := front.Objectives[j]
			rows = append(rows, []string{
				number, id, name, human.Within(front.Knee.Outcome.Objectives[j], r.Min, r.Max), human.Range(r.Min, r.Max),
			})
			number, id = "", ""
		}
	}
	p.table(rows)
}

func valueWords(v *problems.Variable, value float64, active bool) string {
	switch {
	case !active:
		return "-"
	case v.Kind == problems.Real:
		return human.Within(value, v.Min, v.Max)
	default:
		return v.Format(value)
	}
}

func writeViolations(p *page, a *result.Answer) {
	nearest := a.Fronts[0].Knee
	p.line("No feasible design was found: every evaluation breaks a constraint or a limit.")
	p.line("The nearest, id %d, misses these:", nearest.ID)
	rows := [][]string{{"Constraint", "Value", "Limit"}}
	limits := slices.Clone(a.Spec.Constraints)
	for _, o := range a.Spec.Objectives {
		limits = append(limits, problems.Constraint{Name: o.Name, Min: o.Min, Max: o.Max, Unit: o.Unit})
	}
	for i, value := range slices.Concat(nearest.Outcome.Constraints, nearest.Outcome.Objectives) {
		c := &limits[i]
		if math.IsNaN(value) || c.Excess(value) <= 0 {
			continue
		}
		side, limit := "at most", c.Max
		if c.Min != nil && value < *c.Min {
			side, limit = "at least", c.Min
		}
		low, high := min(value, *limit), max(value, *limit)
		rows = append(rows, []string{
			columnHead(c.Name, c.Unit), human.Within(value, low, high), fmt.Sprint(side, " ", human.Within(*limit, low, high)),
		})
	}
	p.table(rows[:min(len(rows), 1+mostConstraints)])
	if more := len(rows) - 1 - mostConstraints; more > 0 {
		p.line("  and %s", human.Count(more, "more constraint"))
	}
}
