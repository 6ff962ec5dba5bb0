package main

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.uber.org/zap"
	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/run/store"
	"github.com/manyfront/manyfront/internal/study"
	"github.com/manyfront/manyfront/internal/study/specs"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

// earlierRun is what a run folder held before this resume.
type earlierRun struct {
	store    *store.Writer
	run      record.Run
	progress record.Progress
	nodes    []record.Node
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
	case "", record.ReasonInterrupted, record.ReasonModel, record.ReasonError:
		return false
	}
	return source.Text == b.run.StudyText && slices.Equal(source.Overrides, b.run.Overrides)
}

// source returns the stored study. After a broken model it takes the study
// file's present text, and reports whether that differs.
func (b *earlierRun) source() (source study.Source, mended bool) {
	source = study.Source{Path: b.run.StudyPath, Dir: b.run.StudyDir, Text: b.run.StudyText, Overrides: b.run.Overrides}
	if b.progress.Reason == record.ReasonModel && source.Path != "" {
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
		if lost := plugin.LostScripts(was.Identity, now.Identity); lost != nil {
			return fmt.Errorf("the model's %s is no longer in %s; put it back, or give the study's new place: manyfront run STUDY --out %s --resume",
				strings.Join(lost, ", "), c.run.StudyDir, human.ShellWord(c.dir))
		}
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

func changesAlgorithm(was, now *record.Run) bool {
	return was.Algorithm != now.Algorithm || was.Seed != now.Seed ||
		!reflect.DeepEqual(algorithmSettings(was), algorithmSettings(now))
}

// algorithmSettings gathers what the study's text and overrides say of the
// algorithm. An override that is repeated with the same value changes nothing.
func algorithmSettings(run *record.Run) any {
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
