package bench

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/run/export"
	"github.com/manyfront/manyfront/internal/text/human"
)

const significance = 0.05

// A row sums up one indicator over the seeds of one algorithm on one problem.
type row struct {
	group     *scoredGroup
	algorithm string
	trials    []trial
	values    []float64
	estimated bool
	// verdict and p compare it with the first algorithm of the group, for which verdict is empty.
	verdict string
	p       float64
}

func (r *Report) rows(indicator int) (rows []row) {
	seeds := r.plan.request.Seeds
	for g := range r.groups {
		group, first := &r.groups[g], len(rows)
		for e, entrant := range group.entrants {
			next := row{group: group, algorithm: entrant.algorithm, trials: group.trials[e*seeds : (e+1)*seeds]}
			for _, t := range next.trials {
				next.values = append(next.values, t.scores[indicator].value)
				next.estimated = next.estimated || t.scores[indicator].estimated
			}
			if e > 0 {
				next.compare(rows[first].values, r.plan.indicators[indicator].largerIsBetter)
			}
			rows = append(rows, next)
		}
	}
	return rows
}

func (r *row) compare(baseline []float64, largerIsBetter bool) {
	var greater float64
	switch r.p, greater = experiment.RankTest(r.values, baseline); {
	case r.p >= significance:
		r.verdict = "undecided"
	case greater > 0.5 == largerIsBetter:
		r.verdict = "better"
	default:
		r.verdict = "worse"
	}
}

func (r *row) budget() int { return r.group.entrants[0].study.Stop.Evaluations }

// summary writes the median, the quartiles, p and the verdict.
func (r *row) summary(format func(float64) string) (cells []string) {
	for _, share := range []float64{0.5, 0.25, 0.75} {
		cells = append(cells, format(experiment.Quantile(r.values, share)))
	}
	if r.verdict == "" {
		return append(cells, "", "")
	}
	return append(cells, format(r.p), r.verdict)
}

// WriteMarkdown writes a table for each indicator.
func (r *Report) WriteMarkdown(w io.Writer) error {
	var text strings.Builder
	for i, indicator := range r.plan.indicators {
		table := human.MarkdownTable{{"Problem", "Evaluations", "Algorithm", "Median", "Q1", "Q3", "p", "Against the first"}}
		for _, row := range r.rows(i) {
			cells := row.summary(human.Number)
			if row.estimated {
				cells[0] += " (estimated)"
			}
			table = append(table, append([]string{row.group.problem, human.Integer(row.budget()), row.algorithm}, cells...))
		}
		better := "smaller"
		if indicator.largerIsBetter {
			better = "larger"
		}
		fmt.Fprintf(&text, "### %s (%s is better)\n\n%s\n", indicator.title, better, table)
	}
	_, err := io.WriteString(w, text.String()+r.notes())
	return err
}

func (r *Report) notes() string {
	request, what := r.plan.request, "front"
	if request.Archive {
		what = "archive"
	}
	notes := fmt.Sprintf("The %s of each run, over %s from %d. p is the two-sided Mann-Whitney test against\n"+
		"the first algorithm on each problem; the verdict needs p < %g.\n", what, human.Count(request.Seeds, "seed"), request.FirstSeed, significance)
	for _, g := range r.groups {
		if g.pooled {
			notes += fmt.Sprintf("\nThe true front of %s is not known. The best of all its runs stands in,\n"+
				"so its figures compare only within this report.\n", human.EscapeMarkdown(g.problem))
		}
		failed := 0
		for _, t := range g.trials {
			failed += t.failed
		}
		if failed > 0 {
			notes += fmt.Sprintf("\nOn %s, %s failed.\n", human.EscapeMarkdown(g.problem), human.Count(failed, "evaluation"))
		}
	}
	return notes
}

// WriteCSV writes a row for each indicator, problem and algorithm.
func (r *Report) WriteCSV(w io.Writer) error {
	columns := []string{"seeds", "median", "q1", "q3", "p", "verdict", "estimated"}
	return r.writeCSV(w, columns, func(_ int, row row) [][]string {
		return [][]string{slices.Concat([]string{strconv.Itoa(len(row.values))}, row.summary(exact), []string{strconv.FormatBool(row.estimated)})}
	})
}

// WriteRuns writes CSV with a row for each indicator and run.
func (r *Report) WriteRuns(w io.Writer) error {
	columns := []string{"seed", "value", "estimated", "evaluated", "failed"}
	return r.writeCSV(w, columns, func(indicator int, row row) (records [][]string) {
		for at, t := range row.trials {
			score := t.scores[indicator]
			records = append(records, []string{
				strconv.FormatUint(r.plan.seed(at), 10), exact(score.value), strconv.FormatBool(score.estimated),
				strconv.Itoa(t.evaluations), strconv.Itoa(t.failed),
			})
		}
		return records
	})
}

func (r *Report) writeCSV(w io.Writer, columns []string, cells func(indicator int, row row) [][]string) error {
	records := [][]string{append([]string{"indicator", "problem", "evaluations", "algorithm", "reference"}, columns...)}
	for i, indicator := range r.plan.indicators {
		for _, row := range r.rows(i) {
			start := []string{
				indicator.name, export.Neutralize(row.group.problem), strconv.Itoa(row.budget()),
				export.Neutralize(row.algorithm), row.group.reference(indicator),
			}
			for _, rest := range cells(i, row) {
				records = append(records, slices.Concat(start, rest))
			}
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

func (g *scoredGroup) reference(i indicator) string {
	switch {
	case i.needsFront && g.pooled:
		return "pooled"
	case i.needsFront || i.needsSets:
		return "known"
	}
	return ""
}

func exact(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// Empty reports whether no problem was finished.
func (r *Report) Empty() bool { return len(r.groups) == 0 }
