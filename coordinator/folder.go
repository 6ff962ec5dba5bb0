package coordinator

import (
	"context"
	"errors"
	"fmt"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

func optimizeInFolder(ctx context.Context, problem problems.Problem, options *Options) (found *Result, err error) {
	spec := problem.Spec()
	// A problem that the algorithm refuses must not leave a run behind.
	if _, err := options.Algorithm(algorithms.Setup{Spec: spec, Seed: options.Seed, Budget: options.Evaluations}); err != nil {
		return nil, err
	}
	writer, err := store.Resume(options.Dir)
	if errors.Is(err, store.ErrNoRun) {
		run := engine.NewRun()
		run.Spec, run.Algorithm, run.Seed = spec, "library", options.Seed
		writer, err = store.Create(options.Dir, run, nil)
	}
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, writer.Close()) }()
	run, err := writer.Run()
	if err != nil {
		return nil, err
	}
	if run.Seed != options.Seed || len(specs.Differences(run.Spec, spec, "", "")) > 0 {
		return nil, fmt.Errorf("%s holds a run of another problem or seed; choose another folder", options.Dir)
	}
	run.Budget = options.Evaluations
	progress, err := engine.Run(ctx, engine.Config{
		Store: writer, Dir: options.Dir, Run: run, Factory: options.Algorithm, Window: options.Window,
		Model: work.FromProblem(problem), Slots: options.Slots, InProcess: true,
		Events: engine.NewEvents(), Alone: true, Logger: zap.NewNop(),
	})
	if err != nil {
		return nil, err
	}
	return newResult(ctx, writer, progress.OK, progress.Failed)
}
