package main

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/scheduler"
	"github.com/manyfront/manyfront/internal/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/wire"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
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
		Args: cobra.ExactArgs(1),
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
	writer, err := store.Resume(dir)
	if errors.Is(err, store.ErrNoRun) {
		return usageError(err)
	} else if err != nil {
		return err
	}
	defer writer.Close()
	before, err := readEarlierRun(writer)
	if err != nil {
		return err
	}
	if before.run.StudyText == "" && len(before.run.Overrides) == 0 {
		return usageError(fmt.Errorf("%s was written by a Go program and holds no study; run that program again to continue it", dir))
	}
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
	c.store, c.run = writer, before.run
	if err := c.adoptStudy(); err != nil {
		return err
	}
	if err := before.checkContinues(c); err != nil {
		return usageError(err)
	}
	c.rebuild = c.run.Algorithm != before.run.Algorithm || c.run.Seed != before.run.Seed ||
		changesAlgorithm(before.run.Overrides, source.Overrides)
	if c.rebuild {
		c.logger.Info("the algorithm's settings have changed, so it starts from the stored evaluations")
	}
	if err := c.connect(before.knownNodes(flags.network.requested())); err != nil {
		return err
	}
	return c.coordinate()
}

// earlierRun is what a run folder held before this resume.
type earlierRun struct {
	run      store.Run
	progress store.Progress
	nodes    []store.Node
}

func readEarlierRun(writer *store.Writer) (before earlierRun, err error) {
	if before.run, err = writer.Run(); err != nil {
		return before, err
	}
	if before.progress, err = writer.Progress(); err != nil {
		return before, err
	}
	before.nodes, err = writer.Nodes()
	return before, err
}

// source returns the stored study. After a broken model it takes the study
// file's present text, and reports whether that differs.
func (b *earlierRun) source() (source study.Source, mended bool) {
	source = study.Source{Path: b.run.StudyPath, Dir: b.run.StudyDir, Text: b.run.StudyText, Overrides: b.run.Overrides}
	if b.progress.Reason == store.ReasonModel && source.Path != "" {
		if present, err := study.Read(source.Path, nil); err == nil && present.Text != source.Text {
			source.Text = present.Text
			return source, true
		}
	}
	return source, false
}

// checkContinues refuses settings under which the stored evaluations would be wrong.
func (b *earlierRun) checkContinues(c *coordinator) error {
	if used := b.progress.OK + b.progress.Failed + b.progress.Pending; c.run.Budget > 0 && c.run.Budget < used {
		return fmt.Errorf("the run has already begun %d evaluations; --evaluations is the total, so give at least that", used)
	}
	was, now := b.run.Spec, c.run.Spec
	if c.study.Builtin == "" && !reflect.DeepEqual(was.Identity, now.Identity) {
		// Users mend their own models, and only they can tell whether that changes outcomes.
		c.logger.Warn("the model has changed since the run began; the stored outcomes are kept",
			zap.Strings("differences", differences(was, now)))
		was.Identity, was.Name = now.Identity, now.Name
	}
	if changes := differences(was, now); len(changes) > 0 {
		return fmt.Errorf("the problem is no longer the one in %s: %s; undo the change, or begin a new run with start_from",
			c.dir, strings.Join(changes, "; "))
	}
	return nil
}

func differences(was, now problems.Spec) []string {
	return wire.Differences(was, now, "the run", "this study")
}

// knownNodes lists the remote nodes that may still hold work of the run, and if
// idle is set the others that were connected too.
func (b *earlierRun) knownNodes(idle bool) []work.Node {
	var known []work.Node
	for _, node := range b.nodes {
		if node.Address != "" && (node.Running > 0 || idle && scheduler.WasConnected(&node)) {
			known = append(known, node.Node)
		}
	}
	return known
}

// changesAlgorithm reports whether a new override sets an option of the algorithm.
// One that was given before does not count, so a requeued job can repeat its flags.
func changesAlgorithm(earlier, present []string) bool {
	return slices.ContainsFunc(present, func(override string) bool {
		return !slices.Contains(earlier, override) && !strings.HasPrefix(override, "algorithm.name=") &&
			(strings.HasPrefix(override, "algorithm") || strings.HasPrefix(override, "alternatives"))
	})
}
