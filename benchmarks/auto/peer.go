package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/problems"
)

// peerVersions holds the packages that the peers have reported since they were last printed.
var peerVersions = map[string]bool{}

func printPeerVersions() {
	if len(peerVersions) > 0 {
		fmt.Println("\nPeers:", strings.Join(slices.Sorted(maps.Keys(peerVersions)), ", "))
	}
	clear(peerVersions)
}

// repeatPeer runs a peer live, once for each seed, on a problem of reals and choices that is evaluated here.
// A run's one front holds the points that the peer returns, and global their objectives as evaluated.
func repeatPeer(name string, problem func(seed uint64) problems.Problem, evaluations int) (all runs) {
	peer := startScript("live.py", name)
	defer peer.stop()
	for _, version := range strings.Fields(peer.hear()) {
		peerVersions[version] = true
	}
	for seed := *first; seed < *first+uint64(cmp.Or(*peerSeeds, *seeds)); seed++ {
		all = append(all, servePeer(peer, problem(seed), evaluations, seed))
	}
	return all
}

func servePeer(peer *script, problem problems.Problem, evaluations int, seed uint64) run {
	spec := problem.Spec()
	var variables [][]any
	for _, v := range spec.Variables {
		if v.Kind == problems.Choice {
			variables = append(variables, []any{"choice", 0, len(v.Values) - 1})
		} else {
			variables = append(variables, []any{"real", v.Min, v.Max})
		}
	}
	peer.say(string(must(json.Marshal([]any{variables, len(spec.Objectives), len(spec.Constraints), evaluations, seed}))))
	var points, objectives [][]float64
	for {
		line := peer.hear()
		if indices, ended := strings.CutPrefix(line, "front"); ended {
			r := run{fronts: make([][][]float64, 1)}
			for _, i := range numbers(indices) {
				r.fronts[0], r.global = append(r.fronts[0], points[int(i)]), append(r.global, objectives[int(i)])
			}
			return r
		}
		x := numbers(line)
		outcome := must(problem.Evaluate(context.Background(), x))
		points, objectives = append(points, x), append(objectives, outcome.Objectives)
		peer.say(words(slices.Concat(outcome.Objectives, outcome.Constraints)))
	}
}
