// Command auto measures the default optimiser, and prints its tables in docs/internals/measurements.md.
//
//	go run ./benchmarks/auto [-seeds N] [-first SEED] [-only PATTERN] [TABLE...]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/study/catalog"
	"github.com/manyfront/manyfront/problems"
)

var (
	seeds   = flag.Int("seeds", 11, "the number of runs of each case")
	first   = flag.Uint64("first", 1, "the first seed; develop on others than those reported")
	only    = flag.String("only", "", "a pattern for the names of the problems to run")
	window  = flag.Int("window", 16, "the number of points that are out at once")
	verbose = flag.Bool("v", false, "log each run")
)

type table struct {
	name  string
	print func()
}

var tables = []table{
	{"development", development}, {"held-out", heldOut}, {"long", long}, {"igdx", igdx}, {"found", found},
	{"three", three}, {"basins", basins}, {"single", single}, {"modular", modular}, {"slots", slots}, {"cost", cost},
	{"rough", roughModels}, {"coco", coco},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	var names []string
	for _, t := range tables {
		names = append(names, t.name)
	}
	chosen := names
	if flag.NArg() > 0 {
		chosen = flag.Args()
	}
	for _, name := range chosen {
		i := slices.Index(names, name)
		if i < 0 || *seeds < 1 {
			log.Fatalf("give at least one seed, and tables from: %s", strings.Join(names, ", "))
		}
		fmt.Printf("\n%s; unless it says otherwise, %d seeds from %d and a window of %d\n\n", name, *seeds, *first, *window)
		tables[i].print()
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func wanted(name string) bool { return must(regexp.MatchString(*only, name)) }

func builtin(name string) problems.Problem {
	entry, _ := catalog.Find(catalog.Problems(), name)
	return must(entry.Make(entry.Options()))
}

func algorithm(name string) algorithms.Factory {
	entry, _ := catalog.Find(catalog.Algorithms(), name)
	return must(entry.Make(entry.Options()))
}

func header(columns ...any) {
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...any) {
	for _, cell := range cells {
		if number, ok := cell.(float64); ok {
			cell = fmt.Sprintf("%.4g", number)
		}
		fmt.Print("| ", cell, " ")
	}
	fmt.Println("|")
}

// A run is what a user would export as the front.
type run struct {
	// fronts holds the points of each front, and global the objectives of the global one.
	fronts  [][][]float64
	global  [][]float64
	seconds float64
}

func optimize(name string, problem problems.Problem, evaluations, window int, seed uint64) run {
	return optimizeWith(algorithm(name), problem, evaluations, window, seed)
}

func optimizeWith(factory algorithms.Factory, problem problems.Problem, evaluations, window int, seed uint64) run {
	began := cpuSeconds()
	result := must(coordinator.Optimize(context.Background(), problem,
		coordinator.Options{Algorithm: factory, Evaluations: evaluations, Window: window, Seed: seed}))
	r, spec := run{seconds: cpuSeconds() - began}, problem.Spec()
	for _, front := range result.Fronts {
		var points [][]float64
		for _, design := range front {
			if points = append(points, design.Point); design.Global && design.Feasible {
				r.global = append(r.global, spec.Minimized(nil, design.Objectives))
			}
		}
		r.fronts = append(r.fronts, points)
	}
	return r
}

// runs holds one run for each seed.
type runs []run

func repeat(name string, problem problems.Problem, evaluations, window int) (all runs) {
	for seed := range uint64(*seeds) {
		all = append(all, optimize(name, problem, evaluations, window, *first+seed))
	}
	return all
}

func (all runs) each(measure func(run) float64) (values []float64) {
	for _, r := range all {
		values = append(values, measure(r))
	}
	return values
}

func (all runs) seconds() string {
	return fmt.Sprintf("%.2f", experiment.Median(all.each(func(r run) float64 { return r.seconds })))
}

// volumes returns each run's hypervolume, with the reference point at 1.1 of the way from ideal to nadir.
func (all runs) volumes(ideal, nadir []float64) []float64 {
	return all.each(func(r run) float64 {
		return indicators.Hypervolume(indicators.Normalize(r.global, ideal, nadir), slices.Repeat([]float64{1.1}, len(ideal))).Value
	})
}

func (all runs) volume(ideal, nadir []float64) float64 {
	return experiment.Median(all.volumes(ideal, nadir))
}

// corners returns the ideal and nadir points of the front of all the runs together.
func corners(groups ...runs) (ideal, nadir []float64) {
	var all [][]float64
	for _, r := range slices.Concat(groups...) {
		all = append(all, r.global...)
	}
	return indicators.Bounds(indicators.Front(all))
}
