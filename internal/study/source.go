package study

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

// A Source is all that is needed to parse a study again, from any folder.
type Source struct {
	// Path names the study file in messages. It is empty where flags alone make the study.
	Path string
	// Dir is where relative paths start.
	Dir  string
	Text string
	// Overrides are "a.b=value", applied in order.
	Overrides []string
}

// Read loads the study file at path, which may be empty, and adds the overrides
// as [Source.With] does.
func Read(path string, overrides []string) (Source, error) {
	if path == "" {
		dir, err := os.Getwd()
		if err != nil {
			return Source{}, err
		}
		return Source{Dir: dir}.With(overrides)
	}
	text, err := textfile.Read(path, maxBytes)
	if err != nil {
		return Source{}, &Error{Err: err}
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return Source{}, err
	}
	return Source{Path: absolute, Dir: filepath.Dir(absolute), Text: text}.With(overrides)
}

// With appends overrides. Relative paths in them start at the working directory,
// and are made absolute so that they mean the same when the run is resumed.
func (s Source) With(overrides []string) (Source, error) { return catalogued().with(s, overrides) }

func (r registry) with(s Source, overrides []string) (Source, error) {
	if len(overrides) == 0 {
		return s, nil
	}
	s.Overrides = slices.Concat(s.Overrides, overrides)
	// Only decoding tells which values are paths.
	study, err := r.parse(s)
	if err != nil {
		return Source{}, err
	}
	for i, override := range study.document.overrides {
		if s.Overrides[i], err = override.text(); err != nil {
			return Source{}, &Error{Override: override.key, Err: err}
		}
	}
	return s, nil
}
