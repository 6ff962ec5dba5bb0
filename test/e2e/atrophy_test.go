//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/run/appendix"
	"github.com/manyfront/manyfront/internal/testing/harness"
)

// writeCohort returns the study of a small cohort with one incomplete row.
func writeCohort(t *testing.T, seed string) string {
	dir := t.TempDir()
	harness.Run(t, "cohort", "--out", dir, "--subjects", "24", "--voxel", "6", "--seed", seed)
	table, err := os.ReadFile(filepath.Join(dir, "cohort.csv"))
	if err != nil {
		t.Fatal(err)
	}
	harness.WriteFile(t, dir, "cohort.csv", string(table)+"images/sub-0025.nii.gz,,normal\n")
	return filepath.Join(dir, "study.yaml")
}

func TestAtrophyRunsOnCopiesOfACohortAndIsValidated(t *testing.T) {
	t.Parallel()
	const leftOut = "1 with no age (row 26)"
	c := newCluster(t, writeCohort(t, "1"))
	coordinator := c.run("--algorithm", "nsga2", "--evaluations", "60").AwaitLog(leftOut, "waiting for a node")

	c.study = []string{writeCohort(t, "2")}
	c.node("--exit-when-done").AwaitLog("cannot serve", "cohort images").Expect(2)
	c.study = []string{writeCohort(t, "1")}
	c.node("--exit-when-done").AwaitLog(leftOut)

	summary := coordinator.Expect(0).Stdout.String()
	harness.ExactBudget(t, c.out, 60)
	picture := filepath.Join(c.out, "planes.png")
	for _, want := range []string{"saw 16 subjects, and 8 more were held out", "synthetic", "Held-out validation", picture} {
		if !strings.Contains(summary, want) {
			t.Errorf("%q is missing from\n%s", want, summary)
		}
	}
	if _, err := os.Stat(picture); err != nil {
		t.Error(err)
	}
	if saved, err := appendix.Load(c.out); err != nil || len(saved.Sections) == 0 {
		t.Errorf("the saved appendix is %v, %v", saved, err)
	}
}

func TestCohortRefusesBadRequests(t *testing.T) {
	t.Parallel()
	used, fresh := t.TempDir(), t.TempDir()
	notes := harness.WriteFile(t, used, "notes.txt", "not an image")
	for fault, args := range map[string][]string{
		"nothing is overwritten":         {"--out", used},
		"--subjects: 3 is out of range":  {"--out", fresh, "--subjects", "3"},
		"notes.txt: this is not a NIfTI": {"--out", fresh, "--template", notes},
	} {
		harness.Start(t, append([]string{"cohort"}, args...)...).Expect(2).AwaitLog(fault)
	}
}
