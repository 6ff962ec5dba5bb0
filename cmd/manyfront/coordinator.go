package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/algorithms"
	"github.com/manyfront/manyfront/internal/cluster/wire"
	"github.com/manyfront/manyfront/internal/coordinator/engine"
	"github.com/manyfront/manyfront/internal/coordinator/fleet"
	"github.com/manyfront/manyfront/internal/coordinator/progress"
	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/run/dashboard"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/report"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// coordinatorFlags are the flags that run and resume share.
type coordinatorFlags struct {
	slots   int
	grace   time.Duration
	network networkFlags
	http    httpFlags
	log     logFlags
}

func (f *coordinatorFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.slots, "slots", defaultSlots(), "evaluate `N` points at once on this machine; 0 uses remote nodes only")
	flags.DurationVar(&f.grace, "grace", 25*time.Second, "how long to wait for running evaluations after SIGTERM")
	f.network.register(flags)
	f.http.registerWithPage(flags)
	f.log.register(cmd)
}

// A coordinator wires a study, a store and the network to the engine.
type coordinator struct {
	cmd     *cobra.Command
	flags   *coordinatorFlags
	study   *study.Study
	dir     string
	display *progress.Display
	logger  *zap.Logger
	model   work.Model
	author  appendix.Author
	events  *engine.Events
	fleet   *fleet.Fleet
	http    *dashboard.Server

	store *store.Writer
	run   record.Run
	// rebuild is as in engine.Config.
	rebuild bool
	// finished is set once the run needs its nodes no more.
	finished bool
}

func newCoordinator(cmd *cobra.Command, flags *coordinatorFlags, parsed *study.Study, dir string) (*coordinator, error) {
	if flags.slots < 0 || flags.slots > wire.MaxSlots {
		return nil, usageError(fmt.Errorf("--slots is %d; give from 0 to %d", flags.slots, wire.MaxSlots))
	}
	if flags.slots == 0 && !flags.network.requested() {
		return nil, usageError(errors.New("--slots 0 leaves nothing to evaluate points; add --listen HOST:PORT so that nodes can join"))
	}
	c := &coordinator{cmd: cmd, flags: flags, study: parsed, dir: dir, events: engine.NewEvents()}
	c.display = progress.New(os.Stderr, flags.log.format != "json")
	var err error
	if c.logger, err = flags.log.logger(c.display); err != nil {
		return nil, usageError(err)
	}
	if c.http, err = flags.http.listen(c.logger); err != nil {
		return nil, err
	}
	flags.network.network.ForgetFinishedRun() // first, since a model can take minutes to open
	parsed.Evaluator.Host.Slots = flags.slots
	if c.model, err = openModel(parsed, c.logger); err != nil {
		return nil, err
	}
	c.author, _ = study.ProblemOf(c.model).(appendix.Author)
	return c, nil
}

// openError tells a model that cannot start, which is a failed run, from a bad study.
func openError(err error) error {
	if errors.Is(err, work.ErrCannotStart) {
		return err
	}
	return usageError(err)
}

// adoptStudy takes the run's settings from the study, and checks that the
// algorithm can take the problem.
func (c *coordinator) adoptStudy() error {
	source := c.study.Source
	c.run.StudyPath, c.run.StudyDir, c.run.StudyText, c.run.Overrides = source.Path, source.Dir, source.Text, source.Overrides
	c.run.StudyFromRun = pathFrom(c.dir, source.Path)
	c.run.Spec, c.run.Algorithm, c.run.Budget = c.model.Spec(), c.study.AlgorithmName, c.study.Stop.Evaluations
	if c.study.Seed != nil {
		c.run.Seed = *c.study.Seed
	}
	_, err := c.study.Factory()(algorithms.Setup{Spec: c.run.Spec, Seed: c.run.Seed, Budget: c.run.Budget})
	return usageError(err)
}

// connect starts to look for nodes, if any were asked for or are remembered.
func (c *coordinator) connect(known []work.Node) error {
	network, err := c.flags.network.config()
	if err != nil {
		return usageError(err)
	}
	if !c.flags.network.requested() && len(known) == 0 {
		return nil
	}
	c.fleet, err = fleet.Start(fleet.Config{
		Network: network, RunID: c.run.ID, Spec: c.run.Spec, Known: known, Logger: c.logger,
	}, c.events.Put)
	return usageError(err)
}

