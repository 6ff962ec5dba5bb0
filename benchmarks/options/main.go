// Command options measures how much of the exact near-optimal ranges a run covers, and prints
// its table in docs/internals/measurements.md. All its models are synthetic. mga.py compares with PyPSA.
//
//	go run ./benchmarks/options [-seeds N] [-first SEED] [-only PATTERN] [-plain]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/internal/coordinator/memory"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/run/result"
)

var (
	seeds  = flag.Int("seeds", 3, "the number of runs of each case")
	first  = flag.Uint64("first", 1, "the first seed; develop on others than those reported")
	only   = flag.String("only", "", "a pattern for the names of the cases to run")
	plain  = flag.Bool("plain", false, "search without slack, and apply it only to the results")
	budget = flag.Int("evaluations", 1000, "the budget of each run")
)

var cases = []struct {
	name string
	bowl madeup.Bowl
}{
	{"10 variables", madeup.Bowl{Variables: 10}},
	{"10 variables, 2 objectives", madeup.Bowl{Variables: 10, Objectives: 2}},
	{"10 variables, a binding constraint", madeup.Bowl{Variables: 10, Cut: madeup.ByConstraint}},
	{"10 variables, failures beside the optimum", madeup.Bowl{Variables: 10, Cut: madeup.ByFailure}},
	{"10 variables, an equality rule", madeup.Bowl{Variables: 10, Cut: madeup.ByRule}},
	{"20 variables", madeup.Bowl{Variables: 20}},
	{"5 variables, noise of a fifth of the slack", madeup.Bowl{Variables: 5, Noise: 0.2}},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	fmt.Printf("%d evaluations, %d seeds from %d\n\n| Tilted quadratic | Mean | Worst run | Worst range |\n|---|---|---|---|\n", *budget, *seeds, *first)
	for _, c := range cases {
		if !regexp.MustCompile(*only).MatchString(c.name) {
			continue
		}
		var means, all []float64
		for seed := *first; seed < *first+uint64(*seeds); seed++ {
			shares, err := covered(c.bowl.New(seed), seed)
			if err != nil {
				log.Fatal(err)
			}
			means, all = append(means, stat.Mean(shares, nil)), append(all, shares...)
		}
		fmt.Printf("| %s | %.1f%% | %.1f%% | %.1f%% |\n", c.name, 100*stat.Mean(means, nil), 100*slices.Min(means), 100*slices.Min(all))
	}
}

// covered returns the share of each exact range that the exported one overlaps.
func covered(bowl *madeup.Tilted, seed uint64) ([]float64, error) {
	opened, err := model.OfProgram(bowl)
	if err != nil {
		return nil, err
	}
	goal := nearoptimal.Goal{Slack: map[string]nearoptimal.Slack{}, By: []string{"x", "total"}}
	for _, objective := range bowl.Spec().Objectives {
		goal.Slack[objective.Name] = nearoptimal.Slack{Amount: madeup.BowlSlack}
	}
	config := search.Config{Factory: auto.New(auto.Defaults()), Seed: seed, Budget: *budget, Window: search.DefaultWindow, Noisy: bowl.Noise > 0}
	if !*plain {
		config.Goal = goal
	}
	run, err := memory.Execute(context.Background(), memory.Config{Search: config, Model: opened})
	if err != nil {
		return nil, err
	}
	answer, err := result.Read(run)
	if err != nil {
		return nil, err
	}
	answer.Goal = goal
	found, err := answer.Options(run)
	if err != nil {
		return nil, err
	}
	if len(answer.Fronts) != 1 {
		log.Printf("seed %d has %d fronts, where there is one", seed, len(answer.Fronts))
	}
	shares := make([]float64, len(found.All))
	for i, option := range found.All {
		least, greatest := bowl.Range(i)
		shares[i] = max(0, min(option.Greatest.Value, greatest)-max(option.Least.Value, least)) / (greatest - least)
	}
	return shares, nil
}
