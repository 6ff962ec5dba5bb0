package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/study"
)

// A lab runs studies and gathers what the page shows.
type lab struct {
	dir         string
	seeds, jobs int

	// paper is the one being worked on.
	paper   string
	targets []finding
	summary [][]string
	claims  map[string][]finding
	tables  map[string]string
	plots   map[string][]panel
}

type finding struct {
	subject, expected, measured string
	holds                       bool
}

// A failure unwinds an experiment, which has no use for a partial result.
type failure struct{ error }

func must[T any](value T, err error) T {
	if err != nil {
		panic(failure{err})
	}
	return value
}

func newLab(dir string, seeds, jobs int) *lab {
	return &lab{dir: dir, seeds: seeds, jobs: jobs, claims: map[string][]finding{}, tables: map[string]string{}, plots: map[string][]panel{}}
}

func (l *lab) conduct(p paper) (err error) {
	defer func() {
		cause := recover()
		if failed, ok := cause.(failure); ok {
			err = failed.error
		} else if cause != nil {
			panic(cause)
		}
	}()
	l.paper = p.name
	for _, conduct := range p.experiments {
		conduct(l)
	}
	return nil
}

// summarize adds a row to the table that opens the page.
func (l *lab) summarize(subject, quantity, measured string) {
	l.summary = append(l.summary, []string{subject, quantity, measured})
}

// target checks a figure against the bound that guards it. The page does not show it.
func (l *lab) target(subject, expected, measured string, holds bool) {
	l.targets = append(l.targets, finding{subject, expected, measured, holds})
}

func (l *lab) claim(subject, expected, measured string, holds bool) {
	l.claims[l.paper] = append(l.claims[l.paper], finding{subject, expected, measured, holds})
}

func (l *lab) study(name string, overrides ...string) *study.Study {
	return must(study.Parse(must(study.Read(filepath.Join(l.dir, name+".yaml"), overrides))))
}

func trueFront(s *study.Study) [][]float64 { return truth.Front(must(model.Open(s))) }

func trueSets(s *study.Study) []truth.Set { return truth.Sets(must(model.Open(s)).Spec()) }

// An outcome is what is kept of a run: the algorithm's own answer.
type outcome struct {
	experiment.Designs
	// labels holds the local front of each design.
	labels []int
	// regions holds the ends of each region in the first variable.
	regions     [][2]float64
	evaluations int
}

// repeat runs the study with the seeds from 1.
func (l *lab) repeat(s *study.Study) []outcome { return observe(l, s, l.seeds, summarize) }

func summarize(run *experiment.Run) outcome {
	o := outcome{Designs: run.Archive(), evaluations: run.Evaluations}
	for _, member := range run.Kept.Members {
		o.labels = append(o.labels, member.Front)
	}
	for _, region := range run.Kept.Regions {
		o.regions = append(o.regions, [2]float64{region.Lower[0], region.Upper[0]})
	}
	return o
}

func observe[T any](l *lab, s *study.Study, seeds int, keep func(*experiment.Run) T) []T {
	kept := make([]T, seeds)
	return must(kept, experiment.Each(context.Background(), seeds, l.jobs, func(ctx context.Context, index int) error {
		run, err := experiment.Execute(ctx, s, uint64(index+1))
		if err == nil {
			kept[index] = keep(run)
		}
		return err
	}))
}

func each[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// A tally counts the runs in which something was so.
type tally struct{ hits, runs int }

func count[T any](runs []T, holds func(T) bool) tally {
	t := tally{runs: len(runs)}
	for _, run := range runs {
		if holds(run) {
			t.hits++
		}
	}
	return t
}

func (t tally) String() string { return fmt.Sprintf("%d of %d", t.hits, t.runs) }

// reaches scales a count out of 20 to the number of runs.
func (t tally) reaches(of20 int) bool { return 20*t.hits >= of20*t.runs }

func (t tally) most() bool { return 2*t.hits > t.runs }

// spread writes "median [least, greatest]".
func spread(values []float64) string {
	return fmt.Sprintf("%s [%s, %s]", figure(experiment.Median(values)), figure(slices.Min(values)), figure(slices.Max(values)))
}

// figure writes three significant digits, or all those before the point.
func figure(value float64) string {
	switch {
	case value >= 100:
		return strconv.FormatFloat(value, 'f', 0, 64)
	case value > 0 && value < 0.01:
		return strconv.FormatFloat(value, 'e', 1, 64)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}

func size(o outcome) float64 { return float64(len(o.Points)) }
