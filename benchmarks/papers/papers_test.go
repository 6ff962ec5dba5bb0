package main

import (
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const examples = "../../examples/papers"

func TestQuickExperimentsMeetTheirTargets(t *testing.T) {
	l := newLab(examples, 1, 1)
	if err := l.conduct(paper{"quick", []func(*lab){cpeaAutomatic, movngaCamelback, pecraRegions}}); err != nil {
		t.Fatal(err)
	}
	if table := l.targetTable(); len(l.targets) != 4 || strings.Contains(table, "MISS") {
		t.Error(table)
	}
	page := filepath.Join(t.TempDir(), "papers.md")
	if err := l.writePage(page); err != nil {
		t.Fatal(err)
	}
	testkit.Contains(t, string(testkit.Must(os.ReadFile(page))), "runs that find the four regions", "1 of 1")
	for name, panels := range l.plots {
		if svg := draw(panels); xml.Unmarshal([]byte(svg), new(struct{})) != nil || strings.Contains(svg, "NaN") {
			t.Errorf("%s is malformed", name)
		}
	}
}

func TestEveryStudyRuns(t *testing.T) {
	paths, err := filepath.Glob(examples + "/*.yaml")
	if err != nil || len(paths) == 0 {
		t.Fatal("no studies", err)
	}
	l := newLab(examples, 1, 1)
	for _, path := range paths {
		run := l.repeat(l.study(strings.TrimSuffix(filepath.Base(path), ".yaml"), "stop.evaluations=300"))[0]
		if run.evaluations == 0 || run.evaluations > 300 || len(run.Points) == 0 {
			t.Errorf("%s: %d designs from %d evaluations", path, len(run.Points), run.evaluations)
		}
	}
}

func TestAtlasTellsFoundFromCovered(t *testing.T) {
	a := newAtlas([]truth.Set{{{{0}, {1}}}, {{{2}, {3}}}}, 0.01)
	designs := func(step, second float64, label int) (o outcome) {
		for i := range 10 {
			o.Points = append(o.Points, []float64{step * (float64(i) + 0.5)}, []float64{second + step*(float64(i)+0.5)})
			o.labels = append(o.labels, 0, label)
		}
		return o
	}
	for name, c := range map[string]struct {
		run            outcome
		found, covered bool
	}{
		"spread":       {designs(0.1, 2, 1), true, true},
		"bunched":      {designs(0.01, 2, 1), true, false},
		"as one front": {designs(0.1, 2, 0), false, true},
		"off the set":  {designs(0.1, 4, 1), false, false},
	} {
		if found, covered := a.found(c.run), a.covered(c.run); found != c.found || covered != c.covered {
			t.Errorf("%s: found %v, covered %v", name, found, covered)
		}
	}
}

func TestEndErrorNeedsTheSameRegions(t *testing.T) {
	sets := []truth.Set{{{{0}, {1}}}, {{{2}}}}
	if got := endError([][2]float64{{2, 2}, {0, 1.25}}, sets); got != 0.25 {
		t.Errorf("got %g", got)
	}
	for _, regions := range [][][2]float64{{{0, 1}}, {{0, 1}, {2, 2.001}}} {
		if got := endError(regions, sets); !math.IsInf(got, 1) {
			t.Errorf("%v gives %g", regions, got)
		}
	}
}
