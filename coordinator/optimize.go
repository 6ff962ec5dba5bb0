// Package coordinator optimises a Go function from a Go program.
package coordinator

import (
	"context"
	"fmt"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/problems"
)

// Options say how to optimise.
type Options struct {
	// Evaluations is the exact number of distinct points to evaluate, unless the
	// space or the algorithm ends first. It must be at least 1.
	Evaluations int
	// Algorithm is the default algorithm where nil.
	Algorithm algorithms.Factory
	// Seed and Window decide the evaluations, whatever the timing.
	Seed uint64
	// Slots is the number of points evaluated at once. The default is 1.
	Slots int
	// Window is the most points that are out at once. The default is 16, or Slots
	// if that is more.
	Window int
	// Dir, if set, keeps every evaluation in a run folder, which the manyfront
	// command can export and report. A run that is already there is continued, so
	// give it the same problem, algorithm and seed.
	Dir string
}

// A Result is what an optimisation found.
type Result struct {
	// Fronts are the alternatives, best first: local fronts, each in the order of
	// the first objective. If no point was feasible they hold the least violating.
	Fronts [][]Design
	// Evaluations counts the evaluated points, the Failed ones included.
	Evaluations, Failed int
}

// A Design is an evaluated point, in the problem's own units and signs.
type Design struct {
	Point problems.Point
	problems.Outcome
	Feasible bool
	// Global says that no evaluation dominates it.
	Global bool
}

// Optimize searches the problem. A point whose evaluation returns an error has
// failed and is not tried again. If ctx ends first, Optimize returns what it has
// found with the context's error.
func Optimize(ctx context.Context, problem problems.Problem, options Options) (*Result, error) {
	spec := problem.Spec()
	if err := spec.Validate(); err != nil {
		return nil, err
	}
	if options.Evaluations < 1 || options.Slots < 0 || options.Window < 0 {
		return nil, fmt.Errorf("the options have Evaluations %d, Slots %d and Window %d; give at least 1, 0 and 0",
			options.Evaluations, options.Slots, options.Window)
	}
	options.Slots = max(options.Slots, 1)
	if options.Window == 0 {
		options.Window = max(engine.DefaultWindow, options.Slots)
	}
	if options.Algorithm == nil {
		options.Algorithm = auto.New(auto.Defaults())
	}
	if options.Dir == "" {
		return optimizeInMemory(ctx, problem, &options)
	}
	return optimizeInFolder(ctx, problem, &options)
}

func newResult(ctx context.Context, source result.Source, succeeded, failed int) (*Result, error) {
	answer, err := result.Read(source)
	if err != nil {
		return nil, err
	}
	found := &Result{Evaluations: succeeded + failed, Failed: failed}
	for _, front := range answer.Fronts {
		designs := make([]Design, len(front.Designs))
		for i, design := range front.Designs {
			designs[i] = Design{design.Point, design.Outcome, design.Feasible, design.Global}
		}
		found.Fronts = append(found.Fronts, designs)
	}
	return found, ctx.Err()
}
