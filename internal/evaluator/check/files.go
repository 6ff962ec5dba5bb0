package check

import (
	"fmt"
	"os"

	"github.com/manyfront/manyfront/internal/run/collected"
	"github.com/manyfront/manyfront/internal/text/human"
	"github.com/manyfront/manyfront/internal/work"
)

// placeForFiles returns a folder for the files of one attempt, or "" if the study collects none.
func (c *Checker) placeForFiles() string {
	if len(c.study.Evaluator.Collect) == 0 {
		return ""
	}
	place, err := os.MkdirTemp(c.study.Evaluator.WorkDir, "manyfront-files-")
	if err != nil {
		place, _ = os.MkdirTemp("", "manyfront-files-") // work_dir is made with the first work folder
	}
	return place
}

// takeFiles lists what an attempt has collected, and removes it.
func takeFiles(task work.Task) (listing []string) {
	if task.Files == "" {
		return nil
	}
	for _, file := range collected.List(task.Files) {
		listing = append(listing, fmt.Sprintf("%s (%s)", file.Name, human.Count(int(file.Size), "byte")))
	}
	_ = os.RemoveAll(task.Files) // it is a temporary folder
	return listing
}
