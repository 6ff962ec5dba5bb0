package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/moo/indicators"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
)

const (
	significance = 0.05
	mocsSeeds    = 5
)

// The places in contestants.
const (
	nsga2 = iota
	spea2
	pesa2
	mocs1
	mocs2
	mocs3
)

var contestants = []string{"nsga2", "spea2", "pesa2", "mocs1", "mocs2", "mocs3"}

// A contest is a problem of the MOCS paper. The paper does not give the box in
// which it measures the hypervolume, so these are ours.
type contest struct {
	name, study, problem string
	least, greatest      []float64
	// budget, if not 0, replaces the study's.
	budget int
}

var contests = []contest{
	{"T1", "mocs-zdt", "zdt1", []float64{0, 0}, []float64{1.1, 1.1}, 200_000},
	{"T2", "mocs-zdt", "zdt2", []float64{0, 0}, []float64{1.1, 1.1}, 200_000},
	{"T3", "mocs-zdt", "zdt3", []float64{0, -0.8}, []float64{1.1, 1.1}, 200_000},
	{"T4", "mocs-zdt", "zdt4", []float64{0, 0}, []float64{1.1, 11}, 0},
	{"T5", "mocs-zdt", "zdt5", []float64{0, 0}, []float64{34, 20}, 0},
	{"T6", "mocs-zdt", "zdt6", []float64{0, 0}, []float64{1.1, 1.1}, 200_000},
	{"QV", "mocs-sph", "qv", []float64{0, 0}, []float64{2.5, 2.5}, 0},
	{"KUR", "mocs-sph", "kur", []float64{-190, -72}, []float64{-100, 10}, 0},
	{"SPH-2", "mocs-sph", "sph2", []float64{0, 0}, []float64{2.2, 2.2}, 0},
	{"SPH-3", "mocs-sph", "sph3", []float64{0, 0, 0}, []float64{2.2, 2.2, 2.2}, 0},
	{"SPH-4", "mocs-sph", "sph4", []float64{0, 0, 0, 0}, []float64{2.2, 2.2, 2.2, 2.2}, 0},
}

// A standing holds the hypervolumes of each contestant, and that of the true front, or NaN.
type standing struct {
	volumes [][]float64
	medians []float64
	best    float64
}

func mocsSuite(l *lab) {
	table := human.MarkdownTable{{"Problem", "Box", "True front", "NSGA-II", "SPEA2", "PESA-II", "MOCS-1", "MOCS-2", "MOCS-3"}}
	standings := map[string]standing{}
	for _, c := range contests {
		s := l.hold(c)
		standings[c.name] = s
		table = append(table, s.row(c))
	}
	l.tables[l.paper] = table.String()
	var gap worst
	for _, name := range []string{"T1", "T2", "T3", "SPH-2", "SPH-3", "SPH-4"} {
		gap.note(name, math.Abs(standings[name].lead(nsga2)))
	}
	widest := fmt.Sprintf("widest gap %+.2f%%, on %s", standings[gap.where].lead(nsga2), gap.where)
	l.summarize("MOCS-2", "hypervolume against NSGA-II's on T1 to T3 and SPH", widest)
	l.target("MOCS-2", "within 1% of NSGA-II's hypervolume on T1 to T3 and SPH", widest, gap.value <= 1)
	mocsClaims(l, standings)
}

func (l *lab) hold(c contest) (s standing) {
	overrides := []string{"problem.builtin=" + c.problem}
	if c.budget > 0 {
		overrides = append(overrides, fmt.Sprint("stop.evaluations=", c.budget))
	}
	base := l.study(c.study, overrides...)
	front := trueFront(base)
	s.best = math.NaN()
	if front != nil && len(c.least) <= 3 {
		s.best = hypervolume(front, c.least, c.greatest, 1)
	}
	shown := []series{backdrop("true front", front)}
	for i, name := range contestants {
		// An override of the name would drop the options, which all six share.
		source := base.Source
		source.Text = strings.Replace(source.Text, "name: mocs2", "name: "+name, 1)
		seeds := mocsSeeds
		if len(c.least) > 2 && (i == nsga2 || i == mocs2) {
			// Here runs differ by as much as the 1% that the target is about.
			seeds = l.seeds
		}
		runs := observe(l, must(study.Parse(source)), seeds, summarize)
		volumes := each(runs, func(o outcome) float64 { return hypervolume(o.Costs, c.least, c.greatest, 1) })
		s.volumes, s.medians = append(s.volumes, volumes), append(s.medians, experiment.Median(volumes))
		if i == nsga2 || i == mocs2 {
			shown = append(shown, series{name: name, points: indicators.Front(runs[0].Costs)})
		}
	}
	if slices.Contains([]string{"T3", "T4", "T5", "QV", "KUR", "SPH-2"}, c.name) {
		l.plots["mocs"] = append(l.plots["mocs"], panel{c.name, "f1", "f2", shown})
	}
	return s
}

