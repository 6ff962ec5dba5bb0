package launch

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// The bounds on the work of comparing a model's files.
const (
	digestFiles     = 1000
	digestBytes     = 64 << 20
	digestFileBytes = 4 << 20
	// More files than this share one entry, which keeps the problem's message small.
	namedDigests = 32
)

// fileKey starts the identity's entry for a file.
const fileKey = "file "

var (
	scriptExtensions = strings.Fields(".awk .bash .bat .cjs .cmd .go .java .jl .js .lua .m .mjs .mts .php .pl .ps1 .py .r .rb .sh .tcl .ts .zsh")
	// How programs start in ELF, Mach-O and PE, which differ from machine to machine.
	programMagic = []string{"\x7fELF", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe\x00\x00\x00\x02", "MZ\x90\x00", "MZx\x00"}
)

// identity must stay as it is released: nodes and run folders are compared by it.
func (l *Launcher) identity(own map[string]string) map[string]string {
	identity := map[string]string{}
	maps.Copy(identity, own)
	identity["protocol"] = string(l.Protocol)
	if l.Address != "" {
		return identity
	}
	d := digester{sums: map[string]string{}}
	words := make([]string, len(l.Command))
	for i, arg := range l.Command {
		words[i] = portable(arg, i == 0)
		if path := l.Args[i]; filepath.IsAbs(path) && !filepath.IsAbs(arg) && !strings.HasPrefix(arg, "~/") && isScript(path) {
			d.add(words[i], path)
		}
	}
	identity["command"] = shorten(fmt.Sprintf("%q", words))
	for _, input := range l.Inputs {
		d.add(input.Name(), input.Template)
	}
	for _, item := range l.Workspace.staged {
		d.add(filepath.Base(item.source), item.source)
	}
	var rest []string
	for i, name := range slices.Sorted(maps.Keys(d.sums)) {
		if i < namedDigests {
			identity[fileKey+name] = d.sums[name]
		} else {
			rest = append(rest, name, d.sums[name])
		}
	}
	if rest != nil {
		identity["other files"] = Digest(rest)
	}
	return identity
}

// LostScripts lists the scripts that were found for the identity was, and that the
// command of the identity now still names, but no longer finds.
func LostScripts(was, now map[string]string) []string {
	var lost []string
	for _, key := range slices.Sorted(maps.Keys(was)) {
		name, isFile := strings.CutPrefix(key, fileKey)
		if isFile && now[key] == "" && was["command"] == now["command"] && strings.Contains(now["command"], strconv.Quote(name)) {
			lost = append(lost, name)
		}
	}
	return lost
}

// portable reduces a path, alone or after "=", to its last element.
func portable(arg string, program bool) string {
	if program {
		return strings.TrimSuffix(filepath.Base(arg), ".exe")
	}
	if option, value, found := strings.Cut(arg, "="); found && filepath.IsAbs(value) {
		return option + "=" + filepath.Base(value)
	}
	if filepath.IsAbs(arg) || strings.HasPrefix(arg, "~/") {
		return filepath.Base(arg)
	}
	return strings.TrimPrefix(strings.TrimPrefix(arg, studyDirMark+"/"), "./")
}

// Digest returns a short hash of the value as it prints.
func Digest(value any) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%v", value))
	return fmt.Sprintf("%x", sum[:8])
}

func shorten(text string) string {
	const most = 160
	if len(text) <= most {
		return text
	}
	return strings.ToValidUTF8(text[:most], "") + "… " + Digest(text)
}

func isScript(path string) bool {
	return slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(path))) || string(readHead(path, 2)) == "#!"
}

// readHead returns nothing of a file that cannot be read; the model will report that.
func readHead(path string, limit int64) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, limit))
	return head
}

type digester struct {
	sums         map[string]string
	files, bytes int
}

// add digests a file or a folder, without the hidden files and caches in it.
func (d *digester) add(name, root string) {
	if target, err := filepath.EvalSymlinks(root); err == nil {
		root = target
	}
	var parts []string
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if d.files >= digestFiles {
			return fs.SkipAll
		}
		if err != nil {
			return nil
		}
		passed := path != root && (entry.Name()[0] == '.' || entry.Name() == "__pycache__")
		if passed && entry.IsDir() {
			return fs.SkipDir
		}
		if !passed && !entry.IsDir() {
			parts = append(parts, filepath.ToSlash(strings.TrimPrefix(path, root)), d.content(path))
		}
		return nil
	})
	d.sums[name] = Digest(parts)
}

func (d *digester) content(path string) string {
	d.files++
	if d.bytes >= digestBytes {
		return ""
	}
	head := readHead(path, digestFileBytes)
	if isProgram(head) {
		return "program"
	}
	var size int64
	if info, err := os.Stat(path); err == nil && info.Size() > digestFileBytes {
		size = info.Size()
	}
	head = portableText(head)
	d.bytes += len(head)
	return fmt.Sprintf("%d %x", size, sha256.Sum256(head))
}

// portableText drops what differs between installations of a script: the form of its
// line ends, and its #! line, where installers write the machine's own path.
func portableText(text []byte) []byte {
	if bytes.HasPrefix(text, []byte("#!")) {
		_, text, _ = bytes.Cut(text, []byte("\n"))
	}
	return bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
}