// coordinate runs the engine and reports how the run ended.
func (c *coordinator) coordinate() error {
	if notice := c.store.Notice(); notice != "" {
		c.logger.Warn(notice)
	}
	if err := appendix.Remove(c.dir); err != nil {
		c.logger.Warn("the appendix of the earlier result is still there", zap.Error(err))
	}
	config := c.engineConfig()
	c.showLive(&config)
	ctx, drain, stopWatching := watchSignals(c.cmd.Context(), c.flags.grace, c.logger)
	config.Drain = drain
	final, err := engine.Run(ctx, config)
	stopWatching()
	c.display.Clear()
	c.finished = err == nil && final.Reason != record.ReasonInterrupted
	c.stopWork()
	if closeErr := c.store.Close(); err == nil {
		err = closeErr
	}
	if err != nil && final.Reason == record.ReasonModel {
		c.publishFailures()
	}
	switch {
	case errors.Is(err, store.ErrDamaged):
		return err
	case err != nil:
		return fmt.Errorf("%w\nOnce that is mended, carry on with: manyfront resume %s", err, human.ShellWord(c.dir))
	}
	if err := c.summarize(); err != nil {
		return err
	}
	if !c.finished {
		return exitError{fmt.Errorf("interrupted; carry on with: manyfront resume %s", human.ShellWord(c.dir)), exitInterrupted}
	}
	return nil
}

func (c *coordinator) engineConfig() engine.Config {
	config := engine.Config{
		Store: c.store, Dir: c.dir, Run: c.run,
		Factory: c.study.Factory(), Rebuild: c.rebuild,
		Window: c.study.Window, Noisy: !c.study.Cache, Stalled: c.study.Stop.Stalled, Time: c.study.Stop.Time,
		Retries: c.study.Evaluator.Retries, Timeout: c.study.Evaluator.Timeout,
		Model: c.model, Slots: c.flags.slots, InProcess: c.study.Builtin != "",
		Events: c.events, Alone: c.fleet == nil,
		Observe: c.display.Observer(c.run.Budget, c.study.Stop.Time, c.logger), Logger: c.logger,
	}
	if config.Window == 0 && config.InProcess && !c.flags.network.requested() {
		config.Window = engine.DefaultWindow
	}
	fields := []zap.Field{
		zap.String("folder", c.dir), zap.String("algorithm", c.run.Algorithm),
		zap.Uint64("seed", c.run.Seed), zap.Int("slots", config.Slots),
	}
	if config.Window > 0 {
		fields = append(fields, zap.Int("window", config.Window))
	}
	c.logger.Info("running", fields...)
	if config.Window > 0 && config.Window < config.Slots {
		c.logger.Info("the window leaves some slots idle; raise it with --window to use them all")
	}
	if atOnce := cmp.Or(c.study.Window, config.Slots); atOnce > engine.DefaultWindow && c.run.Budget > 0 && 2*atOnce > c.run.Budget {
		c.logger.Info("most of the budget goes out before any result is known; a smaller --window lets the search learn")
	}
	return config
}

func (c *coordinator) summarize() error {
	reader, err := store.Open(c.dir)
	if err != nil {
		return err
	}
	defer reader.Close()
	page, err := report.Read(reader)
	if err != nil {
		return err
	}
	printErr := page.Answer.WriteSummary(c.cmd.OutOrStdout(), reader)
	err = cmp.Or(c.writeAppendix(page.Answer), printErr)
	c.publish(page)
	if errors.Is(err, syscall.EPIPE) {
		return nil // the reader has left, and the run is none the worse
	}
	return err
}

func (c *coordinator) close() {
	c.stopWork()
	if c.http != nil {
		c.http.Close()
	}
}

// stopWork may be called twice.
func (c *coordinator) stopWork() {
	if c.fleet != nil {
		c.fleet.Close(c.finished)
		c.fleet = nil
	}
	if c.model != nil {
		if err := c.model.Close(); err != nil {
			c.logger.Warn("the model did not close cleanly", zap.Error(err))
		}
		c.model = nil
	}
}
