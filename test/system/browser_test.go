//go:build system && linux

package system

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

const markupStudy = `
variables:
  - {name: "<b>x</b>", type: real, min: 0, max: 1}
  - {name: "{a|y} {c}", type: real, min: -1, max: -0.5}
  - {name: "=kind", type: choice, values: ["=1+1", "<img/src=x>", 'é,"b"']}
objectives: [{name: cost}, {name: life, goal: maximize}]
constraints: [{name: stress, max: %v}]
evaluator: {protocol: lines, command: [python3, model.py], retries: 0}
algorithm: {name: nsga2, population: 20}
seed: 1
`

const markupModel = `
import os, sys, time
for line in sys.stdin:
    time.sleep(float(os.environ.get("PAUSE", 0)))
    x, y = map(float, line.split()[:2])
    if x > 0.9:
        sys.exit("<i>diverged</i>")
    print(x, x ** 0.5 - (y + 0.75) ** 2, x, flush=True)
`

func writeMarkupStudy(t *testing.T, mostStress float64) string {
	t.Helper()
	needTools(t, "python3")
	dir := t.TempDir()
	harness.WriteFile(t, dir, "model.py", markupModel)
	return harness.WriteFile(t, dir, "study.yaml", fmt.Sprintf(markupStudy, mostStress))
}

func runForReport(t *testing.T, args ...string) (dir, url string) {
	t.Helper()
	dir = t.TempDir()
	harness.Run(t, append([]string{"run", "--out", dir}, args...)...)
	return dir, "file://" + filepath.Join(dir, "report.html")
}

func costing(rows []harness.Row, least, most float64) []harness.Row {
	return slices.DeleteFunc(slices.Clone(rows), func(r harness.Row) bool { return r.Objectives["cost"] < least || r.Objectives["cost"] > most })
}

// filterCost adds a filter on the first objective, and types its upper limit.
func (b *tab) filterCost(most string) {
	b.t.Helper()
	b.click("[data-key=add]")
	b.do(chromedp.KeyEvent(kb.Tab + most))
}

func TestBrowserSelectsFiltersAndDownloads(t *testing.T) {
	study := writeMarkupStudy(t, 0.8)
	dir, url := runForReport(t, study, "--evaluations", "200", "--slots", "1", "--window", "1")
	front := harness.Export(t, dir, "front")
	b := newTab(t)
	b.open(url)
	b.expect("#tally", fmt.Sprint(len(front), " designs"))
	b.expect("#failures", "<i>diverged</i>")

	last := front[len(front)-1]
	at := b.pixel("#objective-space", last.Objectives["cost"], last.Objectives["life"])
	b.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]), chromedp.MouseClickXY(at[0], at[1]))
	b.expect("#design h3", fmt.Sprint("Design ", last.ID))
	b.expect("#table [aria-current]", fmt.Sprint(last.ID))
	b.expect("#design", "<b>x</b>")
	at = b.pixel("#variable-space", last.Variables["<b>x</b>"].(float64), last.Variables["{a|y} {c}"].(float64))
	b.do(chromedp.MouseEvent("mouseMoved", at[0], at[1]))
	harness.Eventually(t, "a tooltip", func() bool { return strings.Contains(b.text("#variable-space .tip"), "<b>x</b>") })
	if n := evaluate[int](b, "[...document.querySelectorAll('b, i, img')].filter(e => !e.closest('.bar')).length"); n > 0 {
		t.Errorf("the user's text made %d elements", n)
	}

	b.do(chromedp.Focus("#objective-space .chart"), chromedp.KeyEvent(kb.Home+kb.ArrowRight+" "))
	b.expect("#design h3", fmt.Sprint("Design ", front[1].ID))
	b.expect("#tally", "1 selected")
	b.do(chromedp.KeyEvent(kb.Escape))
	b.click("#table th.objectives button")
	b.click("#table th.objectives button")
	b.expect("#table tbody tr", fmt.Sprint(last.ID))

	expectDownload(t, b.download(), study, dir)

	b.filterCost("0.5")
	b.expect("#tally", fmt.Sprint(len(costing(front, 0, 0.5)), " designs"))
	b.click("[data-key=reset]")

	// The box starts and ends halfway between two designs.
	between := func(i int, name string) float64 { return (front[i].Objectives[name] + front[i+1].Objectives[name]) / 2 }
	low, high := len(front)/3, len(front)-2
	from := b.pixel("#objective-space", between(low, "cost"), between(low, "life"))
	to := b.pixel("#objective-space", between(high, "cost"), between(high, "life"))
	b.do(chromedp.DragAndDropXY(from[0], from[1], to[0], to[1]))
	count, _ := strings.CutSuffix(strings.TrimPrefix(b.text("#tally"), fmt.Sprint(len(front), " designs, ")), " selected")
	// A neighbour may lie within a pixel of an edge.
	if n, _ := strconv.Atoi(count); n < high-low-3 || n > high-low+3 {
		t.Errorf("a box round %d designs gave %q", high-low, b.text("#tally"))
	}
}

