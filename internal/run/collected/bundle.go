// Package collected keeps the files of evaluations: the bundle that one attempt
// leaves, and the folder of a run into which bundles move.
package collected

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

const (
	// MaxFiles and MaxBytes limit one bundle, apart from its log.
	MaxFiles = 200
	MaxBytes = 1 << 30
	// MaxLogBytes limits the log.
	MaxLogBytes = 256 << 20
	// LogName is the file that holds what the model printed.
	LogName = "manyfront.log"

	maxNameBytes = 240
)

// A File is one of a bundle. Its name has slashes between folders on every system.
type File struct {
	Name string `json:"name"`
	Size int64  `json:"size"`
}

// CheckName refuses a name that could leave its folder on any system, or mislead a reader.
func CheckName(name string) error {
	if !fs.ValidPath(name) || name == "." || !filepath.IsLocal(name) || strings.Contains(name, `\`) {
		return errors.New("its name is no plain path inside the folder")
	}
	odd := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
	if len(name) > maxNameBytes || !utf8.ValidString(name) || strings.ContainsFunc(name, odd) {
		return fmt.Errorf("its name is not one line of at most %d bytes", maxNameBytes)
	}
	return nil
}

// A Bundle is a folder that is being filled, within the limits. It is not for concurrent use.
type Bundle struct {
	root    *os.Root
	folders map[string]bool
	files   int
	bytes   int64
}

// NewBundle makes the folder, which must not be in use.
func NewBundle(dir string) (*Bundle, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	return &Bundle{root: root, folders: map[string]bool{".": true}}, nil
}

// Add writes a file of the stated size through to the disk, or else leaves nothing of it.
func (b *Bundle) Add(file File, content io.Reader) error {
	if err := b.admit(file); err != nil {
		return err
	}
	if err := b.root.MkdirAll(path.Dir(file.Name), 0o777); err != nil {
		return err
	}
	target, err := b.root.OpenFile(file.Name, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o666)
	if err != nil {
		return err
	}
	if _, err = io.CopyN(target, content, file.Size); errors.Is(err, io.EOF) {
		err = errors.New("it became shorter while it was copied")
	} else if err == nil {
		err = target.Sync()
	}
	if err = errors.Join(err, target.Close()); err != nil {
		_ = b.root.Remove(file.Name)
		return err
	}
	for folder := path.Dir(file.Name); !b.folders[folder]; folder = path.Dir(folder) {
		b.folders[folder] = true
	}
	if file.Name != LogName {
		b.files, b.bytes = b.files+1, b.bytes+file.Size
	}
	return nil
}

// ErrTooMany is the error for every file after the last that a bundle takes.
var ErrTooMany = fmt.Errorf("an evaluation keeps at most %d files", MaxFiles)

func (b *Bundle) admit(file File) error {
	switch isLog := file.Name == LogName; {
	case file.Size < 0, isLog && file.Size > MaxLogBytes:
		return fmt.Errorf("its size is given as %d bytes", file.Size)
	case !isLog && b.files == MaxFiles:
		return ErrTooMany
	case !isLog && file.Size > MaxBytes-b.bytes:
		return fmt.Errorf("an evaluation keeps at most %d MiB", MaxBytes>>20)
	}
	return CheckName(file.Name)
}

// Close puts the names of the files on disk too.
func (b *Bundle) Close() error {
	for folder := range b.folders {
		textfile.SyncFolder(filepath.Join(b.root.Name(), filepath.FromSlash(folder)))
	}
	return b.root.Close()
}

// List returns the regular files of a bundle by name, or none if there is no such bundle.
func List(dir string) []File {
	var files []File
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if len(files) > MaxFiles {
			return fs.SkipAll
		}
		if err == nil && entry.Type().IsRegular() && CheckName(name) == nil {
			if info, err := entry.Info(); err == nil {
				files = append(files, File{name, info.Size()})
			}
		}
		return nil
	})
	return files
}

// Open opens a regular file of a bundle, following no link out of it.
func Open(dir, name string) (*os.File, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	// Opening a named pipe would wait for its writer.
	if info, err := root.Stat(name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a regular file")
	}
	return root.Open(name)
}
