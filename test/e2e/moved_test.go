//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
)

func TestResumeFindsAMovedStudyOrRefuses(t *testing.T) {
	t.Parallel()
	root := t.TempDir()
	in := func(path string) string { return filepath.Join(root, path) }
	move := func(from, to string) {
		if err := os.Rename(in(from), in(to)); err != nil {
			t.Fatal(err)
		}
	}
	harness.WriteFile(t, in("old"), "model.sh", `while read -r x; do echo "$x"; done`)
	study := harness.WriteFile(t, in("old"), "study.yaml", `variables: [{name: x, type: real, min: 0, max: 1}]
objectives: [{name: cost}]
evaluator: {protocol: lines, command: [sh, model.sh]}`)
	harness.Run(t, "run", study, "--out", in("old/runs/first"), "--evaluations", "2")

	move("old", "new")
	harness.Run(t, "resume", in("new/runs/first"), "--evaluations", "4")

	move("new/runs/first", "first")
	move("new", "elsewhere")
	harness.Start(t, "resume", in("first"), "--evaluations", "6").Expect(2).AwaitLog("model.sh is no longer in", "--resume")
	harness.Run(t, "run", in("elsewhere/study.yaml"), "--out", in("first"), "--resume", "--evaluations", "6")
	for _, row := range harness.ExactBudget(t, in("first"), 6) {
		if row.Error != "" {
			t.Error(row.Error)
		}
	}
}
