package summary

import (
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/text/human"
)

// mostOptions bounds the ranges, and the names on one line.
const mostOptions = 8

func writeOptions(p *page, a *result.Answer, r *store.Reader) error {
	if !a.Goal.HasSlack() || !a.Feasible {
		return nil
	}
	found, err := a.Options(r)
	if err != nil {
		return err
	}
	p.line("")
	p.line("Near-optimal, %s: %s", found.Definition(&a.Spec), human.Count(found.Near, "design"))
	var rows [][]string
	for _, option := range found.All {
		if option.Least.Design != nil {
			rows = append(rows, []string{columnHead(option.Name, option.Unit), human.Range(option.Least.Value, option.Greatest.Value)})
		}
	}
	p.table(rows[:min(len(rows), mostOptions)])
	if more := len(rows) - mostOptions; more > 0 {
		p.line("  and %s", human.Count(more, "more range"))
	}
	names := map[result.Verdict][]string{}
	for _, d := range found.Decisions(&a.Spec) {
		names[d.Verdict] = append(names[d.Verdict], d.Name)
	}
	writeNames(p, "None found without", names[result.MustHave])
	writeNames(p, "None found with", names[result.MustAvoid])
	p.line("Every range and price: manyfront export %s --what options", human.ShellWord(r.Dir()))
	return nil
}

func writeNames(p *page, label string, names []string) {
	if len(names) > 0 {
		p.line("  %s: %s", label, human.FirstFew(names, mostOptions))
	}
}
