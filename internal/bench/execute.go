package bench

import (
	"context"
	"fmt"
	"slices"

	"github.com/manyfront/manyfront/internal/bench/experiment"
	"github.com/manyfront/manyfront/internal/bench/truth"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/moo/indicators"
)

// A Report holds the scores of the problems that were finished.
type Report struct {
	plan   *Plan
	groups []scoredGroup
}

type scoredGroup struct {
	*group
	// pooled says that the best of all the runs stood in for the true front.
	pooled bool
	// trials holds those of each entrant in turn, by seed.
	trials []trial
}

type trial struct {
	found               experiment.Designs
	evaluations, failed int
	// scores follows the indicators of the plan.
	scores []score
}

// Execute runs the plan, jobs runs at a time, and calls finished after each,
// possibly from several goroutines. With an error it still returns the problems done so far.
func (p *Plan) Execute(ctx context.Context, jobs int, finished func()) (*Report, error) {
	report := &Report{plan: p}
	for _, g := range p.groups {
		scored := scoredGroup{group: g, trials: make([]trial, len(g.entrants)*p.request.Seeds)}
		err := experiment.Each(ctx, len(scored.trials), jobs, func(ctx context.Context, index int) error {
			e, seed := g.entrants[index/p.request.Seeds], p.seed(index)
			if err := p.try(ctx, &scored.trials[index], e, seed); err != nil {
				return fmt.Errorf("%s on %s, seed %d: %w", e.algorithm, g.problem, seed, err)
			}
			finished()
			return nil
		})
		if err == nil {
			err = p.score(ctx, &scored, jobs)
		}
		if err != nil {
			return report, err
		}
		report.groups = append(report.groups, scored)
	}
	return report, nil
}

func (p *Plan) seed(trial int) uint64 { return p.request.FirstSeed + uint64(trial%p.request.Seeds) }

func (p *Plan) try(ctx context.Context, t *trial, e entrant, seed uint64) error {
	run, err := experiment.Execute(ctx, e.study, seed)
	if err != nil {
		return err
	}
	if p.request.Archive {
		t.found = run.Archive()
	} else if t.found, err = run.Front(); err != nil {
		return err
	}
	t.found.Costs, t.evaluations, t.failed = indicators.Front(t.found.Costs), run.Evaluations, run.Failed
	return nil
}

func (p *Plan) score(ctx context.Context, g *scoredGroup, jobs int) (err error) {
	var front [][]float64
	if slices.ContainsFunc(p.indicators, func(i indicator) bool { return i.needsFront }) {
		if front, err = g.referenceFront(); err != nil {
			return err
		}
	}
	y := newYardstick(front, g.sets)
	return experiment.Each(ctx, len(g.trials), jobs, func(_ context.Context, index int) error {
		t := &g.trials[index]
		for _, i := range p.indicators {
			t.scores = append(t.scores, i.score(t.found, y))
		}
		t.found = experiment.Designs{}
		return nil
	})
}

func (g *scoredGroup) referenceFront() (front [][]float64, err error) {
	if s := g.entrants[0].study; s.Builtin != "" && !s.Restates() {
		opened, err := model.Open(s)
		if err != nil {
			return nil, err
		}
		front = truth.Front(opened)
		if err := opened.Close(); err != nil || front != nil {
			return front, err
		}
	}
	g.pooled = true
	for _, t := range g.trials {
		front = append(front, t.found.Costs...)
	}
	return indicators.Front(front), nil
}
