//go:build unix

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/manyfront/manyfront/internal/testing/harness"
	"github.com/manyfront/manyfront/internal/testing/testkit"
)

const awkwardChoice = "a b; $(x)"

var allProtocols = []string{"json", "lines", "files", "dakota", "grpc"}

var buildFakeModel = sync.OnceValues(func() (string, error) {
	path := filepath.Join(filepath.Dir(harness.Binary), "fakemodel")
	build := exec.Command("go", "build", "-ldflags", "-s -w", "-o", path, "github.com/manyfront/manyfront/test/fakemodel")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, output)
	}
	return path, nil
})

// A fakeStudy is a study of test/fakemodel in a folder of its own.
type fakeStudy struct {
	t                                  *testing.T
	model, dir, path, state, work, out string
}

func newFakeStudy(t *testing.T, protocol, fault string) *fakeStudy {
	model, err := buildFakeModel()
	if err != nil {
		t.Fatal(err)
	}
	dir := filepath.Join(t.TempDir(), "my study [1]")
	s := &fakeStudy{t: t, model: model, dir: dir, state: t.TempDir(), work: filepath.Join(dir, "work"), out: filepath.Join(dir, "run")}
	choice, extra := awkwardChoice, ""
	switch protocol {
	case "lines", "dakota":
		choice = "a;$(x)"
	case "files":
		harness.WriteFile(t, dir, "deck.inp.tmpl", "X {{x}}\nTAG {{tag}}\n")
		extra = `
  inputs: [{template: deck.inp.tmpl}]
  outputs:
    - {name: cost, file: report.txt, after: FINAL cost}
    - {name: life, file: report.txt, pattern: 'life = (\S+)'}
    - {name: size, file: report.txt, after: RESULTS, skip: 3, field: 3}`
	}
	s.path = harness.WriteFile(t, dir, "study.yaml", fmt.Sprintf(`
variables:
  - {name: x, type: real, min: 0, max: 1}
  - {name: tag, type: choice, values: [steel, %q]}
objectives: [{name: cost}, {name: life}]
constraints: [{name: size, max: 20}]
algorithm: nsga2
seed: 1
window: 4
evaluator:
  protocol: %s
  command: [%q, %[2]s, %[4]s]
  env: {FAKE_STATE: %q}
  work_dir: work%s
`, choice, protocol, model, fault, s.state, extra))
	return s
}

func setFlags(overrides []string) []string {
	var flags []string
	for _, override := range overrides {
		flags = append(flags, "--set", override)
	}
	return flags
}

func (s *fakeStudy) run(evaluations int, overrides ...string) *harness.Process {
	args := []string{"run", s.path, "--out", s.out, "--slots", "2", "--evaluations", fmt.Sprint(evaluations)}
	return harness.Start(s.t, slices.Concat(args, setFlags(overrides))...)
}

func (s *fakeStudy) check(overrides ...string) *harness.Process {
	return harness.Start(s.t, slices.Concat([]string{"check", s.path}, setFlags(overrides))...)
}

// noted returns the lines that the model noted under that name.
func (s *fakeStudy) noted(name string) []string {
	text, _ := os.ReadFile(filepath.Join(s.state, name))
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
}

// expectOutcomes checks that a run has the model's own values at every point, except
// that those above x = 0.7 have failed with the texts, if any are given.
func (s *fakeStudy) expectOutcomes(evaluations int, texts ...string) []harness.Row {
	s.t.Helper()
	rows, failed := harness.ExactBudget(s.t, s.out, evaluations), 0
	for _, row := range rows {
		x, tag := row.Variables["x"].(float64), row.Variables["tag"].(string)
		if len(texts) > 0 && x > 0.7 {
			failed++
			if testkit.Contains(s.t, row.Error, texts...); row.Status != "failed" || len(row.Objectives) > 0 && row.Objectives["cost"] != 0 {
				s.t.Errorf("a failed point has values: %+v", row)
			}
		} else if row.Objectives["cost"] != 1000+x || row.Objectives["life"] != 1-x*x || row.Constraints["size"] != float64(len(tag)) {
			s.t.Errorf("wrong outcome: %+v", row)
		}
	}
	if len(texts) > 0 && (failed == 0 || failed == len(rows)) {
		s.t.Errorf("%d of %d points lie where the model fails", failed, len(rows))
	}
	return rows
}

// expectNoSurvivors waits until none of the model's processes is left, zombies aside.
func (s *fakeStudy) expectNoSurvivors() {
	s.t.Helper()
	pids := s.noted("pids")
	if len(pids) == 0 {
		s.t.Fatal("the model never ran")
	}
	harness.Eventually(s.t, "the model's processes to end", func() bool {
		return !slices.ContainsFunc(pids, func(pid string) bool {
			if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil {
				return strings.Contains(string(stat), "(fakemodel)") && !strings.Contains(string(stat), ") Z ")
			}
			state, _ := exec.Command("ps", "-o", "stat=,comm=", "-p", pid).Output()
			return strings.Contains(string(state), "fakemodel") && state[0] != 'Z'
		})
	})
}

func (s *fakeStudy) workFolders() []string {
	var folders []string
	roots, _ := os.ReadDir(s.work)
	for _, root := range roots {
		entries, _ := os.ReadDir(filepath.Join(s.work, root.Name()))
		for _, entry := range entries {
			folders = append(folders, filepath.Join(s.work, root.Name(), entry.Name()))
		}
	}
	return folders
}

func forProtocols(t *testing.T, protocols []string, test func(t *testing.T, protocol string)) {
	t.Parallel()
	for _, protocol := range protocols {
		t.Run(protocol, func(t *testing.T) {
			t.Parallel()
			test(t, protocol)
		})
	}
}
