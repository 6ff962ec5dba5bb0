//go:build system && linux

package system

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const installedStudy = `variables: [{name: x, type: real, min: -5, max: 5}]
objectives: [{name: near}, {name: far}]
evaluator: {protocol: lines, command: [sh, -c, 'while read -r x; do echo "$x" 1; done']}
stop: {evaluations: 50}
`

const wheelModel = `import manyfront as mf

@mf.model({"x": mf.Real(-5, 5)}, objectives=["near", "far"])
def model(x):
    return x**2, (x - 2) ** 2

model.serve()
`

// shell runs a script in a folder, with no time limit, since builds can be slow.
func shell(t *testing.T, dir, script string, args ...string) string {
	t.Helper()
	cmd := exec.Command("sh", append([]string{"-ec", script, "sh"}, args...)...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "CGO_ENABLED=0")
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return string(output)
}

// runInstalled runs the study in dir with nothing of the checkout or the tests in reach.
func runInstalled(t *testing.T, bin, dir string) {
	t.Helper()
	shell(t, dir, `exec env -i PATH="$1:/usr/bin:/bin" sh -ec 'manyfront run study.yaml --out run; manyfront report run'`, bin)
	for _, row := range harness.ExactBudget(t, filepath.Join(dir, "run"), 50) {
		if row.Status != "ok" {
			t.Fatalf("an evaluation failed: %+v", row)
		}
	}
}

func studyFolder(t *testing.T, study string) string {
	return filepath.Dir(harness.WriteFile(t, t.TempDir(), "study.yaml", study))
}

func TestInstallArchiveAndWheel(t *testing.T) {
	t.Parallel()
	needTools(t, "make", "python3", "tar", "sha256sum", "bash")
	dist := t.TempDir()
	shell(t, inCheckout(t, "."), `make dist VERSION=v1.2.3 DIST="$1" PLATFORMS="linux/$2"`, dist, runtime.GOARCH)
	name := "manyfront-v1.2.3-linux-" + runtime.GOARCH
	testkit.Contains(t, shell(t, dist, "sha256sum --check SHA256SUMS"), name+".tar.gz: OK", ".whl: OK")
	licensed := []string{"==== Go/LICENSE", "hashicorp/memberlist@", "Mozilla Public License", "modernc.org/sqlite@", "==== echarts/NOTICE"}

	t.Run("archive", func(t *testing.T) {
		home := t.TempDir()
		shell(t, home, `tar -xzf "$1"`, filepath.Join(dist, name+".tar.gz"))
		bin := filepath.Join(home, name)
		testkit.Contains(t, shell(t, bin, "./manyfront version; ./manyfront-slurm --help; cat LICENSE"), "v1.2.3", "--nodes", "MIT")
		licences := shell(t, bin, "cat THIRD_PARTY_LICENSES")
		testkit.Contains(t, licences, licensed...)
		if cache := strings.TrimSpace(mustRun(t, "go", "env", "GOMODCACHE")); strings.Contains(licences, cache) {
			t.Errorf("the licences name the builder's folder %s", cache)
		}
		runInstalled(t, bin, studyFolder(t, installedStudy))
	})
	t.Run("wheel", func(t *testing.T) {
		home := t.TempDir()
		shell(t, home, `python3 -m venv . && bin/pip install --no-compile "$1"/manyfront-1.2.3-*.whl && bin/pip check`, dist)
		testkit.Contains(t, shell(t, home, "bin/manyfront version; bin/manyfront-slurm --help"), "v1.2.3", "--nodes")
		testkit.Contains(t, shell(t, home, "cat lib/*/site-packages/manyfront-*.dist-info/*/licenses/THIRD_PARTY_LICENSES"), licensed...)
		dir := studyFolder(t, "evaluator: {protocol: grpc, command: [python3, model.py]}\nstop: {evaluations: 50}\n")
		harness.WriteFile(t, dir, "model.py", wheelModel)
		runInstalled(t, filepath.Join(home, "bin"), dir)
	})
}

// The clone has what is committed, so this also finds a file that git ignores.
func TestInstallFromClone(t *testing.T) {
	t.Parallel()
	needTools(t, "git")
	clone := t.TempDir()
	shell(t, clone, `git clone --quiet --depth 1 "file://$1" .`, inCheckout(t, "."))

	t.Run("command", func(t *testing.T) {
		bin := t.TempDir()
		shell(t, clone, `GOBIN=$1 go install ./cmd/manyfront`, bin)
		runInstalled(t, bin, studyFolder(t, installedStudy))
	})
	t.Run("library", func(t *testing.T) {
		example := regexp.MustCompile("(?s)```go\n(.*?)```").FindStringSubmatch(shell(t, clone, "cat README.md"))
		if example == nil {
			t.Fatal("README.md has no Go example")
		}
		module := t.TempDir()
		harness.WriteFile(t, module, "main.go", example[1])
		shell(t, module, `go mod init example; go mod edit -replace "github.com/manyfront/manyfront=$1"; go mod tidy; go build -o example`, clone)
		if printed := shell(t, module, "./example"); !strings.ContainsAny(printed, "0123456789") {
			t.Errorf("the example printed no result: %q", printed)
		}
	})
}
