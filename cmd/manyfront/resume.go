package main

import (
	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/study"
)

func resumeCommand() *cobra.Command {
	var studyFlags studyFlags
	var flags coordinatorFlags
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Continue a stopped or killed run, or extend a finished one",
		Long: "Continue the run in DIR with the study that it holds. No evaluation is paid for again:\n" +
			"work that nodes finished in the meantime is collected from them.\n\n" +
			"After a stop for a broken model the study file is read again, so that it can be mended.",
		Example: "  manyfront resume runs/first\n" +
			"  manyfront resume runs/first --evaluations 10000\n" +
			"  manyfront resume runs/cluster --slots 0 --listen 127.0.0.1:7946",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeRunFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			return resumeRun(cmd, &flags, &studyFlags, args[0])
		},
	}
	studyFlags.registerSet(cmd)
	studyFlags.registerSearch(cmd)
	flags.register(cmd)
	return cmd
}

func resumeRun(cmd *cobra.Command, flags *coordinatorFlags, studyFlags *studyFlags, dir string) error {
	before, err := openEarlierRun(dir)
	if err != nil {
		return err
	}
	defer before.store.Close()
	followStudy(&before.run, dir)
	source, mended := before.source()
	if source, err = source.With(studyFlags.overrides()); err != nil {
		return usageError(err)
	}
	parsed, err := study.Parse(source)
	if err != nil {
		return usageError(err)
	}
	c, err := newCoordinator(cmd, flags, parsed, dir)
	if err != nil {
		return err
	}
	defer c.close()
	if mended {
		c.logger.Info("the study file has changed since the model failed, so the new one is used", zap.String("study", source.Path))
	}
	if err := c.takeOver(before); err != nil {
		return err
	}
	return c.coordinate()
}

// repeatRun is run --resume on a folder that holds a run. The command line gives
// the whole study, as it did the first time.
func repeatRun(cmd *cobra.Command, flags *coordinatorFlags, parsed *study.Study, dir string) error {
	before, err := openEarlierRun(dir)
	if err != nil {
		return err
	}
	defer before.store.Close()
	c, err := newCoordinator(cmd, flags, parsed, dir)
	if err != nil {
		return err
	}
	defer c.close()
	if err := c.takeOver(before); err != nil {
		return err
	}
	if !before.completes(parsed.Source) {
		return c.coordinate()
	}
	// The engine would give a run that has used its stop.time the whole time again.
	c.logger.Info("the run has already finished", zap.String("folder", dir))
	if c.http != nil {
		c.http.ShowRun(dir)
	}
	c.finished = true
	c.stopWork()
	if err := c.store.Close(); err != nil {
		return err
	}
	return c.summarize()
}

// takeOver makes the coordinator continue an earlier run with its own study.
func (c *coordinator) takeOver(before *earlierRun) error {
	c.store, c.run = before.store, before.run
	if err := c.adoptStudy(); err != nil {
		return err
	}
	if err := before.checkContinues(c); err != nil {
		return usageError(err)
	}
	if c.rebuild = changesAlgorithm(&before.run, &c.run); c.rebuild {
		c.logger.Info("the algorithm's settings have changed, so it starts from the stored evaluations")
	}
	return c.connect(before.knownNodes(c.flags.network.requested()))
}
