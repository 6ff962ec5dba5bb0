package launch

import (
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/manyfront/manyfront/internal/work"
)

const (
	// Looking for changes takes at most one part in lookShare of the time.
	lookShare = 100
	// Files that did not exist are sought this often, at most.
	searchPeriod = 5 * time.Second
	// A file that is younger than this can change again and keep its time stamp.
	stampGrain = 2 * time.Second
	// More parts than this share one entry, which keeps a version's message small.
	namedParts = 64
)

// versions follows the model's version as its files change.
type versions struct {
	mu sync.Mutex
	// own is what the protocol or the plug-in adds, and fixed what is read only at the start.
	own, fixed map[string]string
	files      map[string]*watchedFile
	current    work.ModelVersion
	// A look checks the known files. A search also finds new ones.
	nextLook, nextSearch time.Time
}

// A watchedFile is a file as it was when it was last read.
type watchedFile struct {
	info   os.FileInfo
	digest string
	// young says that the time stamp does not vouch for the digest.
	young bool
}

func (f *watchedFile) isCurrent(path string) bool {
	info, err := os.Stat(path)
	if err != nil || f.info == nil {
		return err != nil && f.info == nil
	}
	if !os.SameFile(info, f.info) || info.Size() != f.info.Size() || !info.ModTime().Equal(f.info.ModTime()) {
		return false
	}
	if f.young {
		if f.young = isYoung(info); digestFile(path) != f.digest {
			return false
		}
	}
	return true
}

func isYoung(info os.FileInfo) bool { return time.Since(info.ModTime()).Abs() < stampGrain }

// startVersions notes what cannot change while the model is open.
func (l *Launcher) startVersions(own, identity map[string]string) {
	fixed := map[string]string{"protocol": identity["protocol"]}
	if l.Address == "" {
		fixed["command"] = identity["command"]
	}
	if l.ProblemName != "" {
		fixed["problem name"] = l.ProblemName
	}
	for name, value := range l.Env {
		// A value can be a secret, and a path differs from machine to machine.
		fixed["env "+name] = Digest(strings.ReplaceAll(value, l.Dir, studyDirMark))
	}
	for _, input := range l.Inputs {
		fixed[fileKey+input.Name()] = digestFile(input.Template)
	}
	// Models keep caches in linked folders, so only the code in them is watched afterwards.
	for _, item := range l.Workspace.staged {
		if info, err := os.Stat(item.source); err == nil && info.IsDir() {
			fixed["folder "+info.Name()] = digestData(item.source)
		}
	}
	l.versions.own, l.versions.fixed = own, fixed
}

// Version returns the version of the model that a process started now would run.
func (l *Launcher) Version() work.ModelVersion {
	v := &l.versions
	v.mu.Lock()
	defer v.mu.Unlock()
	began := time.Now()
	if began.Before(v.nextLook) {
		return v.current
	}
	unchanged := began.Before(v.nextSearch)
	for path, file := range v.files {
		if !file.isCurrent(path) {
			v.files[path], unchanged = nil, false
		}
	}
	if unchanged {
		// One stall, as of a suspended job, must not blind the watch for long.
		v.nextLook = began.Add(min(lookShare*time.Since(began), time.Duration(len(v.files))*20*time.Millisecond))
	} else {
		sources := l.findSources()
		v.nextSearch = began.Add(max(searchPeriod, min(lookShare*time.Since(began), time.Minute)))
		v.read(sources)
	}
	return v.current
}

// read digests the sources, given by name, that have changed.
func (v *versions) read(sources map[string]string) {
	parts, files := map[string]string{}, map[string]*watchedFile{}
	maps.Copy(parts, v.own)
	maps.Copy(parts, v.fixed)
	var rest []string
	for i, name := range slices.Sorted(maps.Keys(sources)) {
		path := sources[name]
		file := v.files[path]
		if file == nil {
			info, err := os.Stat(path)
			file = &watchedFile{info: info, digest: digestFile(path), young: err == nil && isYoung(info)}
		}
		if files[path] = file; i < namedParts {
			parts[fileKey+name] = file.digest
		} else {
			rest = append(rest, name, file.digest)
		}
	}
	for path := range v.files {
		// Editors and compilers remove a file before they write it again.
		if _, err := os.Stat(path); err != nil && files[path] == nil {
			files[path] = &watchedFile{}
		}
	}
	if rest != nil {
		parts["other files"] = Digest(rest)
	}
	v.files, v.current = files, work.NewModelVersion(parts)
}

// PresentIdentity returns [Launcher.Identity] as the files are now.
func (l *Launcher) PresentIdentity() map[string]string { return l.identity(l.versions.own) }

// Identity returns what decides the outcomes and is the same on every machine,
// added to the entries that the protocol gives. Call it once, before [Launcher.Version].
func (l *Launcher) Identity(own map[string]string) map[string]string {
	identity := l.identity(own)
	l.startVersions(own, identity)
	if l.Host.Opened != nil {
		l.Host.Opened(l)
	}
	return identity
}
