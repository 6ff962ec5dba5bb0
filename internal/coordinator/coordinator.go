// Package coordinator is a run's life: its start or resume, the checks between
// them, its stop and its summary. The command and the library both go through it.
package coordinator

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/cluster/membership"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/fleet"
	"github.com/manyfront/manyfront/internal/coordinator/search"
	"github.com/manyfront/manyfront/internal/evaluator/model"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/work"
)

// Host says where a run is kept and evaluated. None of it belongs to the study.
type Host struct {
	Dir string
	// Slots is how many points this process evaluates at once. With SlotsByDefault
	// nobody asked for them, so a study that has no evaluator gets none.
	Slots          int
	SlotsByDefault bool
	Network        membership.Network
	Logger         *zap.Logger
}

// A RequestError is a fault in the study or the settings, which trying again cannot mend.
type RequestError struct{ error }

func (e RequestError) Unwrap() error { return e.error }

func refusal(err error) error {
	if err == nil {
		return nil
	}
	return RequestError{err}
}

// A Coordinator wires a study, a store and the network to the engine. [Start],
// [Resume] and [StartOrResume] make one, which must be closed.
type Coordinator struct {
	host  Host
	study *study.Study
	model work.Model
	// modelFiles is nil unless the model is a program or a plug-in.
	modelFiles plugin.ModelFiles
	author     appendix.Author
	events     *engine.Events
	fleet      *fleet.Fleet
	files      *collected.Folder

	store *store.Writer
	run   record.Run
	// These are as in engine.Config.
	rebuild, keepFailures, unmended bool
	// finished is set once the run needs its nodes no more.
	finished bool
}

// Check refuses a host that cannot run the study.
func (h *Host) Check(s *study.Study) error {
	switch {
	case h.Slots < 0 || h.Slots > wire.MaxSlots:
		return refusal(fmt.Errorf("--slots is %d; give from 0 to %d", h.Slots, wire.MaxSlots))
	case s.Manual() && (h.Network.Requested() || h.Slots > 0 && !h.SlotsByDefault):
		return refusal(errors.New("a manual study has neither slots nor nodes; remove --slots and the cluster's flags"))
	case s.Manual():
	case s.OnNodesAlone && (!h.Network.Requested() || h.Slots > 0 && !h.SlotsByDefault):
		return refusal(s.NoEvaluator())
	case h.Slots == 0 && !h.Network.Requested():
		return refusal(errors.New("--slots 0 leaves nothing to evaluate points; add --listen HOST:PORT so that nodes can join"))
	}
	return nil
}

// open opens the study's model.
func (c *Coordinator) open(s *study.Study) error {
	if err := c.host.Check(s); err != nil {
		return err
	}
	c.study, c.events = s, engine.NewEvents()
	c.host.Network.ForgetFinishedRun() // first, since a model can take minutes to open
	if s.OnNodesAlone || s.Manual() {
		c.host.Slots = 0
		return nil
	}
	s.Evaluator.Host.Slots, s.Evaluator.Host.Logger = c.host.Slots, c.host.Logger
	s.Evaluator.Host.Opened = func(files plugin.ModelFiles) { c.modelFiles = files }
	opened, err := model.Open(s)
	if errors.Is(err, work.ErrCannotStart) {
		return err
	} else if err != nil {
		return refusal(err)
	}
	c.model = opened
	c.author = model.AuthorOf(opened)
	return nil
}

// adoptStudy takes the run's settings from the study, and checks that the
// algorithm can take the problem.
func (c *Coordinator) adoptStudy() error {
	// A program that continues the run of a study file leaves that study in it.
	if source := c.study.Source; c.study.Program == nil || c.run.Algorithm == "" {
		c.run.StudyPath, c.run.StudyDir, c.run.StudyText, c.run.Overrides = source.Path, source.Dir, source.Text, source.Overrides
		c.run.StudyFromRun, c.run.Algorithm = pathFrom(c.host.Dir, source.Path), c.study.AlgorithmName
	}
	c.run.Spec, c.run.Budget, c.run.Noisy = c.study.Spec, c.study.Stop.Evaluations, c.study.Noisy
	c.run.Manual, c.run.Goal = c.study.Manual(), c.study.Goal
	if c.model != nil {
		c.run.Spec = c.model.Spec()
	}
	if c.modelFiles != nil {
		c.run.OwnVersion = new(c.modelFiles.Version())
	}
	if c.study.Seed != nil {
		c.run.Seed = *c.study.Seed
	}
	return checkSearch(c.study, c.run.Spec, c.run.Seed)
}

const (
	// A node keeps work under the coordinator that gave it, for this many of its successors to collect.
	maxPredecessors     = 64
	coordinatorIDLength = 13
)

