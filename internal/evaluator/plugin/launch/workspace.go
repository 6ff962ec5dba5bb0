package launch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/manyfront/manyfront/internal/evaluator/plugin"
	"github.com/manyfront/manyfront/internal/evaluator/process"
	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/study/options"
)

// A Workspace hands out work folders, inside one private folder that is made on first use.
type Workspace struct {
	parent, studyDir, keep string
	staged                 []stagedItem

	mu      sync.Mutex
	root    string
	unguard func()
	// room is how many more failed folders may stay.
	room int
	// keptBytes is what the failed folders hold, and keepBytes its limit.
	keptBytes, keepBytes int64
}

type stagedItem struct {
	source string
	link   bool
}

func newWorkspace(config *plugin.Config, studyDir string) (*Workspace, error) {
	parent, err := filepath.Abs(cmp.Or(config.WorkDir, os.TempDir()))
	if err != nil {
		return nil, err
	}
	w := &Workspace{parent: parent, studyDir: studyDir, keep: config.Keep, room: config.KeepLimit, keepBytes: int64(min(config.KeepLimitMiB, 1<<30)) << 20}
	if err := w.stage("link", config.Link); err != nil {
		return nil, err
	}
	return w, w.stage("copy", config.Copy)
}

func (w *Workspace) stage(key string, patterns []string) error {
	names := map[string]string{}
	for _, item := range w.staged {
		names[filepath.Base(item.source)] = item.source
	}
	for i, pattern := range patterns {
		sources := w.expand(pattern)
		if len(sources) == 0 {
			return options.Errorf(plugin.ItemKey(key, i), "there is no file or folder %s; a relative path starts at the study's folder", pattern)
		}
		for _, source := range sources {
			name := filepath.Base(source)
			if other, taken := names[name]; taken {
				return options.Errorf(plugin.ItemKey(key, i), "%s and %s would both be %q in the work folder; drop one", other, source, name)
			}
			if inside, err := filepath.Rel(source, w.parent); key == "copy" && err == nil && filepath.IsLocal(inside) {
				return options.Errorf(plugin.ItemKey(key, i), "%s holds the work folders, so it cannot be copied into them; set work_dir elsewhere", source)
			}
			names[name] = source
			w.staged = append(w.staged, stagedItem{source, key == "link"})
		}
	}
	return nil
}

// expand matches a pattern, in which the study's own folder is no pattern.
func (w *Workspace) expand(pattern string) []string {
	if _, err := os.Stat(pattern); err == nil {
		return []string{filepath.Clean(pattern)}
	}
	inside, err := filepath.Rel(w.studyDir, pattern)
	if err != nil || !filepath.IsLocal(inside) {
		matches, _ := filepath.Glob(pattern)
		return matches
	}
	matches, _ := fs.Glob(os.DirFS(w.studyDir), filepath.ToSlash(inside))
	for i, match := range matches {
		matches[i] = filepath.Join(w.studyDir, match)
	}
	return matches
}

// RefuseOverwrite guards the user's files: writing to a link changes its source,
// and an output that was copied in would be read as if the model had written it.
func (w *Workspace) RefuseOverwrite(key, name string) error {
	if !filepath.IsLocal(name) {
		return options.Errorf(key, "%q is not inside the work folder; give a relative name without ..", name)
	}
	for _, item := range w.staged {
		base, clean := filepath.Base(item.source), filepath.Clean(name)
		if clean == base || item.link && strings.HasPrefix(clean, base+string(filepath.Separator)) {
			return options.Errorf(key, "%q is written anew for each point, but link or copy brings in %s; remove it there", name, item.source)
		}
	}
	return nil
}

func (w *Workspace) ensureRoot() (string, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	// Cleaners of temporary folders remove idle ones.
	if _, err := os.Stat(w.root); err == nil {
		return w.root, nil
	}
	if err := os.MkdirAll(w.parent, 0o755); err != nil {
		return "", err
	}
	root, err := os.MkdirTemp(w.parent, "manyfront-work-")
	if err == nil {
		w.root, w.unguard = root, process.RemoveAtExitIfEmpty(root)
	}
	return root, err
}

// A Folder is where one process works.
type Folder struct {
	Path    string
	owner   *Workspace
	unguard func()
	kept    bool
}

// NewFolder makes a folder that holds the linked and copied files.
func (w *Workspace) NewFolder(name string) (*Folder, error) {
	f := &Folder{owner: w, kept: w.keep == "all", unguard: func() {}}
	root, err := w.ensureRoot()
	if err == nil {
		f.Path, err = os.MkdirTemp(root, name+"-")
	}
	if err != nil {
		return nil, CannotStart("no work folder can be made: %w; free some space, or set evaluator.work_dir", err)
	}
	if !f.kept {
		f.unguard = process.RemoveAtExit(f.Path)
	}
	for _, item := range w.staged {
		if err := item.place(filepath.Join(f.Path, filepath.Base(item.source))); err != nil {
			f.Close()
			return nil, CannotStart("filling the work folder: %w", err)
		}
	}
	return f, nil
}

func (item stagedItem) place(target string) error {
	if item.link {
		// Windows lets few users make links.
		if err := os.Symlink(item.source, target); err == nil || runtime.GOOS != "windows" {
			return err
		}
	}
	source, err := os.Open(item.source)
	if err != nil {
		return err
	}
	defer source.Close()
	info, err := source.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return os.CopyFS(target, os.DirFS(item.source))
	}
	file, err := os.OpenFile(target, os.O_CREATE|os.O_EXCL|os.O_WRONLY, info.Mode().Perm()|0o200)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, source)
	return errors.Join(err, file.Close())
}

// Write makes a file in the folder.
func (f *Folder) Write(name, text string, mode fs.FileMode) error {
	path := filepath.Join(f.Path, name)
	err := os.MkdirAll(filepath.Dir(path), 0o755)
	if err == nil {
		err = os.WriteFile(path, []byte(text), mode)
	}
	if err != nil {
		return CannotStart("%w; free some space, or set evaluator.work_dir", err)
	}
	return nil
}

// Record leaves a note of an attempt in a folder that stays.
func (f *Folder) Record(verdict, sent, log string) {
	// A note that cannot be written must not change the outcome.
	_ = f.Write(collected.LogName, fmt.Sprintf("%s\n\n--- sent\n%s\n--- output\n%s", verdict, sent, log), 0o644)
}

// keepFailed keeps the folder, if the policy allows, and reports whether it stays.
func (f *Folder) keepFailed() bool {
	w := f.owner
	w.mu.Lock()
	defer w.mu.Unlock()
	if !f.kept && w.keep == "failed" && w.room > 0 {
		f.kept = true
		w.room--
		f.unguard()
	}
	return f.kept
}

// Kept reports whether the folder stays.
func (f *Folder) Kept() bool {
	f.owner.mu.Lock()
	defer f.owner.mu.Unlock()
	return f.kept
}

// Close removes the folder, unless it stays.
func (f *Folder) Close() {
	if !f.Kept() {
		_ = os.RemoveAll(f.Path) // what the model made undeletable stays
		f.unguard()
	} else if f.owner.keep == "failed" {
		f.trim()
	}
}

// Close removes the private folder, unless folders in it were kept.
func (w *Workspace) Close() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.root != "" {
		_ = os.Remove(w.root) // it fails where folders were kept
		w.unguard()
	}
}
