package main

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/rough"
)

var (
	roughPeers = flag.String("rough-peers", "", "peers to run on the rough models, separated by commas: optuna-tpe, optuna-gp, qlognehvi")
	peerSeeds  = flag.Int("peer-seeds", 0, "the number of runs of each peer, if not that of -seeds")
	shorten    = flag.Int("rough-evaluations", 0, "a budget in place of each rough model's own, for a trial")
)

// roughWindow is the size of qLogNEHVI's batches.
const roughWindow = 4

func roughModels() {
	peers := strings.FieldsFunc(*roughPeers, func(r rune) bool { return r == ',' })
	columns := []any{"Model", "Evaluations", "auto", "Worst", "CPU s"}
	for _, peer := range peers {
		columns = append(columns, peer)
	}
	header(columns...)
	for _, c := range rough.Report() {
		if !wanted(c.Name) {
			continue
		}
		if *shorten > 0 {
			c.Evaluations = *shorten
		}
		began := cpuSeconds()
		var ours []float64
		for seed := *first; seed < *first+uint64(*seeds); seed++ {
			ours = append(ours, c.Score(returnedFront(c, seed)))
		}
		cells := []any{c.Name, c.Evaluations, spread(ours), fmt.Sprintf("%.3f", slices.Min(ours)), fmt.Sprintf("%.2f", (cpuSeconds()-began)/float64(*seeds))}
		for _, name := range peers {
			var theirs []float64
			for _, r := range repeatPeer(name, c.Problem, c.Evaluations) {
				theirs = append(theirs, c.Score(r.fronts[0]))
			}
			cells = append(cells, against(ours, theirs))
		}
		row(cells...)
	}
	fmt.Println("\nThe window is", roughWindow)
	printPeerVersions()
}

// returnedFront returns the points that a user is given as the global front.
func returnedFront(c rough.Case, seed uint64) (points [][]float64) {
	options := coordinator.Options{Evaluations: c.Evaluations, Window: roughWindow, Seed: seed, Noisy: c.Noisy}
	for _, design := range slices.Concat(must(coordinator.Optimize(context.Background(), c.Problem(seed), options)).Fronts...) {
		if design.Global {
			points = append(points, design.Point)
		}
	}
	return points
}

// spread shows the median and the quartiles.
func spread(values []float64) string {
	return fmt.Sprintf("%.4f (%.4f–%.4f)", experiment.Median(values), experiment.Quantile(values, 0.25), experiment.Quantile(values, 0.75))
}

// against shows a peer's spread, and the p-value of the rank test against ours.
func against(ours, theirs []float64) string {
	p, _ := experiment.RankTest(ours, theirs)
	return fmt.Sprintf("%s, p = %.2g", spread(theirs), p)
}
