// Command papers runs the studies in examples/papers and writes docs/internals/papers.md
// with its plots. It fails if a target is missed, after writing them.
package main

import (
	_ "embed"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"text/template"

	"github.com/manyfront/manyfront/internal/text/human"
)

//go:embed papers.md.tmpl
var pageTemplate string

type paper struct {
	name        string
	experiments []func(*lab)
}

var papers = []paper{
	{"cpea", []func(*lab){cpeaSchaffer, cpeaSinCos, cpeaZDT1, cpeaZDT3, cpeaHimmelblau, cpeaAutomatic}},
	{"movnga", []func(*lab){movngaCamelback, movngaSuite, movngaSalesman}},
	{"mocs", []func(*lab){mocsSuite}},
	{"pecra", []func(*lab){pecraRegions, pecraBaselines}},
	{"nsga2", []func(*lab){nsga2Suite}},
}

func main() {
	only := flag.String("only", "", "run one of cpea, movnga, mocs, pecra and nsga2, and print its figures in place of writing the page")
	jobs := flag.Int("jobs", runtime.GOMAXPROCS(0), "runs at once")
	flag.Parse()
	if err := regenerate(newLab("examples/papers", 20, max(1, *jobs)), "docs/internals", *only); err != nil {
		fmt.Fprintln(os.Stderr, "papers:", err)
		os.Exit(1)
	}
}

func regenerate(l *lab, docs, only string) error {
	for _, p := range papers {
		if only != "" && only != p.name {
			continue
		}
		fmt.Fprintln(os.Stderr, "running", p.name)
		if err := l.conduct(p); err != nil {
			return err
		}
	}
	if len(l.targets) == 0 {
		return fmt.Errorf("there is no paper %q; see -help", only)
	}
	if err := l.writePlots(filepath.Join(docs, "papers")); err != nil {
		return err
	}
	if only != "" {
		fmt.Printf("%s\n%s\n%s", l.targetTable(), l.claimTable(only), l.tables[only])
	} else if err := l.writePage(filepath.Join(docs, "papers.md")); err != nil {
		return err
	}
	if slices.ContainsFunc(l.targets, func(f finding) bool { return !f.holds }) {
		return fmt.Errorf("a target is missed:\n%s", l.targetTable())
	}
	return nil
}

func (l *lab) writePlots(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for name, panels := range l.plots {
		if err := os.WriteFile(filepath.Join(dir, name+".svg"), []byte(draw(panels)), 0o644); err != nil {
			return err
		}
	}
	return nil
}

func (l *lab) writePage(path string) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"summary": l.summaryTable,
		"claims":  l.claimTable,
		"table":   func(paper string) string { return l.tables[paper] },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	var text strings.Builder
	if err := page.Execute(&text, l.seeds); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text.String()), 0o644)
}

func (l *lab) summaryTable() string {
	return append(human.MarkdownTable{{"Experiment", "Figure", "Measured"}}, l.summary...).String()
}

func (l *lab) targetTable() string {
	return findingTable([]string{"Experiment", "Target", "Measured", "Result"}, l.targets, "pass", "MISS")
}

func (l *lab) claimTable(paper string) string {
	return findingTable([]string{"Experiment", "The paper", "Measured", "Reproduced"}, l.claims[paper], "yes", "NO")
}

func findingTable(header []string, findings []finding, yes, no string) string {
	table := human.MarkdownTable{header}
	for _, f := range findings {
		verdict := no
		if f.holds {
			verdict = yes
		}
		table = append(table, []string{f.subject, f.expected, f.measured, verdict})
	}
	return table.String()
}
