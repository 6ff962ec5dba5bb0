// Package experiment runs studies in memory, once for each seed. A run makes the
// same evaluations as `manyfront run` does with that seed and window.
package experiment

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"golang.org/x/sync/errgroup"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// A Run is a finished run.
type Run struct {
	Spec problems.Spec
	// Rows holds the evaluations in the order of their ids.
	Rows []record.Evaluation
	// Algorithm is in its final state, and Kept is its own answer.
	Algorithm algorithms.Algorithm
	Kept      record.Archive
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
	model, err := s.Open()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, model.Close()) }()
	run = &Run{Spec: model.Spec(), Rows: make([]record.Evaluation, 0, min(s.Stop.Evaluations, 1<<17))}
	factory := func(setup algorithms.Setup) (_ algorithms.Algorithm, err error) {
		run.Algorithm, err = s.Factory()(setup)
		return run.Algorithm, err
	}
	seeker, err := search.New(search.Config{
		Spec: run.Spec, Factory: factory, Seed: seed, Budget: s.Stop.Evaluations,
		Window: cmp.Or(s.Window, engine.DefaultWindow), Noisy: !s.Cache, Stalled: s.Stop.Stalled, Ephemeral: true,
	})
	if err != nil {
		return nil, err
	}
	for seeker.Ended() == "" {
		proposal, _, err := seeker.Step(0)
		if err != nil {
			return nil, err
		}
		if proposal.ID == 0 {
			continue
		}
		if err := run.evaluate(ctx, s, model, proposal); err != nil {
			return nil, err
		}
		row := &run.Rows[proposal.ID-1]
		seeker.Finish(row.ID, row.Outcome, row.Status == record.Failed)
	}
	run.Kept = seeker.Archive()
	return run, run.checkSomeSucceeded()
}

func (r *Run) evaluate(ctx context.Context, s *study.Study, model work.Model, proposal search.Proposal) error {
	row := record.Evaluation{ID: proposal.ID, Status: record.Failed, Point: proposal.Point}
	for row.Status == record.Failed && row.Attempts <= s.Evaluator.Retries {
		row.Attempts++
		outcome, err := attempt(ctx, s, model, work.Task{Key: work.Key{ID: row.ID, Attempt: row.Attempts}, Point: row.Point})
		if ctx.Err() != nil || errors.Is(err, work.ErrCannotStart) {
			return cmp.Or(ctx.Err(), err)
		}
		if err == nil {
			err = r.Spec.CheckOutcome(outcome)
		}
		if err == nil {
			row.Status, row.Outcome, row.Error = record.OK, outcome, ""
		} else {
			row.Error = err.Error()
		}
	}
	if r.Rows = append(r.Rows, row); len(r.Rows) == patience {
		return r.checkSomeSucceeded()
	}
	return nil
}

func attempt(ctx context.Context, s *study.Study, model work.Model, task work.Task) (problems.Outcome, error) {
	if s.Evaluator.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.Evaluator.Timeout)
		defer cancel()
	}
	return model.Evaluate(ctx, 0, task)
}

// patience is how many points may fail before any has succeeded.
const patience = 100

func (r *Run) checkSomeSucceeded() error {
	if len(r.Rows) == 0 || r.Failed() < len(r.Rows) {
		return nil
	}
	return fmt.Errorf("the model failed on each of %d points: %s", len(r.Rows), r.Rows[len(r.Rows)-1].Error)
}

// Failed counts the evaluations that gave no values.
func (r *Run) Failed() (count int) {
	for i := range r.Rows {
		if r.Rows[i].Status == record.Failed {
			count++
		}
	}
	return count
}

// Designs are feasible evaluations: their points, and their objectives, all minimised.
type Designs struct{ Points, Costs [][]float64 }

func (r *Run) add(designs *Designs, id uint64) {
	if row := &r.Rows[id-1]; row.Status == record.OK && r.Spec.Violation(row.Outcome.Constraints) == 0 {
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
	answer, err := result.Read(source{r})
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

type source struct{ run *Run }

func (s source) Run() (record.Run, error)         { return record.Run{Spec: s.run.Spec}, nil }
func (s source) Archive() (record.Archive, error) { return s.run.Kept, nil }

func (s source) Evaluations(fromID uint64) iter.Seq2[record.Evaluation, error] {
	return func(yield func(record.Evaluation, error) bool) {
		for i := int(fromID) - 1; i < len(s.run.Rows) && yield(s.run.Rows[i], nil); i++ {
		}
	}
}
