package appendix

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/manyfront/manyfront/internal/text/textfile"
)

const (
	fileName = "appendix.json"
	maxBytes = 64 << 20
)

// Save writes the appendix, and each of its figures, into a run folder.
func (a *Appendix) Save(dir string) error {
	for _, section := range a.Sections {
		for _, figure := range section.Figures {
			if err := os.WriteFile(filepath.Join(dir, figure.File), figure.PNG, 0o666); err != nil {
				return err
			}
		}
	}
	text, err := json.MarshalIndent(a, "", " ")
	if err != nil {
		return err
	}
	// A report may be reading the folder, and must not see half a file.
	return textfile.Replace(filepath.Join(dir, fileName), bytes.NewReader(text))
}

// Load reads the appendix of a run folder. It has no sections if the run has none.
func Load(dir string) (*Appendix, error) {
	a, path := &Appendix{}, filepath.Join(dir, fileName)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return a, nil
	}
	text, err := textfile.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal([]byte(text), a); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w; remove it, or resume the run to write it again", path, err)
	}
	return a, nil
}

// Remove deletes an appendix that further evaluations are about to make untrue.
func Remove(dir string) error {
	if err := os.Remove(filepath.Join(dir, fileName)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
