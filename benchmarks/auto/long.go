package main

import (
	"context"
	"flag"
	"fmt"
	"strings"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/problems"
)

// The corners of each true front.
var standard = []struct {
	name         string
	ideal, nadir []float64
}{
	{"zdt1", []float64{0, 0}, []float64{1, 1}},
	{"zdt2", []float64{0, 0}, []float64{1, 1}},
	{"zdt3", []float64{0, -0.7733690123266406}, []float64{0.8518328654364139, 1}},
	{"zdt4", []float64{0, 0}, []float64{1, 1}},
	{"zdt6", []float64{0.28077531881536877, 0}, []float64{1, 0.9211652203441281}},
	{"dtlz2", []float64{0, 0, 0}, []float64{1, 1, 1}},
	{"dtlz7", []float64{0, 0, 2.6140087310031546}, []float64{0.8594008566447239, 0.8594008566447239, 6}},
	{"wfg4", []float64{0, 0, 0}, []float64{2, 4, 6}},
}

var longPeers = flag.String("long-peers", "", "peers to run for 25,000 evaluations, separated by commas: pymoo-nsga2, pymoo-nsga3, pymoo-sms-emoa")

func long() {
	const evaluations = 25_000
	peers := strings.FieldsFunc(*longPeers, func(r rune) bool { return r == ',' })
	columns := []any{"Problem", "auto", "Runs with one front", "CPU s"}
	for _, peer := range peers {
		columns = append(columns, peer)
	}
	header(columns...)
	for _, c := range standard {
		if !wanted(c.name) {
			continue
		}
		problem := builtin(c.name)
		ours := repeat("auto", problem, evaluations, *window)
		volumes := ours.volumes(c.ideal, c.nadir)
		cells := []any{c.name, spread(volumes), ours.withFronts(1), ours.seconds()}
		for _, peer := range peers {
			theirs := repeatPeer(peer, func(uint64) problems.Problem { return problem }, evaluations)
			cells = append(cells, against(volumes, theirs.volumes(c.ideal, c.nadir)))
		}
		row(cells...)
	}
	printPeerVersions()
}

func cost() {
	header("Variables", "Objectives", "Results known", "Mean ms", "Longest ms")
	for _, c := range []struct{ variables, objectives, from, to int }{
		{10, 2, 500, 700}, {50, 2, 500, 700}, {10, 10, 500, 700}, {30, 2, 0, 1_000_000},
	} {
		if problem := madeup.Bowls(c.variables, c.objectives, 10); wanted(problem.Spec().Name) {
			mean, longest := timeProposals(problem, c.from, c.to)
			row(c.variables, c.objectives, fmt.Sprint(c.from, "–", c.to), fmt.Sprintf("%.3g", 1e3*mean), fmt.Sprintf("%.0f", 1e3*longest))
		}
	}
}

// timeProposals returns the seconds that it takes to ask for a point and tell a
// result, on a problem without constraints, between two counts of results.
func timeProposals(problem problems.Problem, from, to int) (mean, longest float64) {
	search := must(algorithm("auto")(algorithms.Setup{Spec: problem.Spec(), Seed: 1}))
	var out []algorithms.Result
	for id := range uint64(to + *window) {
		began := cpuSeconds()
		if len(out) == *window {
			search.Tell(out[0])
			out = out[1:]
		}
		ticket := algorithms.Ticket(id + 1)
		x, _ := search.Ask(ticket)
		if taken := cpuSeconds() - began; int(id) >= from+*window {
			mean, longest = mean+taken/float64(to-from), max(longest, taken)
		}
		outcome := must(problem.Evaluate(context.Background(), x))
		out = append(out, algorithms.Result{Ticket: ticket, ID: id + 1, Point: x, Objectives: outcome.Objectives})
	}
	return mean, longest
}
