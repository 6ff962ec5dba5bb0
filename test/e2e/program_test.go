//go:build unix

package e2e

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/manyfront/manyfront/coordinator"
	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const studyWithoutEvaluator = `
variables: [{name: x, type: real, min: -10, max: 10}]
objectives: [{name: cost}, {name: waste}]
algorithm: nsga2
stop: {evaluations: 40}
`

// buildProgram builds testdata/program as a module of its own, which sees only the public API.
func buildProgram(t *testing.T) string {
	t.Helper()
	dir, root := t.TempDir(), testkit.Root(t)
	read := func(path ...string) string { return string(testkit.Must(os.ReadFile(filepath.Join(path...)))) }
	const module = "github.com/manyfront/manyfront"
	harness.WriteFile(t, dir, "go.mod", strings.Replace(read(root, "go.mod"), module, "example.org/program", 1)+
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, root))
	harness.WriteFile(t, dir, "go.sum", read(root, "go.sum"))
	harness.WriteFile(t, dir, "main.go", read("testdata", "program", "main.go"))
	build := exec.Command("go", "build", "-o", "program")
	build.Dir, build.Env = dir, append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return filepath.Join(dir, "program")
}

func expectSchaffer(t *testing.T, x, cost, waste float64) {
	t.Helper()
	if cost != x*x || waste != (x-2)*(x-2) {
		t.Errorf("x = %v has cost %v and waste %v", x, cost, waste)
	}
}

func TestGoProgramsFormACluster(t *testing.T) {
	t.Parallel()
	program, secret := buildProgram(t), filepath.Join(t.TempDir(), "secret")
	harness.Run(t, "secret", secret)
	start := func(t *testing.T, role, address, mesh string) *harness.Process {
		return harness.StartCommand(t, exec.Command(program, role, address, secret, mesh))
	}

	t.Run("under Optimize", func(t *testing.T) {
		address := filepath.Join(t.TempDir(), "address")
		head := start(t, "coordinator", address, "fine")
		testkit.Contains(t, start(t, "node", address, "coarse").Expect(1).Stderr.String(), "refused", "mesh")
		start(t, "node", address, "fine").Expect(0)
		var found coordinator.Result
		if err := json.Unmarshal([]byte(head.Expect(0).Stdout.String()), &found); err != nil || found.Evaluations != 60 || found.Failed != 0 {
			t.Fatalf("%+v, %v", found, err)
		}
		for _, design := range found.Fronts[0] {
			expectSchaffer(t, design.Point[0], design.Objectives[0], design.Objectives[1])
		}
	})

	t.Run("under a study with no evaluator", func(t *testing.T) {
		dir := t.TempDir()
		study := harness.WriteFile(t, dir, "study.yaml", studyWithoutEvaluator)
		address, out := filepath.Join(dir, "address"), filepath.Join(dir, "run")
		for budget, args := range [][]string{{"run", study, "--out", out}, {"resume", out, "--evaluations", "80"}} {
			head := harness.Start(t, append(args, "--address-file", address, "--secret-file", secret, "--listen", "127.0.0.1:0")...)
			head.AwaitLog("listening for nodes")
			start(t, "node", address, "fine").Expect(0)
			head.Expect(0)
			for _, row := range harness.ExactBudget(t, out, 40*(budget+1)) {
				expectSchaffer(t, row.Variables["x"].(float64), row.Objectives["cost"], row.Objectives["waste"])
			}
		}
	})
}

func TestStudyWithNoEvaluatorNeedsNodes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	study, out := harness.WriteFile(t, dir, "study.yaml", studyWithoutEvaluator), filepath.Join(dir, "run")
	for _, args := range [][]string{
		{"run", study, "--out", out}, {"run", study, "--out", out, "--dry-run"},
		{"run", study, "--out", out, "--listen", "127.0.0.1:0", "--slots", "2"},
		{"check", study}, {"eval", study}, {"node", study, "--listen", "127.0.0.1:0"},
	} {
		testkit.Contains(t, harness.Start(t, args...).Expect(2).Stderr.String(), "study.yaml: evaluator: the evaluator is missing")
	}
	testkit.Contains(t, harness.Run(t, "check", study, "--points", "0"), "valid")
}
