package main

import (
	"fmt"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/text/human"
)

// pymoo holds the median hypervolume of the last population of NSGA-II in pymoo
// 0.6.1.5, over seeds 1 to 11, with its defaults, 100 individuals and 25,000 evaluations.
var pymoo = []struct {
	problem string
	median  float64
}{
	{"zdt1", 0.8694316232251579}, {"zdt2", 0.5362744756061241}, {"zdt3", 0.7247696499947371}, {"zdt4", 0.8669143467037435},
	{"zdt6", 0.5959313708793723}, {"dtlz2", 0.7020921170923211}, {"dtlz7", 0.5359231642490261}, {"wfg4", 0.6427319327070833},
}

func nsga2Suite(l *lab) {
	table := human.MarkdownTable{{"Problem", "Ours", "Quartiles", "pymoo", "Ratio"}}
	var lowest worst
	for _, peer := range pymoo {
		s := l.study("nsga2", "problem.builtin="+peer.problem)
		ideal, nadir := indicators.Bounds(trueFront(s))
		volumes := each(l.repeat(s), func(o outcome) float64 { return hypervolume(o.Costs, ideal, nadir, 1.1) })
		median := experiment.Median(volumes)
		lowest.note(peer.problem, -median/peer.median)
		table = append(table, []string{
			peer.problem, volume(median), volume(experiment.Quantile(volumes, 0.25)) + " to " + volume(experiment.Quantile(volumes, 0.75)),
			volume(peer.median), fmt.Sprintf("%.1f%%", 100*median/peer.median),
		})
	}
	l.tables[l.paper] = table.String()
	l.target("NSGA-II, eight problems", "median hypervolume at least 99% of pymoo's on each",
		fmt.Sprintf("lowest %.1f%%, on %s", -100*lowest.value, lowest.where), -lowest.value >= 0.99)
}

// A worst keeps the greatest value noted, and where it was.
type worst struct {
	where string
	value float64
}

func (w *worst) note(where string, value float64) {
	if w.where == "" || value > w.value {
		*w = worst{where, value}
	}
}

func volume(value float64) string { return fmt.Sprintf("%.4f", value) }