func (s standing) row(c contest) []string {
	best := "n/a"
	if !math.IsNaN(s.best) {
		best = volume(s.best)
	}
	row := []string{c.name, corner(c.least) + " to " + corner(c.greatest), best}
	for i, median := range s.medians {
		cell := volume(median)
		if p, greater := experiment.RankTest(s.volumes[i], s.volumes[nsga2]); p < significance && greater > 0.5 {
			cell += " +"
		} else if p < significance {
			cell += " −"
		}
		row = append(row, cell)
	}
	return row
}

func corner(point []float64) string {
	return "(" + strings.Join(each(point, func(v float64) string { return fmt.Sprint(v) }), ", ") + ")"
}

// lead is the percentage by which MOCS-2 is ahead of a rival.
func (s standing) lead(rival int) float64 { return 100 * (s.medians[mocs2]/s.medians[rival] - 1) }

// beatsBaselines reports whether the rank test puts MOCS-2 above NSGA-II, SPEA2 and PESA-II.
func (s standing) beatsBaselines() bool {
	return !slices.ContainsFunc(s.volumes[:mocs1], func(rival []float64) bool {
		p, greater := experiment.RankTest(s.volumes[mocs2], rival)
		return p >= significance || greater < 0.5
	})
}

func mocsClaims(l *lab, standings map[string]standing) {
	reached := func(s standing) float64 { return 100 * s.medians[mocs2] / s.best }
	var short, behind worst
	for _, name := range []string{"T1", "T2", "T3", "T6"} {
		short.note(name, -reached(standings[name]))
		behind.note(name, max(-standings[name].lead(nsga2), -standings[name].lead(spea2)))
	}
	const share = "%.1f%% of the true front's hypervolume"
	l.claim("T1 to T3, T6", "the front is reached", fmt.Sprintf("at least "+share, -short.value), -short.value >= 98)
	l.claim("T1 to T3, T6", "MOCS keeps up with NSGA-II and SPEA2", fmt.Sprintf("at most %.2f%% behind", behind.value), behind.value <= 1)
	t4, t5, qv := reached(standings["T4"]), reached(standings["T5"]), standings["QV"].lead(nsga2)
	l.claim("T4", "the front is reached", fmt.Sprintf(share, t4), t4 >= 98)
	l.claim("T5", "the search is deceived", fmt.Sprintf(share, t5), t5 < 98)
	l.claim("QV", "NSGA-II is slightly better", fmt.Sprintf("%+.2f%% against NSGA-II", qv), qv < 0)
	for _, name := range []string{"KUR", "SPH-3", "SPH-4"} {
		s := standings[name]
		rival := floats.MaxIdx(s.medians[:mocs1])
		l.claim(name, "MOCS beats all the others", fmt.Sprintf("%+.2f%% against the best, %s", s.lead(rival), contestants[rival]), s.beatsBaselines())
	}
	last := count(contests, func(c contest) bool { return floats.MinIdx(standings[c.name].medians) == pesa2 })
	l.claim("All", "PESA-II does worst", "last on "+last.String(), last.most())
	first := count(contests, func(c contest) bool { return mocs1+floats.MaxIdx(standings[c.name].medians[mocs1:mocs3+1]) == mocs2 })
	l.claim("All", "MOCS-2 is the best of the three", "first on "+first.String(), first.most())
}
