//go:build system && linux

package system

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const whyStudy = `
variables:
  - {name: "<b>x</b>", type: real, min: 0, max: 1}
  - {name: y, type: real, min: 0, max: 1}
  - {name: idle, type: real, min: 0, max: 1}
objectives: [{name: cost}]
constraints: [{name: "<i>edge</i>", min: 0.3}, {name: slack, max: 5}, {name: chance, max: 5}]
evaluator: {protocol: lines, command: [python3, model.py]}
algorithm: {name: nsga2, population: 30}
stop: {evaluations: 300}
window: 1
seed: 1
`

const whyModel = `
import os, random, sys
random.seed(1)
for line in sys.stdin:
    x, y, idle = map(float, line.split())
    cost = x + (y - 0.4) ** 2 + random.gauss(0, float(os.environ.get("NOISE", 0)))
    print(1e10 if y > 0.85 else cost, x, y, random.random(), flush=True)
`

func runWhyStudy(t *testing.T, args ...string) (dir, url string) {
	t.Helper()
	needTools(t, "python3")
	home := t.TempDir()
	harness.WriteFile(t, home, "model.py", whyModel)
	return runForReport(t, append(args, "--slots", "1", harness.WriteFile(t, home, "study.yaml", whyStudy))...)
}

func TestBrowserSaysWhyAndKeepsPenaltiesOffTheAxes(t *testing.T) {
	_, url := runWhyStudy(t)
	b := newTab(t)
	b.open(url)
	b.expect("#doubts", "cost has what looks like a penalty, such as 1e+10")
	b.expect("#doubts", "they scatter, chance by about")
	b.expect("#importance thead th:nth-child(2)", "good")
	b.expect("#importance thead th:nth-child(5)", "too poor to trust")
	b.expect("#importance tbody tr:first-child th", "<b>x</b>")
	b.expect("#importance tbody tr:first-child td:nth-child(3)", "100%")
	b.expect("#importance tbody tr:last-child", "idle0%")
	b.expect("#forgiveness td", "+0.05")
	if limits := b.text("#forgiveness td:last-child"); !strings.Contains(limits, "broken with <b>x</b> at 0.2") || strings.Contains(limits, "slack") {
		t.Errorf("the limits that bind are %q", limits)
	}
	for _, part := range []string{".band", ".line", ".limit", ".dot"} {
		if !evaluate[bool](b, "document.querySelector('#responses tbody tr:nth-child(2) %s').getBBox().width > 0", part) {
			t.Errorf("the response of the constraint has no %s", part)
		}
	}
	axisEnd := func() float64 {
		b.reveal("#objective-space")
		return evaluate[float64](b, `echarts.getInstanceByDom(document.querySelector("#objective-space .chart")).convertFromPixel("grid", [100, 20])[1]`)
	}
	before := axisEnd()
	b.click(`[data-key="group -2"]`)
	if after := axisEnd(); before > 3 || after < 1e9 {
		t.Errorf("the axis of the cost reaches %v, and %v with the penalties shown", before, after)
	}
}

func TestBrowserShowsResponsesOfEachAlternative(t *testing.T) {
	_, url := runForReport(t, "--problem", "district-heating", "--algorithm", "cpea", "--set", "stop.evaluations=300", "--seed", "1")
	b := newTab(t)
	b.open(url)
	second := strings.TrimPrefix(b.text(`[data-key="knee 2"]`), "Recommended: ")
	b.expect("#forgiveness tbody tr:nth-child(2) th", second)
	b.click(`[data-key="around 2"]`)
	b.expect("#responses h3", "Around "+second+",")
	b.expect("#responses [aria-pressed=true]", "Alternative 2")
}

func TestBrowserGivesEstimatesBesideRawValues(t *testing.T) {
	t.Setenv("NOISE", "0.05")
	dir, url := runWhyStudy(t, "--set", "noisy=true")
	b := newTab(t)
	b.open(url)
	for _, place := range []string{"#choices", "#design"} {
		testkit.Contains(t, b.text(place), "90%: 0.", ", raw 0.")
	}
	exported := strings.Split(harness.Run(t, "export", dir, "--what", "evaluations"), "\n")
	downloaded := strings.Split(string(testkit.Must(os.ReadFile(b.download()))), "\n")
	// The two write the smallest numbers differently, so only the header and the best design are compared.
	best := strings.Split(harness.Run(t, "export", dir), "\n")[1]
	if downloaded[0] != exported[0] || !slices.Contains(downloaded, best) {
		t.Errorf("the download starts with\n%s\nand the export is\n%s\n%s", strings.Join(downloaded[:3], "\n"), exported[0], best)
	}
}
