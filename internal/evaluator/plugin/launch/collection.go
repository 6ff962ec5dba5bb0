package launch

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"go.uber.org/zap"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/work"
	"github.com/manyfront/manyfront/problems"
)

const (
	// noteBytes is the room that a full log leaves for the notes on what was not collected.
	noteBytes = 64 << 10
	mostNotes = 20
)

// taken is the time given to a file that was collected from a folder which lasts. Writing the
// file changes that time, however coarse the filesystem's clock is.
var taken = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

// A Collection makes the bundle of one attempt. A nil one collects nothing.
type Collection struct {
	launcher   *Launcher
	dir        string
	spec       *problems.Spec
	bundle     *collected.Bundle
	transcript *Transcript
	notes      []string
	lasting    bool

	log     *os.File
	logRoom int
}

// Collects reports whether the files of a task are wanted.
func (l *Launcher) Collects(task work.Task) bool { return len(l.Collect) > 0 && task.Files != "" }

// BeginCollection keeps all that the transcript holds and is given. Without a transcript,
// the log is the one that the model writes in its work folder.
func (l *Launcher) BeginCollection(spec *problems.Spec, task work.Task, transcript *Transcript) *Collection {
	if !l.Collects(task) {
		return nil
	}
	c := &Collection{launcher: l, spec: spec, dir: task.Files, transcript: transcript, logRoom: collected.MaxLogBytes - noteBytes}
	_ = os.RemoveAll(c.dir) // a point is asked again of a process that had just retired
	var err error
	if c.bundle, err = collected.NewBundle(c.dir); err == nil {
		if c.log, err = os.Create(filepath.Join(c.dir, collected.LogName)); err != nil {
			_ = c.bundle.Close()
		}
	}
	if err != nil {
		// An outcome is worth more than its files.
		l.Host.Log().Warn("the files of an evaluation cannot be collected", zap.Uint64("id", task.ID), zap.Error(err))
		return nil
	}
	if transcript != nil {
		transcript.copyTo(c.write)
	}
	return c
}

func (c *Collection) write(data []byte) {
	if c.logRoom == 0 {
		return
	}
	n, err := c.log.Write(data[:min(len(data), c.logRoom)])
	if c.logRoom -= n; err != nil || c.logRoom == 0 {
		c.logRoom = 0
		c.notes = append(c.notes, fmt.Sprintf("the log is cut short: the disk is full, or it has reached %d MiB", collected.MaxLogBytes>>20))
	}
}

// Finish takes the files from the work folder, unless the attempt was cancelled or its error
// says nothing of the design.
func (c *Collection) Finish(ctx context.Context, in *Folder, outcome problems.Outcome, attemptErr error) {
	if c == nil {
		return
	}
	if c.transcript != nil {
		c.transcript.copyTo(nil)
	}
	unwanted := attemptErr != nil && errors.Is(ctx.Err(), context.Canceled) ||
		errors.Is(attemptErr, work.ErrLater) || errors.Is(attemptErr, work.ErrCannotStart)
	if !unwanted {
		if c.transcript == nil {
			c.takeLog(in)
		}
		// A model may give up on a design that violates a constraint, before it has written anything.
		violated := len(outcome.Constraints) == len(c.spec.Constraints) && c.spec.Violation(outcome.Constraints) > 0
		c.takeFiles(in, attemptErr == nil && !violated)
		c.writeNotes()
	}
	_ = errors.Join(c.log.Sync(), c.log.Close(), c.bundle.Close()) // the files that count were checked one by one
	if unwanted {
		_ = os.RemoveAll(c.dir)
	}
}

// FinishInLasting is Finish for a work folder that serves further attempts. It takes only
// what was written since the last.
func (c *Collection) FinishInLasting(ctx context.Context, in *Folder, outcome problems.Outcome, attemptErr error) {
	if c != nil {
		c.lasting = true
		c.Finish(ctx, in, outcome, attemptErr)
	}
}

func (c *Collection) takeLog(in *Folder) {
	source, err := collected.Open(in.Path, collected.LogName)
	if err != nil {
		return
	}
	defer source.Close()
	buffer := make([]byte, 1<<16)
	for err == nil && c.logRoom > 0 {
		var n int
		n, err = source.Read(buffer)
		c.write(buffer[:n])
	}
}

func (c *Collection) takeFiles(in *Folder, expected bool) {
	root, err := os.OpenRoot(in.Path)
	if err != nil {
		c.notes = append(c.notes, "no file is collected: "+err.Error())
		return
	}
	defer root.Close()
	seen := map[string]bool{collected.LogName: true}
	for _, item := range in.owner.staged {
		seen[filepath.Base(item.source)] = item.link
	}
	for _, pattern := range c.launcher.Collect {
		matches, _ := fs.Glob(root.FS(), plugin.CollectPattern(pattern)) // the study has checked the pattern
		if expected && pattern != collected.LogName && c.launcher.warned.neverMatches(pattern, len(matches) > 0) {
			c.notes = append(c.notes, fmt.Sprintf("nothing in the work folder matches %q", pattern))
		}
		for _, match := range matches {
			if !c.takeTree(root, match, seen) {
				return
			}
		}
	}
}

// takeTree takes a file, or all below a folder. It reports whether the bundle has room for more.
func (c *Collection) takeTree(root *os.Root, top string, seen map[string]bool) (room bool) {
	if seen[top] {
		return true
	}
	return nil == fs.WalkDir(root.FS(), top, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.IsDir() || seen[name]) {
			return nil
		}
		if seen[name] = true; err == nil {
			err = c.take(root, name)
		}
		if errors.Is(err, collected.ErrTooMany) {
			c.notes = append(c.notes, fmt.Sprintf("%q and the files after it are not collected: %v", name, err))
			return err
		} else if err != nil && len(c.notes) < mostNotes {
			c.notes = append(c.notes, fmt.Sprintf("%.300q is not collected: %.300s", name, err))
		}
		return nil
	})
}

func (c *Collection) take(root *os.Root, name string) error {
	source, err := collected.Open(root.Name(), name)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil || c.lasting && info.ModTime().Equal(taken) {
		return err
	}
	if err := c.bundle.Add(collected.File{Name: name, Size: info.Size()}, source); err != nil || !c.lasting {
		return err
	}
	return root.Chtimes(name, time.Time{}, taken)
}

// writeNotes ends the log with what was left out, and warns of each such thing once.
func (c *Collection) writeNotes() {
	if len(c.notes) == 0 {
		return
	}
	_, _ = fmt.Fprintf(c.log, "\n--- evaluator.collect\n%s\n", strings.Join(c.notes, "\n")) // the warning follows in any case
	for _, note := range c.notes {
		if c.launcher.warned.add(note) {
			c.launcher.Host.Log().Warn("evaluator.collect: " + note)
		}
	}
}

// warnings remembers the first few that were given.
type warnings struct {
	mu    sync.Mutex
	given []string
	// misses counts the attempts in which a pattern found nothing, or is -1 once it has found something.
	misses map[string]int
}

// neverMatches lets a few attempts pass, since a model need not write every file for every design.
func (w *warnings) neverMatches(pattern string, matches bool) bool {
	const patience = 3
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.misses == nil {
		w.misses = map[string]int{}
	}
	if matches {
		w.misses[pattern] = -1
	} else if w.misses[pattern] >= 0 {
		w.misses[pattern]++
	}
	return w.misses[pattern] >= patience
}

func (w *warnings) add(text string) (isNew bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if len(w.given) == mostNotes || slices.Contains(w.given, text) {
		return false
	}
	w.given = append(w.given, text)
	return true
}
