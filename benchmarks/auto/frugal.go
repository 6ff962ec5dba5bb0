package main

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/manyfront/manyfront/benchmarks/auto/internal/heldout"
	"github.com/manyfront/manyfront/internal/bench/madeup"
	"github.com/manyfront/manyfront/problems"
)

func development() {
	header("Problem", "auto, 200", "nsga2, 2,000", "nsga2, 5,000", "CPU s")
	for _, problem := range append(madeup.Smooth(), builtin("osy"), builtin("carside")) {
		if name := problem.Spec().Name; wanted(name) {
			ours, short, long := repeat("auto", problem, 200, *window), repeat("nsga2", problem, 2000, 1), repeat("nsga2", problem, 5000, 1)
			ideal, nadir := corners(ours, long)
			row(name, ours.volume(ideal, nadir), short.volume(ideal, nadir), long.volume(ideal, nadir), ours.seconds())
		}
	}
}

func heldOut() {
	records := must(csv.NewReader(strings.NewReader(string(must(os.ReadFile(filepath.Join(*peersFolder, "results.csv")))))).ReadAll())
	header("Problem", "auto, 200", "NSGA-II, 2,000", "NSGA-II, 5,000", "TPE, 200", "GP, 200", "GP seeds", "auto CPU s", "GP CPU s")
	for _, c := range heldout.Suite() {
		if !wanted(c.Name) {
			continue
		}
		const volume, seconds = 4, 5
		column := func(peer, evaluations string, index int) (values []float64) {
			for _, record := range records {
				if record[0] == c.Name && record[1] == peer && record[3] == evaluations {
					values = append(values, must(strconv.ParseFloat(record[index], 64)))
				}
			}
			return values
		}
		ours := repeat("auto", c.Problem, 200, *window)
		volumes := ours.volumes(c.Ideal, c.Nadir)
		cell := func(peer, evaluations string) string {
			if values := column(peer, evaluations, volume); values != nil {
				return against(volumes, values)
			}
			return "not run"
		}
		times := column("optuna-gp", "200", seconds)
		row(c.Name, spread(volumes), cell("pymoo-nsga2", "2000"), cell("pymoo-nsga2", "5000"), cell("optuna-tpe", "200"),
			cell("optuna-gp", "200"), len(times), ours.seconds(), words(times))
	}
}

func modular() {
	header("Problem", "auto, 1,000", "nsga2, 5,000", "Fronts, least to most", "CPU s")
	for _, problem := range []problems.Problem{builtin("district-heating"), madeup.Modular(8), madeup.Modular(16)} {
		if name := problem.Spec().Name; wanted(name) {
			ours, theirs := repeat("auto", problem, 1000, *window), repeat("nsga2", problem, 5000, *window)
			ideal, nadir := corners(ours, theirs)
			fronts := ours.each(func(r run) float64 { return float64(len(r.fronts)) })
			row(name, ours.volume(ideal, nadir), theirs.volume(ideal, nadir), fmt.Sprint(slices.Min(fronts), "–", slices.Max(fronts)), ours.seconds())
		}
	}
}

func slots() {
	header("Problem", "1 slot", "32 slots", "Share")
	smooth := madeup.Smooth()
	for _, problem := range []problems.Problem{smooth[1], smooth[6], smooth[10]} {
		if name := problem.Spec().Name; wanted(name) {
			one, many := repeat("auto", problem, 500, 1), repeat("auto", problem, 500, 32)
			ideal, nadir := corners(one, many)
			alone, together := one.volume(ideal, nadir), many.volume(ideal, nadir)
			row(name, alone, together, fmt.Sprintf("%.1f%%", 100*together/alone))
		}
	}
}
