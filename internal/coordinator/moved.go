package coordinator

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/manyfront/manyfront/internal/run/record"
	"github.com/manyfront/manyfront/internal/study"
)

// pathFrom returns the absolute path target as seen from dir, or "" if there is no such way.
func pathFrom(dir, target string) string {
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return ""
	}
	relative, _ := filepath.Rel(absolute, target)
	return filepath.ToSlash(relative)
}

// followStudy finds a study that has moved together with the run in dir.
func followStudy(run *record.Run, dir string) {
	if run.StudyFromRun == "" || !isGone(run.StudyPath) {
		return
	}
	path, err := filepath.Abs(filepath.Join(dir, run.StudyFromRun))
	if err != nil {
		return
	}
	// Another study of the same name would bring another model.
	if present, err := study.Read(path, nil); err == nil && (present.Text == run.StudyText || isGone(run.StudyDir)) {
		run.StudyPath, run.StudyDir = present.Path, present.Dir
	}
}

func isGone(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