// connect starts to look for nodes, if any were asked for or are remembered.
func (c *Coordinator) connect(known []work.Node) (err error) {
	if !c.host.Network.Requested() && len(known) == 0 {
		return nil
	}
	predecessors, self := c.run.Coordinators, rand.Text()[:coordinatorIDLength]
	c.run.Coordinators = slices.Concat(predecessors[max(0, len(predecessors)+1-maxPredecessors):], []string{self})
	c.fleet, err = fleet.Start(fleet.Config{
		Network: c.host.Network, RunID: c.run.ID, Spec: c.run.Spec, AnyModel: c.study.OnNodesAlone,
		Files: c.files, Collect: len(c.study.Evaluator.Collect) > 0, Coordinator: self, Predecessors: predecessors, Timeout: c.study.Evaluator.Timeout,
		Known: known, Logger: c.host.Logger,
	}, c.events.Put)
	if membership.NotUpYet(err) {
		return err
	}
	return refusal(err)
}

// Study returns the study that is run.
func (c *Coordinator) Study() *study.Study { return c.study }

// Control lets the caller of [Coordinator.Run] watch the run and stop it. Any part may be nil.
type Control struct {
	// Drain and Observe are as in engine.Config.
	Drain   <-chan struct{}
	Observe func(engine.State)
	// Stopped is called when the last result is stored, before the nodes and the model are let go.
	Stopped func()
}

// Run carries the run on until it stops, then releases the nodes, the model and
// the folder. When ctx ends it stops at once, and can be resumed. The error is set
// if the run failed.
func (c *Coordinator) Run(ctx context.Context, control Control) (final record.Progress, err error) {
	final, err = c.carryOn(ctx, control)
	c.finished = err == nil && final.Reason != record.ReasonInterrupted
	if control.Stopped != nil {
		control.Stopped()
	}
	return final, cmp.Or(err, c.Close())
}

func (c *Coordinator) carryOn(ctx context.Context, control Control) (record.Progress, error) {
	if c.run.Manual {
		return c.beginManual()
	}
	if c.finished {
		// The engine would give a run that has used its stop.time the whole time again.
		c.host.Logger.Info("the run has already finished", zap.String("folder", c.host.Dir))
		return c.store.Progress()
	}
	if notice := c.store.Notice(); notice != "" {
		c.host.Logger.Warn(notice)
	}
	c.removeAppendix()
	config := c.engineConfig(control)
	c.announce(&config)
	return engine.Run(ctx, config)
}

func (c *Coordinator) engineConfig(control Control) engine.Config {
	config := engine.Config{
		Store: c.store, Dir: c.host.Dir, Run: c.run,
		Factory: c.study.Factory(), Rebuild: c.rebuild,
		Window: c.study.Window, Noisy: c.study.Noisy, Stalled: c.study.Stop.Stalled, Target: c.study.Stop.Target, Time: c.study.Stop.Time,
		Retries: c.study.Evaluator.Retries, Timeout: c.study.Evaluator.Timeout,
		InitialFailures: c.study.Stop.InitialFailures, KeepFailures: c.keepFailures, Unmended: c.unmended, Builtin: c.study.Builtin != "",
		Model: c.model, Slots: c.host.Slots, InProcess: c.study.InProcess(),
		Files: c.files, Collect: len(c.study.Evaluator.Collect) > 0,
		Events: c.events, Alone: c.fleet == nil,
		Drain: control.Drain, Observe: control.Observe, Logger: c.host.Logger,
	}
	config.Under = func(limited *study.Study) engine.Config {
		c.study = limited
		return c.engineConfig(control)
	}
	if config.Window == 0 && config.InProcess && !c.host.Network.Requested() {
		config.Window = search.DefaultWindow
	}
	return config
}

// announce logs the settings, and what may be unwise in them.
func (c *Coordinator) announce(config *engine.Config) {
	logger := c.host.Logger
	fields := []zap.Field{
		zap.String("folder", c.host.Dir), zap.String("algorithm", c.run.Algorithm),
		zap.Uint64("seed", c.run.Seed), zap.Int("slots", config.Slots),
	}
	if config.Window > 0 {
		fields = append(fields, zap.Int("window", config.Window))
	}
	logger.Info("running", fields...)
	for _, warning := range specs.Warnings(&c.run.Spec) {
		logger.Warn(warning)
	}
	if config.Window > 0 && config.Window < config.Slots {
		logger.Info("the window leaves some slots idle; raise it with --window to use them all")
	}
	if atOnce := cmp.Or(c.study.Window, config.Slots); atOnce > search.DefaultWindow && c.run.Budget > 0 && 2*atOnce > c.run.Budget {
		logger.Info("most of the budget goes out before any result is known; a smaller --window lets the search learn")
	}
}

// Close releases the nodes, the model and the folder. It may be called twice.
func (c *Coordinator) Close() (err error) {
	if c.fleet != nil {
		c.fleet.Close(c.finished)
	}
	if c.model != nil {
		if err := c.model.Close(); err != nil {
			c.host.Logger.Warn("the model did not close cleanly", zap.Error(err))
		}
	}
	if c.store != nil {
		c.files.Tidy()
		err = c.store.Close()
	}
	c.fleet, c.model, c.store = nil, nil, nil
	return err
}

// prepare makes a coordinator ready by those steps, or leaves nothing open.
func prepare(host Host, steps func(*Coordinator) error) (*Coordinator, error) {
	c := &Coordinator{host: host, files: collected.NewFolder(host.Dir)}
	if err := steps(c); err != nil {
		_ = c.Close()
		return nil, err
	}
	return c, nil
}
