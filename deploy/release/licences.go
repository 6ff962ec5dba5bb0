package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const licencesPreface = `manyfront contains the work of others, under the licences below. The Go modules are
unchanged, and "go mod download MODULE@VERSION" fetches the source of each.
`

var licenceName = regexp.MustCompile(`(?i)licen[cs]e|^copying|^notice|^patents`)

// A goPackage is the part of `go list -json` that is needed here.
type goPackage struct {
	Dir, ImportPath string
	EmbedFiles      []string
	Module          *struct {
		Path, Version, Dir string
		Main               bool
	}
}

// A component is code from one source, and the folders that may hold its licences.
type component struct {
	root    string
	folders []string
}

// thirdPartyLicences gathers the licences of all that is linked into the program or embedded in it.
func thirdPartyLicences(p platform) ([]byte, error) {
	listing, err := output(p.goCommand("list", "-deps", "-json=Dir,ImportPath,EmbedFiles,Module", program))
	if err != nil {
		return nil, err
	}
	components := componentSet{}
	for decoder := json.NewDecoder(strings.NewReader(listing)); decoder.More(); {
		var pkg goPackage
		if err := decoder.Decode(&pkg); err != nil {
			return nil, err
		}
		components.addPackage(&pkg)
	}
	text := bytes.NewBufferString(licencesPreface)
	for _, name := range slices.Sorted(maps.Keys(components)) {
		if err := components[name].writeLicences(text, name); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

type componentSet map[string]*component

func (s componentSet) addPackage(pkg *goPackage) {
	switch {
	case pkg.Module == nil:
		// The Root that go list gives is another for the packages that Go vendors.
		root := strings.TrimSuffix(pkg.Dir, filepath.FromSlash("/src/"+pkg.ImportPath))
		s.add("Go", root, pkg.Dir)
	case !pkg.Module.Main:
		s.add(pkg.Module.Path+"@"+pkg.Module.Version, pkg.Module.Dir, pkg.Dir)
	default:
		for _, file := range pkg.EmbedFiles {
			if before, after, vendored := strings.Cut(file, "third_party/"); vendored {
				name, _, _ := strings.Cut(after, "/")
				root := filepath.Join(pkg.Dir, before, "third_party", name)
				s.add(name, root, root)
			}
		}
	}
}

// add notes a folder, and those between it and the component's root.
func (s componentSet) add(name, root, folder string) {
	if s[name] == nil {
		s[name] = &component{root: root}
	}
	for ; len(folder) >= len(root) && !slices.Contains(s[name].folders, folder); folder = filepath.Dir(folder) {
		s[name].folders = append(s[name].folders, folder)
	}
}

func (c *component) writeLicences(text *bytes.Buffer, name string) error {
	var paths []string
	for _, folder := range slices.Sorted(slices.Values(c.folders)) {
		found, err := licenceFiles(folder, licenceName.MatchString)
		if err != nil {
			return err
		}
		paths = append(paths, found...)
	}
	if len(paths) == 0 {
		return fmt.Errorf("%s has no licence file in %s, so it cannot be distributed", name, c.root)
	}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		fmt.Fprintf(text, "\n==== %s%s ====\n\n%s", name, filepath.ToSlash(strings.TrimPrefix(path, c.root)), content)
	}
	return nil
}

// licenceFiles lists the files with a wanted name, and all within a folder that has one.
func licenceFiles(folder string, wanted func(name string) bool) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		switch path := filepath.Join(folder, entry.Name()); {
		case !wanted(entry.Name()) || slices.Contains([]string{".go", ".sh"}, filepath.Ext(path)):
		case entry.IsDir():
			within, err := licenceFiles(path, func(string) bool { return true })
			if err != nil {
				return nil, err
			}
			paths = append(paths, within...)
		default:
			paths = append(paths, path)
		}
	}
	return paths, nil
}
