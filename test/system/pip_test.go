//go:build system && linux

package system

import (
	"path/filepath"
	"regexp"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

// The git URL gives what is committed. Nothing is activated, and the checkout is out of reach.
func TestPipInstallFromGitURL(t *testing.T) {
	t.Parallel()
	needTools(t, "git", "python3")
	home := t.TempDir()
	shell(t, home, `python3 -m venv . && bin/pip install --no-compile "git+file://$1" ipykernel nbclient && bin/pip check`, inCheckout(t, "."))
	isolated := func(t *testing.T, dir, script string, args ...string) string {
		t.Helper()
		return shell(t, dir, `script=$1 bin=$2; shift 2; exec env -i HOME="$PWD" PATH=/usr/bin:/bin bin="$bin" sh -ec "$script" sh "$@"`,
			append([]string{script, filepath.Join(home, "bin")}, args...)...)
	}

	t.Run("a study's python3 has the SDK", func(t *testing.T) {
		dir := t.TempDir()
		isolated(t, dir, `$bin/manyfront init --language python-sdk; $bin/manyfront run study.yaml --out run --evaluations 20; $bin/manyfront-slurm --help`)
		harness.ExactBudget(t, filepath.Join(dir, "run"), 20)
	})
	t.Run("README", func(t *testing.T) {
		example := regexp.MustCompile("(?s)```python\n(.*?)```").FindStringSubmatch(shell(t, inCheckout(t, "."), "cat README.md"))
		if example == nil {
			t.Fatal("README.md has no Python example")
		}
		dir := t.TempDir()
		harness.WriteFile(t, dir, "example.py", example[1])
		testkit.Contains(t, isolated(t, dir, `$bin/python example.py`), "40/40", "near", "far")
		testkit.Contains(t, isolated(t, dir, `$bin/manyfront resume runs/* --evaluations 45`), "45 ok")
	})
	t.Run("notebook", func(t *testing.T) {
		dir := t.TempDir()
		shell(t, dir, `cp "$@" .`, inCheckout(t, "examples/notebook/beam.ipynb"), inCheckout(t, "test/system/testdata/execute_notebook.py"))
		testkit.Contains(t, isolated(t, dir, `$bin/python execute_notebook.py beam.ipynb`),
			"60/60", "aluminium", "predicted.mass", "finished, 80 ok", "<iframe", "raised: True", "after the interrupt: interrupted")
	})
}
