package launch

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The bounds on the search for a model's files.
const (
	maxSources     = 1000
	maxScriptBytes = 1 << 20
	maxProbes      = 50_000
	// Of a larger file, this much is read at each end.
	digestEndBytes = 32 << 20
)

var (
	// Interpreters and launchers differ between machines that give the same outcomes.
	launcherName = regexp.MustCompile(`^(?i)((ba|da|z|k|c|tc|fi|pw)?sh|cmd|powershell|python[\d.]*w?|py|pypy[\d.]*|uv|conda|perl|ruby|node|npx|deno|bun|java|julia|` +
		`rscript|r|lua|php|tclsh|octave|go|[gm]?awk|env|nice|time|timeout|mpirun|mpiexec|srun|docker|podman|apptainer|singularity|ssh|manyfront)(\.exe)?$`)
	systemFolder = regexp.MustCompile(`^(/usr)?/(s?bin|lib\w*|share)/|^/(dev|proc|sys|etc)/`)
	importLine   = regexp.MustCompile(`.*(import|require|include|using|\buse\b|\bfrom\b).*`)
	pathWord     = regexp.MustCompile(`[\pL\d_./+-]+`)

	libraryExtensions  = strings.Fields(".so .dylib .dll .pyd .jar .exe .wasm .fmu")
	settingsExtensions = strings.Fields(".cfg .conf .ini .json .toml .yaml .yml")
)

// A sourceSearch finds the files that make up a model: those that the study names, and the
// code that those name in turn. It passes over data that a script names, which may be its own log.
type sourceSearch struct {
	studyDir string
	// folders are searched for what a script names, after its own.
	folders, path []string
	// found gives the path for each name.
	found  map[string]string
	probed map[string]bool
	// unread lists the scripts that have yet to be searched.
	unread []string
}

// findSources returns the model's files, under names that are the same on every machine.
func (l *Launcher) findSources() map[string]string {
	s := &sourceSearch{
		studyDir: l.Dir, folders: []string{l.Dir}, path: filepath.SplitList(l.Getenv("PATH", 0)),
		found: map[string]string{}, probed: map[string]bool{},
	}
	for _, item := range l.Workspace.staged {
		if !s.addIf(item.source, func(string) bool { return true }) {
			s.addCodeIn(item.source)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.Env)) {
		for _, path := range filepath.SplitList(l.Getenv(name, 0)) {
			if filepath.IsAbs(path) && name != "PATH" && !s.addIf(path, isCode) && strings.HasSuffix(name, "PATH") {
				s.folders = append(s.folders, path)
			}
		}
	}
	for i, arg := range l.ArgsFor(0) {
		if program, err := exec.LookPath(arg); i == 0 && err == nil && !launcherName.MatchString(filepath.Base(arg)) {
			arg = program
		}
		_, value, _ := strings.Cut(arg, "=")
		for _, path := range []string{arg, value} {
			if filepath.IsAbs(path) && (i == 0 || !systemFolder.MatchString(path)) {
				s.addIf(path, func(path string) bool { return isCode(path) || hasExtension(path, settingsExtensions) })
			}
		}
		// An argument can be a script itself, or name a module or a program.
		s.searchText(arg, l.Dir, true)
		if i > 0 && (l.Command[i-1] == "-m" || importLine.MatchString(arg)) {
			s.searchModules(arg, l.Dir, ".py")
		}
	}
	for ; len(s.unread) > 0; s.unread = s.unread[1:] {
		script := s.unread[0]
		text := string(readHead(script, maxScriptBytes))
		firstLine, _, _ := strings.Cut(text, "\n")
		extension := filepath.Ext(script)
		if strings.Contains(firstLine, "python") {
			extension = ".py"
		}
		s.searchText(text, filepath.Dir(script), strings.HasSuffix(extension, "sh") || strings.HasSuffix(strings.TrimSpace(firstLine), "sh"))
		if extension != ".m" { // MATLAB calls a file by its name alone
			text = strings.Join(importLine.FindAllString(text, -1), "\n")
		}
		s.searchModules(text, filepath.Dir(script), extension)
	}
	return s.found
}

func wordsOf(text string) []string {
	return slices.Compact(slices.Sorted(slices.Values(pathWord.FindAllString(text, -1))))
}

