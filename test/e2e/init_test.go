//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

// The scaffolds that need packages are in the system tests.
func TestInitPrintsCommandsThatWork(t *testing.T) {
	t.Parallel()
	for language, tool := range map[string]string{"python": "python3", "files": "python3", "dakota": "python3", "c": "cc", "go": "go", "shell": "awk"} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			if _, err := exec.LookPath(tool); err != nil {
				t.Skipf("the test needs %s", tool)
			}
			run := harness.FollowInit(t, language, "MANYFRONT_EVALUATIONS=6")
			if count := harness.ExpectBeams(t, run); count != 6 {
				t.Errorf("the run has %d evaluations, want 6", count)
			}
		})
	}
}

func TestInitReplacesNothing(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mine := harness.WriteFile(t, dir, "study.yaml", "mine")
	harness.Start(t, "init", dir).Expect(2).AwaitLog(mine + " exists")
	harness.Start(t, "init", mine).Expect(2).AwaitLog("name a folder")
	harness.Start(t, "init", filepath.Join(dir, "new"), "--language", "fortran").Expect(2).AwaitLog("fortran", "python-sdk")
	entries, _ := os.ReadDir(dir)
	if text, _ := os.ReadFile(mine); string(text) != "mine" || len(entries) != 1 {
		t.Errorf("the folder holds %v, and the study %q", entries, text)
	}
}
