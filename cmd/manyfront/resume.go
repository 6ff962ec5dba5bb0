package main

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/scheduler"
	"github.com/manyfront/manyfront/internal/specs"
	"github.com/manyfront/manyfront/internal/store"
	"github.com/manyfront/manyfront/internal/study"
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
	before, err := openEarlierRun(dir)
	if err != nil {
		return err
	}
	defer before.store.Close()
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

// earlierRun is what a run folder held before this resume.
type earlierRun struct {
	store    *store.Writer
	run      store.Run
	progress store.Progress
	nodes    []store.Node
}

func openEarlierRun(dir string) (*earlierRun, error) {
	writer, err := store.Resume(dir)
	if errors.Is(err, store.ErrNoRun) {
		return nil, usageError(err)
	} else if err != nil {
		return nil, err
	}
	before := &earlierRun{store: writer}
	err = before.read()
	if err == nil && before.run.StudyText == "" && len(before.run.Overrides) == 0 {
		err = usageError(fmt.Errorf("%s was written by a Go program and holds no study; run that program again to continue it", dir))
	}
	if err != nil {
		_ = writer.Close()
		return nil, err
	}
	return before, nil
}

func (b *earlierRun) read() (err error) {
	if b.run, err = b.store.Run(); err != nil {
		return err
	}
	if b.progress, err = b.store.Progress(); err != nil {
		return err
	}
	b.nodes, err = b.store.Nodes()
	return err
}

// completes reports whether the run has taken that very study to its end.
func (b *earlierRun) completes(source study.Source) bool {
	switch b.progress.Reason {
	case "", store.ReasonInterrupted, store.ReasonModel, store.ReasonError:
		return false
	}
	return source.Text == b.run.StudyText && slices.Equal(source.Overrides, b.run.Overrides)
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
	return specs.Differences(was, now, "the run", "this study")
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

func changesAlgorithm(was, now *store.Run) bool {
	return was.Algorithm != now.Algorithm || was.Seed != now.Seed ||
		!reflect.DeepEqual(algorithmSettings(was), algorithmSettings(now))
}

// algorithmSettings gathers what the study's text and overrides say of the
// algorithm. An override that is repeated with the same value changes nothing.
func algorithmSettings(run *store.Run) any {
	var settings struct {
		Algorithm, Alternatives any
		overrides               map[string]string
	}
	_ = yaml.Unmarshal([]byte(run.StudyText), &settings) // the text has been parsed before
	settings.overrides = map[string]string{}
	for _, override := range run.Overrides {
		key, value, _ := strings.Cut(override, "=")
		if key != "algorithm.name" && (strings.HasPrefix(key, "algorithm") || strings.HasPrefix(key, "alternatives")) {
			settings.overrides[key] = value
		}
	}
	return settings
}
