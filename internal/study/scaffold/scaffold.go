// Package scaffold writes a working study and model, copied from the examples.
package scaffold

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/manyfront/manyfront/examples"
)

// A Language is a kind of model. Its name is that of its folder in examples/.
type Language struct {
	Name, Summary string
	// Needs is what must be installed first.
	Needs string
	// Build lists the commands that make the model ready to run.
	Build []string
}

const sdk = "the Python SDK, which pip installs with the command (in a clone of manyfront: pip install .)"

// Languages starts with the default.
var Languages = []Language{
	{Name: "python", Summary: "a script that reads and prints JSON", Needs: "python3"},
	{Name: "python-sdk", Summary: "a Python function that loads once and serves many points", Needs: sdk},
	{Name: "pymoo", Summary: "a pymoo Problem as it is", Needs: "pymoo and " + sdk},
	{
		Name: "typescript", Summary: "a gRPC plug-in, straight from the .proto file", Needs: "Node 20 or later",
		Build: []string{"npm install", "npm run build"},
	},
	{Name: "c", Summary: "a program that answers line by line", Needs: "a C compiler", Build: []string{"cc -O2 -o model model.c"}},
	{Name: "go", Summary: "a program that answers line by line", Needs: "Go", Build: []string{"go build -o model model.go"}},
	{Name: "shell", Summary: "a command that takes arguments and prints values", Needs: "sh and awk"},
	{Name: "files", Summary: "a simulator that reads an input deck and writes a report", Needs: "python3"},
	{Name: "dakota", Summary: "a Dakota analysis driver", Needs: "python3"},
}

// Find returns the language of that name, in any case.
func Find(name string) (Language, error) {
	var names []string
	for _, language := range Languages {
		if strings.EqualFold(language.Name, name) {
			return language, nil
		}
		names = append(names, language.Name)
	}
	return Language{}, fmt.Errorf("there is no model in %q; choose one of %s, and carry its few lines over to your language", name, strings.Join(names, ", "))
}

// Write writes all of the files into dir or none, and returns their names. It replaces nothing.
func (l Language) Write(dir string) ([]string, error) {
	files, err := l.files()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("%w; name a folder that you can write to", err)
	}
	names := slices.Sorted(maps.Keys(files))
	for i, name := range names {
		err := create(filepath.Join(dir, name), files[name])
		if err == nil {
			continue
		}
		for _, written := range names[:i] {
			_ = os.Remove(filepath.Join(dir, written))
		}
		if errors.Is(err, fs.ErrExist) {
			return nil, fmt.Errorf("%s exists, so nothing was written; name another folder, or move that file", filepath.Join(dir, name))
		}
		return nil, err
	}
	return names, nil
}

func (l Language) files() (map[string]string, error) {
	entries, err := fs.ReadDir(examples.Files(), l.Name)
	if err != nil {
		return nil, err
	}
	files := map[string]string{}
	for _, entry := range entries {
		text, err := fs.ReadFile(examples.Files(), path.Join(l.Name, entry.Name()))
		if err != nil {
			return nil, err
		}
		files[entry.Name()] = string(text)
	}
	return files, nil
}

func create(name, text string) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(name)
	}
	return err
}