func TestBrowserDownloadsNoVersionsWhereExportHasNone(t *testing.T) {
	dir, url := runForReport(t, harness.WriteFile(t, t.TempDir(), "study.yaml", `
variables: [{name: x, type: integer, min: 1, max: 9}]
objectives: [{name: cost}]
evaluator: {protocol: manual}`))
	harness.Run(t, "add", dir, harness.WriteFile(t, t.TempDir(), "known.csv", "x,cost\n3,5\n"))
	harness.Run(t, "report", dir)
	b := newTab(t)
	b.open(url)
	if got, err := os.ReadFile(b.download()); err != nil || string(got) != harness.Run(t, "export", dir) || strings.Contains(string(got), "model_version") {
		t.Errorf("the download is\n%s%v", got, err)
	}
}

// expectDownload checks that a download of the whole front has the lines of the
// export, and that a warm start takes it unchanged.
func expectDownload(t *testing.T, path, study, dir string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	header, _, _ := strings.Cut(harness.Run(t, "export", dir), "\n")
	for _, want := range []string{header + "\n", ",'=kind,", ",'=1+1,", `,"é,""b""",`, ",-0."} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
	warm, _ := runForReport(t, study, "--evaluations", "1", "--set", "start_from="+path)
	loaded := harness.Export(t, warm, "evaluations")
	for _, want := range harness.Export(t, dir, "front") {
		if !slices.ContainsFunc(loaded, func(got harness.Row) bool {
			return maps.Equal(got.Variables, want.Variables) && maps.Equal(got.Objectives, want.Objectives)
		}) {
			t.Errorf("design %d did not load back", want.ID)
		}
	}
}

func TestBrowserFiltersAlongAParallelAxis(t *testing.T) {
	dir, url := runForReport(t, writeMarkupStudy(t, 0.8), "--evaluations", "100")
	b := newTab(t)
	b.open(url)
	b.reveal("#parallel")
	// The first axis stands at the chart's left margin.
	at := evaluate[[2]float64](b, "(r => [r.x + 55, r.y])(document.querySelector('#parallel .chart').getBoundingClientRect())")
	b.do(chromedp.DragAndDropXY(at[0], at[1]+100, at[0], at[1]+260))
	limits := evaluate[[]float64](b, "[...document.querySelectorAll('.filter input')].map(e => e.valueAsNumber)")
	if len(limits) != 2 || limits[0] >= limits[1] {
		t.Fatalf("the filter's limits are %v", limits)
	}
	b.expect("#tally", fmt.Sprint(len(costing(harness.Export(t, dir, "front"), limits[0], limits[1])), " design"))
}