// searchText adds the code that the words of a script in dir name as files.
func (s *sourceSearch) searchText(text, dir string, isShell bool) {
	for _, word := range wordsOf(text) {
		if filepath.IsAbs(word) && !systemFolder.MatchString(word) {
			s.addIf(word, isCode)
		}
		_, afterVariable, _ := strings.Cut(word, "/") // as in "$here/lib.sh"
		for _, folder := range slices.Concat([]string{dir}, s.folders) {
			s.addIf(filepath.Join(folder, word), isCode)
			s.addIf(filepath.Join(folder, afterVariable), isCode)
		}
		for _, folder := range s.path {
			if isShell && filepath.IsAbs(folder) && !systemFolder.MatchString(folder+"/") && !strings.Contains(word, "/") {
				s.addIf(filepath.Join(folder, word), isCode)
			}
		}
	}
}

// searchModules adds the code that the words name as modules, whose files have that extension.
func (s *sourceSearch) searchModules(text, dir, extension string) {
	for _, word := range wordsOf(text) {
		module := strings.ReplaceAll(strings.Trim(word, "."), ".", "/")
		top, _, _ := strings.Cut(module, "/")
		for _, folder := range slices.Concat([]string{dir}, s.folders) {
			s.addIf(filepath.Join(folder, word+extension), isCode)
			s.addIf(filepath.Join(folder, module+extension), isCode)
			// A Python package is a folder of code, with or without __init__.py.
			if root := filepath.Join(folder, top); extension == ".py" && top != "" && !s.probed[root+"/"] {
				s.probed[root+"/"] = true
				walkFiles(root, func(path string) {
					s.addIf(path, func(path string) bool { return hasExtension(path, []string{".py", ".so", ".pyd"}) })
				})
			}
		}
	}
}

// addIf reports whether path is a file that it has not met before, and that is wanted.
func (s *sourceSearch) addIf(path string, wanted func(string) bool) bool {
	if s.probed[path] || len(s.probed) >= maxProbes || len(s.found) >= maxSources {
		return false
	}
	info, err := os.Stat(path)
	if err == nil && info.IsDir() {
		return false
	}
	s.probed[path] = true
	if err != nil || !info.Mode().IsRegular() || launcherName.MatchString(filepath.Base(path)) || !wanted(path) {
		return false
	}
	name, err := filepath.Rel(s.studyDir, path)
	if err != nil || !filepath.IsLocal(name) {
		name = filepath.Base(path)
	}
	for name = filepath.ToSlash(name); s.found[name] != ""; {
		name += "'"
	}
	if s.found[name] = path; isScript(path) {
		s.unread = append(s.unread, path)
	}
	return true
}

func (s *sourceSearch) addCodeIn(folder string) {
	walkFiles(folder, func(path string) { s.addIf(path, isCode) })
}

// walkFiles visits the first files of a folder, less the hidden ones and caches.
func walkFiles(folder string, visit func(path string)) {
	count := 0
	// The separator makes the walk follow a folder that is itself a link.
	root := folder + string(filepath.Separator)
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return nil
		}
		passed := entry.Name()[0] == '.' || entry.Name() == "__pycache__"
		switch {
		case count >= maxSources:
			return fs.SkipAll
		case passed && entry.IsDir():
			return fs.SkipDir
		case !passed && !entry.IsDir():
			count++
			visit(path)
		}
		return nil
	})
}

func hasExtension(path string, extensions []string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func isProgram(head []byte) bool {
	return slices.ContainsFunc(programMagic, func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) })
}

func isCode(path string) bool {
	return hasExtension(path, libraryExtensions) || isScript(path) || isProgram(readHead(path, 8))
}

// digestData digests the files of a folder that are not code, as an identity does.
func digestData(folder string) string {
	var d digester
	var parts []string
	walkFiles(folder, func(path string) {
		if !isCode(path) {
			parts = append(parts, filepath.ToSlash(strings.TrimPrefix(path, folder)), d.content(path))
		}
	})
	return Digest(parts)
}

// digestFile reads a small file as [portableText], and a large one at its two ends.
func digestFile(path string) string {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return "missing"
	}
	hash := sha256.New()
	if info.Size() <= digestFileBytes {
		hash.Write(portableText(readHead(path, digestFileBytes)))
	} else if file, err := os.Open(path); err == nil {
		defer file.Close()
		tail := max(digestEndBytes, info.Size()-digestEndBytes)
		// What cannot be read is the model's to report.
		_, _ = io.Copy(hash, io.MultiReader(io.NewSectionReader(file, 0, digestEndBytes), io.NewSectionReader(file, tail, digestEndBytes)))
		fmt.Fprint(hash, info.Size())
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:8])
}
