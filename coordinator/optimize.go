// Package coordinator optimises a Go function from a Go program.
package coordinator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/algorithms/auto"
	"github.com/manyfront/manyfront/internal/cluster/membership"
	lifecycle "github.com/manyfront/manyfront/internal/coordinator"
	"github.com/manyfront/manyfront/internal/coordinator/memory"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/moo/nearoptimal"
	"github.com/manyfront/manyfront/internal/run/result"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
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
	// Noisy says that the same point gives different outcomes. The fronts are then
	// chosen by estimated means.
	Noisy bool
	// Slack, if given, spends a share of the evaluations on the near-optimal designs, as
	// alternatives.slack does in a study: {"cost": "5%", "co2": "200"}. By is as alternatives.by.
	// The manyfront command exports and reports those options from the Dir, which must be set.
	Slack map[string]string
	By    []string
	// Dir, if set, keeps every evaluation in a run folder, which the manyfront
	// command can export and report. A run that is already there is continued, so
	// give it the same problem, algorithm and seed.
	Dir string
	// Cluster, if it gives an address, lets nodes evaluate points too. There is then
	// no Window unless one is set.
	Cluster Cluster
	// Logger hears of nodes and failures in a run that has a Dir or a Cluster. It is
	// silent by default.
	Logger *zap.Logger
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
	// Estimate is set in a noisy run. It is then what the design is judged by, and the
	// Outcome is that of the design's first evaluation.
	Estimate *Estimate
}

// An Estimate holds the estimated means of a design's objectives and constraints.
type Estimate struct {
	// Low and High bound a 90% interval. They are NaN where there are too few results.
	Mean, Low, High problems.Outcome
	// Repeats counts the design's evaluations.
	Repeats int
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
	goal, err := options.goal()
	if err != nil {
		return nil, err
	}
	options.Slots = max(options.Slots, 1)
	network, err := options.Cluster.network()
	if err != nil {
		return nil, err
	}
	if options.Window == 0 && !network.Requested() {
		options.Window = max(search.DefaultWindow, options.Slots)
	}
	if options.Algorithm == nil {
		options.Algorithm = auto.New(auto.Defaults())
	}
	if options.Dir == "" && !network.Requested() {
		return optimizeInMemory(ctx, problem, &options)
	}
	return optimizeInFolder(ctx, problem, &options, goal, network)
}

func (o *Options) goal() (nearoptimal.Goal, error) {
	goal := nearoptimal.Goal{By: o.By}
	if o.Dir == "" && len(o.Slack)+len(o.By) > 0 {
		return goal, errors.New("the options have Slack or By but no Dir, from which the near-optimal designs are exported; set one")
	}
	if len(o.Slack) > 0 {
		goal.Slack = map[string]nearoptimal.Slack{}
	}
	for name, text := range o.Slack {
		var slack nearoptimal.Slack
		if err := slack.UnmarshalText([]byte(text)); err != nil {
			return goal, fmt.Errorf("the options' Slack for %q: %w", name, err)
		}
		goal.Slack[name] = slack
	}
	return goal, nil
}

func optimizeInMemory(ctx context.Context, problem problems.Problem, options *Options) (*Result, error) {
	opened, err := model.OfProgram(problem)
	if err != nil {
		return nil, err
	}
	run, err := memory.Execute(ctx, memory.Config{
		Search: search.Config{
			Factory: options.Algorithm, Seed: options.Seed, Budget: options.Evaluations, Window: options.Window,
			Noisy: options.Noisy,
		},
		Model: opened, Slots: options.Slots,
	})
	if err != nil {
		return nil, err
	}
	return newResult(ctx, run, run.Succeeded, run.Failed)
}

func optimizeInFolder(ctx context.Context, problem problems.Problem, options *Options, goal nearoptimal.Goal, network membership.Network) (_ *Result, err error) {
	host := lifecycle.Host{Dir: options.Dir, Slots: options.Slots, Network: network, Logger: cmp.Or(options.Logger, zap.NewNop())}
	if options.Cluster.NodesOnly {
		host.Slots = 0
	}
	if host.Dir == "" {
		// A node lets go of a result only once it is stored.
		if host.Dir, err = os.MkdirTemp("", "manyfront-run-"); err != nil {
			return nil, err
		}
		defer os.RemoveAll(host.Dir)
	}
	s := study.OfProgram(problem, options.Algorithm)
	s.Seed, s.Window, s.Stop.Evaluations, s.Noisy = &options.Seed, options.Window, options.Evaluations, options.Noisy
	s.Goal = goal
	c, err := lifecycle.StartOrResume(s, host)
	if err != nil {
		return nil, err
	}
	progress, err := c.Run(ctx, lifecycle.Control{})
	if err != nil {
		return nil, err
	}
	reader, err := store.Open(host.Dir)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return newResult(ctx, reader, progress.OK, progress.Failed)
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
			designs[i] = Design{design.Point, design.Raw, design.Feasible, design.Global, newEstimate(design)}
		}
		found.Fronts = append(found.Fronts, designs)
	}
	return found, ctx.Err()
}

func newEstimate(design *result.Design) *Estimate {
	if design.Estimates == nil {
		return nil
	}
	var means, lows, highs []float64
	for _, mean := range design.Estimates.Means {
		means, lows, highs = append(means, mean.Value), append(lows, mean.Low), append(highs, mean.High)
	}
	split := len(design.Raw.Objectives)
	outcome := func(values []float64) problems.Outcome {
		return problems.Outcome{Objectives: values[:split:split], Constraints: values[split:]}
	}
	return &Estimate{outcome(means), outcome(lows), outcome(highs), design.Estimates.Repeats}
}