func TestBrowserFollowsALiveRun(t *testing.T) {
	const token = "a-token-for-this+test"
	t.Setenv("PAUSE", "0.05")
	b, dir := newTab(t), t.TempDir()
	run := harness.Start(t, "run", writeMarkupStudy(t, 0.8), "--out", dir, "--evaluations", "100000", "--slots", "1",
		"--http", "127.0.0.1:0", "--http-token-file", harness.WriteFile(t, t.TempDir(), "token", token))
	b.open(run.AwaitURL() + "?token=" + token)
	awaitNews := func() {
		before := b.text("#totals")
		harness.Eventually(t, "news on the page", func() bool { return b.text("#totals") != before })
	}
	harness.AwaitEnded(t, dir, 25)
	awaitNews()
	awaitNews()
	b.filterCost("0.6")
	b.do(chromedp.Focus("#objective-space .chart"), chromedp.KeyEvent(kb.End+" "))
	chosen := b.text("#design h3")
	awaitNews()
	b.expect("#design h3", chosen)
	b.expect("#tally", "1 selected")
	if most := evaluate[string](b, "document.querySelector('.filter [name=max]').value"); most != "0.6" {
		t.Errorf("the filter's limit has become %q", most)
	}
	run.Signal(os.Interrupt)
	run.Expect(130)
	harness.Eventually(t, "the page to show the end", func() bool { return b.text(".badge") == "interrupted" })
}

func TestBrowserShowsEveryKindOfRun(t *testing.T) {
	b := newTab(t)
	show := func(url, selector, want string) {
		t.Helper()
		b.open(url)
		b.expect(selector, want)
		// Printing draws every chart.
		if _, err := chromedp.Run(b.ctx, chromedp.PrintToPDF()); err != nil {
			t.Fatal(err)
		}
		if blank := evaluate[int](b, "[...document.querySelectorAll('.chart')].filter(e => e.clientWidth && !e.querySelector('canvas')).length"); blank > 0 {
			t.Errorf("%d charts are blank beside %q", blank, want)
		}
	}
	for _, c := range []struct{ selector, want, args string }{
		{"#verdict", "kinds of design", "--problem district-heating --algorithm cpea --evaluations 400"},
		{"#curve", "Best value found", "--problem camelback --algorithm cpea --evaluations 300"},
		{"#regions", "The algorithm found", "--problem pecra --algorithm pecra --evaluations 500"},
		{"#appendix", "Held-out", "--problem atrophy --evaluations 30"},
		{"#curve", "estimated", "--problem dtlz2 --set problem.options.objectives=10 --set problem.options.variables=50 --evaluations 500"},
		{"#thinning", "Points are thinned", "--problem zdt1 --evaluations 100000"},
	} {
		dir, url := runForReport(t, append(strings.Fields(c.args), "--seed", "1")...)
		show(url, c.selector, c.want)
		if info, err := os.Stat(filepath.Join(dir, "report.html")); err != nil || info.Size() > 10e6 {
			t.Errorf("%s: the page is missing or over 10 MB: %v", c.args, err)
		}
	}
	_, url := runForReport(t, writeMarkupStudy(t, -1), "--evaluations", "30")
	show(url, "#verdict", "No feasible design")

	study, dir := writeMarkupStudy(t, 1), t.TempDir()
	harness.WriteFile(t, filepath.Dir(study), "model.py", "import sys; input(); sys.exit('no licence')")
	harness.Start(t, "run", study, "--out", dir, "--evaluations", "100").Expect(1)
	show("file://"+filepath.Join(dir, "report.html"), "#failures", "no licence")
}

// Charts are drawn as they come into view. If that moved the page, a click would miss.
func TestBrowserHoldsStillWhileChartsAreDrawn(t *testing.T) {
	_, url := runForReport(t, "--problem", "district-heating", "--algorithm", "cpea", "--evaluations", "200", "--seed", "1")
	b := newTab(t)
	b.open(url)
	const tops = "[...document.querySelectorAll('.chart, #table, #study')].map(e => e.getBoundingClientRect().top)"
	before := evaluate[[]float64](b, tops)
	after := evaluate[[]float64](b, "(dispatchEvent(new Event('beforeprint')), %s)", tops)
	if !slices.Equal(before, after) {
		t.Errorf("drawing the charts moved the page's parts from %v to %v", before, after)
	}
}
