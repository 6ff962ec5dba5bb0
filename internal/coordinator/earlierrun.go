package coordinator

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/manyfront/manyfront/internal/coordinator/scheduler"
	"github.com/manyfront/manyfront/internal/coordinator/steering"
	"github.com/manyfront/manyfront/internal/evaluator/plugin/launch"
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
	run      record.Run
	progress record.Progress
	nodes    []record.Node
	lastID   uint64
	// onlyGoalChanged lets the algorithm keep its state, since it knows nothing of slack and by.
	onlyGoalChanged bool
}

// openEarlierRun takes the folder for this coordinator, and reads it.
func (c *Coordinator) openEarlierRun() (before *earlierRun, err error) {
	if c.store, err = store.Resume(c.host.Dir); errors.Is(err, store.ErrNoRun) {
		return nil, refusal(err)
	} else if err != nil {
		return nil, err
	}
	before = &earlierRun{}
	if before.run, err = c.store.Run(); err != nil {
		return nil, err
	}
	if before.progress, err = c.store.Progress(); err != nil {
		return nil, err
	}
	if before.lastID, err = c.store.LastID(); err != nil {
		return nil, err
	}
	before.nodes, err = c.store.Nodes()
	return before, err
}

func (b *earlierRun) checkHoldsStudy(dir string) error {
	if _, holdsStudy := steering.SourceOf(&b.run); !holdsStudy {
		return fmt.Errorf("%s was written by a Go program and holds no study; run that program again to continue it", dir)
	}
	return nil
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
	source, _ = steering.SourceOf(&b.run)
	if b.progress.Reason == record.ReasonModel && source.Path != "" {
		if present, err := study.Read(source.Path, nil); err == nil && present.Text != source.Text {
			source.Text = present.Text
			return source, true
		}
	}
	return source, false
}

// checkContinues refuses settings under which the stored evaluations would be wrong.
func (b *earlierRun) checkContinues(c *Coordinator) error {
	was, now := b.run.Spec, c.run.Spec
	if c.study.Program != nil {
		// A program's algorithm cannot be compared, so its seed stands for it.
		if b.run.Seed != c.run.Seed || len(differences(was, now)) > 0 {
			return fmt.Errorf("%s holds a run of another problem or seed; choose another folder", c.host.Dir)
		}
		return nil
	}
	if used := b.run.Begun(b.lastID); c.run.Budget > 0 && c.run.Budget < used {
		return fmt.Errorf("the run has already begun %d evaluations; --evaluations is the total, so give at least that", used)
	}
	if c.study.Builtin == "" && !reflect.DeepEqual(was.Identity, now.Identity) {
		if lost := launch.LostScripts(was.Identity, now.Identity); lost != nil {
			return fmt.Errorf("the model's %s is no longer in %s; put it back, or give the study's new place: manyfront run STUDY --out %s --resume",
				strings.Join(lost, ", "), c.run.StudyDir, human.ShellWord(c.host.Dir))
		}
		was.Identity, was.Name = now.Identity, now.Name
	}
	if changes := differences(was, now); len(changes) > 0 {
		return fmt.Errorf("the problem is no longer the one in %s: %s; undo the change, or begin a new run with start_from",
			c.host.Dir, strings.Join(changes, "; "))
	}
	b.noteModelChange(c)
	return nil
}

// compareStudies acts on the keys whose change a resume has to know of.
func (b *earlierRun) compareStudies(c *Coordinator) error {
	now := c.study
	if now.Program != nil {
		return nil
	}
	was, err := study.Parse(study.Source{Path: now.Source.Path, Dir: now.Source.Dir, Text: b.run.StudyText, Overrides: b.run.Overrides})
	if err != nil {
		was = &study.Study{} // a Go program began the run
	}
	if now.StartFrom != "" && now.StartFrom != was.StartFrom {
		return fmt.Errorf("start_from counts only when a run begins, and %s has begun; to bring in those designs, use: manyfront add %s %s",
			c.host.Dir, human.ShellWord(c.host.Dir), human.ShellWord(now.StartFrom))
	}
	c.rebuild = err == nil && now.Noisy != was.Noisy
	b.onlyGoalChanged = now.DiffersOnlyInGoal(was)
	c.keepFailures = now.Stop.InitialFailures > was.Stop.InitialFailures
	c.unmended = now.Source.Text == b.run.StudyText && slices.Equal(now.Source.Overrides, b.run.Overrides) &&
		reflect.DeepEqual(b.run.Spec.Identity, c.run.Spec.Identity)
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

func (b *earlierRun) changesAlgorithm(c *Coordinator) bool {
	was, now := &b.run, &c.run
	return was.Algorithm != now.Algorithm || was.Seed != now.Seed ||
		!b.onlyGoalChanged && !reflect.DeepEqual(algorithmSettings(was), algorithmSettings(now))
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
