// Package experiment runs studies in memory, once for each seed. A run makes the
// same evaluations as `manyfront run` does with that seed and window.
package experiment

import (
	"cmp"
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/coordinator/memory"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/problems"
)

// patience is how many points may fail before any has succeeded.
const patience = 100

// A Run is a finished run.
type Run struct {
	Spec problems.Spec
	// Evaluations counts the evaluated points, the Failed ones included.
	Evaluations, Failed int
	// Algorithm is in its final state, and Kept is its own answer.
	Algorithm algorithms.Algorithm
	Kept      record.Archive

	rows *memory.Run
}

// Each calls do with every index below count, jobs at a time, until one fails.
func Each(ctx context.Context, count, jobs int, do func(ctx context.Context, index int) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for index := 0; index < count && running.Err() == nil; index++ {
		group.Go(func() error { return do(running, index) })
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

// Execute runs the study with that seed, on a model of its own. It ignores stop.time.
func Execute(ctx context.Context, s *study.Study, seed uint64) (run *Run, err error) {
	opened, err := model.Open(s)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, opened.Close()) }()
	run = &Run{Spec: opened.Spec()}
	factory := func(setup algorithms.Setup) (_ algorithms.Algorithm, err error) {
		run.Algorithm, err = s.Factory()(setup)
		return run.Algorithm, err
	}
	run.rows, err = memory.Execute(ctx, memory.Config{
		Search: search.Config{
			Factory: factory, Seed: seed, Budget: s.Stop.Evaluations,
			Window: cmp.Or(s.Window, search.DefaultWindow), Noisy: s.Noisy, Stalled: s.Stop.Stalled, Target: s.Stop.Target, Goal: s.Goal,
		},
		Model: opened, Retries: s.Evaluator.Retries, Timeout: s.Evaluator.Timeout, Patience: cmp.Or(s.Stop.InitialFailures, patience),
	})
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	run.Evaluations, run.Failed = run.rows.Succeeded+run.rows.Failed, run.rows.Failed
	run.Kept, err = run.rows.Archive()
	return run, err
}

// Designs are feasible evaluations: their points, and their objectives, all minimised.
type Designs struct{ Points, Costs [][]float64 }

func (r *Run) add(designs *Designs, id uint64) {
	if row, ok := r.rows.Success(id); ok && r.Spec.Infeasibility(row.Outcome) == 0 {
		designs.Points = append(designs.Points, row.Point)
		designs.Costs = append(designs.Costs, r.Spec.Minimized(nil, row.Outcome.Objectives))
	}
}

// Archive returns the feasible part of `export --what archive`.
func (r *Run) Archive() (designs Designs) {
	for _, member := range r.Kept.Members {
		r.add(&designs, member.ID)
	}
	return designs
}

// Front returns the feasible part of `export --what front`.
func (r *Run) Front() (designs Designs, err error) {
	answer, err := result.Read(r.rows)
	if err != nil {
		return designs, err
	}
	for _, front := range answer.Fronts {
		for _, design := range front.Designs {
			r.add(&designs, design.ID)
		}
	}
	return designs, nil
}
