//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestReadmeQuickStart(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("the README's model needs python3")
	}
	// The last block of each language belongs to "Your own model".
	blocks := map[string]string{}
	readme := readText(t, filepath.Join(testkit.Root(t), "README.md"))
	for _, block := range regexp.MustCompile("(?s)```(\\w+)\n(.*?)```").FindAllStringSubmatch(readme, -1) {
		blocks[block[1]] = block[2]
	}
	cmd := exec.Command("sh", "-ec", blocks["sh"])
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "PATH="+filepath.Dir(harness.Binary)+":"+os.Getenv("PATH"))
	if output := harness.StartCommand(t, cmd).Expect(0).Stdout.String(); !strings.Contains(output, "aluminium") {
		t.Errorf("the lighter material is not in the result:\n%s", output)
	}
	run := filepath.Join(cmd.Dir, "beam", "runs", "first")
	harness.ExactBudget(t, run, 80)
	harness.ExpectBeams(t, run)
}
