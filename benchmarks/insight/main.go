// Command insight measures what is learned from stored evaluations, and prints its tables in
// docs/internals/measurements.md. All its models are synthetic.
//
//	go run ./benchmarks/insight [-seeds N] [-first SEED] [-only PATTERN] importance|coverage|doubts...
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"regexp"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/algorithms/nsga2"
	"github.com/manyfront/manyfront/algorithms/random"
	"github.com/manyfront/manyfront/internal/coordinator/memory"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

var (
	seeds = flag.Int("seeds", 5, "the number of runs of each case")
	first = flag.Uint64("first", 1, "the first seed; develop on others than those reported")
	only  = flag.String("only", "", "a pattern for the names of the cases to run")
)

var searches = map[string]algorithms.Factory{
	"auto": auto.New(auto.Defaults()), "nsga2": nsga2.New(nsga2.Defaults()), "random": random.New(random.Defaults()),
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	tables := map[string]func(){"importance": importance, "coverage": coverage, "doubts": doubts}
	for _, name := range flag.Args() {
		if tables[name] == nil {
			log.Fatalf("there is no table %q; give importance, coverage or doubts", name)
		}
		fmt.Printf("\n%s, %d seeds from %d\n\n", name, *seeds, *first)
		tables[name]()
	}
}

func wanted(name string) bool { return regexp.MustCompile(*only).MatchString(name) }

// unitSpec has reals from 0 to 1.
func unitSpec(variables, objectives int) problems.Spec {
	var spec problems.Spec
	for i := range variables {
		spec.Variables = append(spec.Variables, problems.Variable{Name: fmt.Sprint("x", i), Kind: problems.Real, Max: 1})
	}
	for j := range objectives {
		spec.Objectives = append(spec.Objectives, problems.Objective{Name: fmt.Sprint("f", j+1)})
	}
	return spec
}

func answerOf(spec problems.Spec, f func(problems.Point) []float64, config search.Config) *result.Answer {
	problem := problems.New(spec, func(_ context.Context, x problems.Point) (problems.Outcome, error) {
		return problems.Outcome{Objectives: f(x)}, nil
	})
	config.Window = 4
	run, err := memory.Execute(context.Background(), memory.Config{Search: config, Model: work.FromProblem(problem), Slots: 1})
	if err != nil {
		log.Fatal(err)
	}
	answer, err := result.Read(run)
	if err != nil {
		log.Fatal(err)
	}
	return answer
}
