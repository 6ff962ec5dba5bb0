package summary

import (
	"github.com/manyfront/manyfront/internal/run/insight"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/text/human"
)

// writeIntervals says how sure the estimates of the first recommended design are, in a noisy run.
func writeIntervals(p *page, a *result.Answer) {
	knee := a.Fronts[0].Knee
	if knee.Estimates == nil {
		return
	}
	p.line("")
	p.line("The run is noisy, so these are estimated means. For id %d, from %s and the designs around it:",
		knee.ID, human.Count(knee.Estimates.Repeats, "evaluation"))
	rows := [][]string{{"Objective", "Estimate", "90% interval", "Raw value"}}
	for j, name := range objectiveNames(a) {
		mean, interval := knee.Estimates.Means[j], "too few results"
		if mean.Low <= mean.High {
			interval = human.Range(mean.Low, mean.High)
		}
		r := a.Fronts[0].Objectives[j]
		rows = append(rows, []string{name, human.Within(mean.Value, r.Min, r.Max), interval, human.Within(knee.Raw.Objectives[j], r.Min, r.Max)})
	}
	p.table(rows)
}

func writeDoubts(p *page, a *result.Answer, dir string) {
	for _, doubt := range insight.Doubts(a, human.ShellWord(dir)) {
		p.line("")
		p.line("%s", doubt.Finding)
		p.line("  %s", doubt.Remedy)
	}
}
